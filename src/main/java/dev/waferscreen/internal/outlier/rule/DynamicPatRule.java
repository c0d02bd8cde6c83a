package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.SigmaScorer;
import dev.waferscreen.internal.outlier.fit.TestFit;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring.ReferenceFit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Dynamic part average testing (AEC-Q001): each reading against its own wafer and site. */
final class DynamicPatRule implements UnivariateRule {
  @Override
  public Optional<Scorers> scorers(TestFit fit, @Nullable ReferenceFit earlier) {
    double[] readings = fit.readings();
    return fit.tail()
        .map(tail -> new Scorers(readings, () -> SigmaScorer.of(readings, fit.group()), tail));
  }
}
