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
   * The distribution in a lot, once its wafers and sites are aligned. A constant, or a test with
   * too few dies, has 0 modes. {@code smallest} is the share of the dies in the smallest mode.
   */
  public record Shape(int modes, boolean coarse, double smallest) implements Serializable {
    static Shape of(TestProfile profile) {
      return new Shape(
          profile.modes().length,
          profile.coarse(),
          Rounding.significant(DoubleStream.of(profile.modes()).min().orElse(1), 2));
    }

    boolean isLike(Shape other) {
      return modes == other.modes && coarse == other.coarse;
    }
  }

  /** Whether it is of all wafers and sites. */
  public boolean isWhole() {
    return wafer.isEmpty() && site.isEmpty();
  }

  public double mean() {
    return readings.count() == 0 ? Double.NaN : readings.mean();
  }

  public double sigma() {
    return readings.count() < 2
        ? Double.NaN
        : Math.sqrt(readings.squares() / (readings.count() - 1));
  }

  /** The process capability index. It is not finite without a limit or without a spread. */
  public double cpk() {
    return Math.min(mean() - limits.low(), limits.high() - mean()) / (3 * sigma());
  }

  /**
   * Whether the mean is off by over half a sigma, or the sigma by a factor of over 1.5. Each bound
   * has 3 / sqrt(n) added, so that a few dies do not differ by chance.
   */
  boolean differsFrom(TestSummary whole) {
    double error = 3 / Math.sqrt((double) readings.count());
    return readings.count() >= 5
        && readings.count() < whole.readings.count()
        && (Math.abs(mean() - whole.mean()) > (0.5 + error) * sigma() + 1e-9 * Math.abs(mean())
            || Math.abs(Math.log(sigma() / whole.sigma())) > Math.log(1.5) + error);
  }
}
