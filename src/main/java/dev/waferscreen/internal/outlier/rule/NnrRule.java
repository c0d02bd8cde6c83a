package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.fit.SigmaScorer;
import dev.waferscreen.internal.outlier.fit.TailScorer;
import dev.waferscreen.internal.outlier.fit.TestFit;
import dev.waferscreen.internal.outlier.fit.TestScorer;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring.ReferenceFit;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Nearest neighbour residual: each reading less the median of its neighbours' readings. */
final class NnrRule implements UnivariateRule {
  @Override
  public Optional<Scorers> scorers(TestFit fit, @Nullable ReferenceFit earlier) {
    return fit.tail().map(tail -> scorers(tail, fit.readings(), fit.group()));
  }

  private static Scorers scorers(TailScorer tail, double[] readings, GroupValues group) {
    double[] residuals = tail.offsets().residuals(readings, group);
    // A die where two modes meet on the wafer has a large residual, but is no outlier.
    boolean oneMode = tail.corrected().modes().size() == 1;
    TestScorer byRarity = oneMode ? tail.fitResiduals(residuals, group).orElse(null) : null;
    return new Scorers(residuals, () -> SigmaScorer.of(residuals, group), byRarity);
  }

  @Override
  public boolean judgesReadings() {
    return false;
  }

  @Override
  public String describe(double residual, String units) {
    return SiPrefixes.write(residual, 4, units) + " off its neighbours";
  }
}
