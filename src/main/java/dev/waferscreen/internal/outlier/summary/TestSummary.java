package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.program.SpecLimits;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One test's readings on the passing dies: all of them, or those of one wafer or one site.
 *
 * @param wafer empty for all
 * @param site empty for all
 * @param limits the tester's; none where those differ between the wafers
 */
public record TestSummary(
    int test,
    String wafer,
    String site,
    TestProfile.Readings readings,
    SpecLimits limits,
    Shape shape,
    List<Double> codes)
    implements Serializable {
  /** By test, with the whole first, then the sites, and then the wafers. */
  public static final Comparator<TestSummary> ORDER =
      Comparator.comparingInt(TestSummary::test)
          .thenComparing(TestSummary::wafer, KeyText.ORDER)
          .thenComparing(TestSummary::site, KeyText.ORDER);

  /**
   * The distribution in a lot, once its wafers and sites are aligned.
   *
   * @param modes 0 for a constant, and with too few dies
   * @param smallest the share of the dies in the smallest mode
   */
  public record Shape(int modes, boolean coarse, double smallest) implements Serializable {
    static Shape of(TestProfile profile) {
      return new Shape(
          profile.modes().length,
          profile.coarse(),
          Rounding.significant(DoubleStream.of(profile.modes()).min().orElse(1), 2));
    }
  }

  public double mean() {
    return readings.count() == 0 ? Double.NaN : readings.mean();
  }

  public double sigma() {
    return readings.count() < 2
        ? Double.NaN
        : Math.sqrt(readings.squares() / (readings.count() - 1));
  }

  /** Not finite without a limit or a spread. */
  public double cpk() {
    return Math.min(mean() - limits.low(), limits.high() - mean()) / (3 * sigma());
  }

  /** By half a sigma in the mean or by half in the sigma, each beyond three standard errors. */
  boolean differsFrom(TestSummary whole) {
    double error = 3 / Math.sqrt((double) readings.count());
    return readings.count() >= 5
        && readings.count() < whole.readings.count()
        && (Math.abs(mean() - whole.mean()) > (0.5 + error) * sigma() + 1e-9 * Math.abs(mean())
            || Math.abs(Math.log(sigma() / whole.sigma())) > Math.log(1.5) + error);
  }
}
