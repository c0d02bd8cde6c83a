package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.SigmaScorer;
import dev.waferscreen.internal.outlier.fit.TailScorer;
import dev.waferscreen.internal.outlier.fit.TestFit;
import dev.waferscreen.internal.outlier.fit.TestScorer;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring.ReferenceFit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Static part average testing (AEC-Q001): each reading against earlier lots. */
final class StaticPatRule implements UnivariateRule {
  @Override
  public Optional<Scorers> scorers(TestFit fit, @Nullable ReferenceFit earlier) {
    if (earlier == null) {
      return Optional.empty();
    }
    TestScorer inSigmas = SigmaScorer.of(earlier.spread(), fit.group().dies());
    TestScorer byRarity = TailScorer.of(earlier.distribution(), fit.tests());
    return Optional.of(new Scorers(fit.readings(), () -> inSigmas, byRarity));
  }
}
