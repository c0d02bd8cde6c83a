package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.numeric.InstrumentCodes;
import java.util.Optional;

/**
 * One test on the passing dies of a group, as the rules get it.
 *
 * @param tests how many tests the group has
 * @param readings each die's value, with NaN for a missing one and for an instrument's code
 * @param tail empty for a constant, and with too few readings
 */
public record TestFit(
    GroupValues group,
    int tests,
    InstrumentCodes codes,
    double[] readings,
    Optional<TailScorer> tail) {
  public static TestFit of(double[] values, GroupValues group, int tests) {
    InstrumentCodes codes = InstrumentCodes.in(values);
    double[] readings = codes.masked(values);
    return new TestFit(group, tests, codes, readings, TailScorer.fit(readings, group, tests));
  }

  /** The readings in sigmas. Empty for a coarse test, whose levels would look like outliers. */
  public Optional<double[]> standardized() {
    return tail.filter(own -> !own.corrected().isCoarse())
        .map(own -> own.standardized(readings, group));
  }
}
