package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.outlier.fit.TestFit;
import dev.waferscreen.internal.outlier.fit.TestScorer;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring.ReferenceFit;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A rule that judges one test at a time, and so has limits in that test's units. */
public interface UnivariateRule extends Rule.Scoring {
  /**
   * What a rule judges in one test, and how.
   *
   * @param values one for each passing die, or NaN
   * @param inSigmas makes the scorer for a fixed limit, which few runs need
   * @param byRarity the scorer for a budget; null to leave the test out of budgets
   */
  record Scorers(double[] values, Supplier<TestScorer> inSigmas, @Nullable TestScorer byRarity) {}

  /** Empty if the rule cannot judge the test. {@code earlier} is null if no reference has it. */
  Optional<Scorers> scorers(TestFit fit, @Nullable ReferenceFit earlier);

  /** Whether its values are the readings themselves, so that the tester's limits apply to them. */
  default boolean judgesReadings() {
    return true;
  }

  /** Words a value for a flag's reason, where it follows "idd is ". */
  default String describe(double value, String units) {
    return SiPrefixes.write(value, 7, units);
  }
}
