package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One wafer's pattern with the model's probability of it, or else why it has no name.
 *
 * @param confidence NaN without a pattern
 */
public record NamedPattern(@Nullable WaferPattern pattern, double confidence, @Nullable String why)
    implements Serializable {
  public static final NamedPattern NO_MAP = unnamed("no die has both coordinates and a verdict");

  /**
   * Dies without a verdict may be fails in a bin that was not understood. Even a few of them can
   * hide a scratch.
   */
  private static final double LEAST_JUDGED = 0.99;

  public static final NamedPattern UNJUDGED = unnamed("over 1% of its dies have no verdict");

  private static final int FEWEST_DIES = 200;

  /**
   * Real wafers lack up to a fifth of their dies, and a flat moves their corners out by a tenth.
   */
  private static final double LEAST_PROBED = 0.75;

  private static final double FARTHEST = 1.15;

  private static final Coefficients MODEL = Coefficients.load("patterns.csv");

  private static NamedPattern unnamed(String why) {
    return new NamedPattern(null, Double.NaN, why);
  }

  public static NamedPattern of(WholeWafer wafer) {
    double[] x = wafer.attribute(Attribute.X);
    double[] y = wafer.attribute(Attribute.Y);
    double[] failed = wafer.attribute(Attribute.FAILED);
    int[] placed = wafer.placed();
    int[] judged = IntStream.of(placed).filter(die -> !Double.isNaN(failed[die])).toArray();
    if (judged.length == 0) {
      return NO_MAP;
    }
    if (judged.length < LEAST_JUDGED * placed.length) {
      return UNJUDGED;
    }
    return of(
        IntStream.of(judged).mapToDouble(die -> x[die]).toArray(),
        IntStream.of(judged).mapToDouble(die -> y[die]).toArray(),
        die -> failed[judged[die]] > 0);
  }

  /** By the model in the jar, from the dies that have a verdict. */
  public static NamedPattern of(double[] x, double[] y, IntPredicate failed) {
    return x.length < FEWEST_DIES
        ? unnamed("it is too small, with under " + FEWEST_DIES + " dies")
        : of(BinMap.of(x, y, failed), MODEL);
  }

  public static NamedPattern of(BinMap map, Coefficients model) {
    if (map.dies.length < map.given.length) {
      return unnamed("several of its dies have the same place");
    }
    double places =
        Math.PI / 4 * (map.width - 2 * BinMap.MARGIN) * (map.height - 2 * BinMap.MARGIN);
    if (map.dies.length < LEAST_PROBED * places) {
      return unnamed("it is only partly probed, with dies on under 75% of its area");
    }
    Disc disc = new Disc(map.upright());
    if (IntStream.of(disc.map.dies).anyMatch(cell -> disc.radius[cell] > FARTHEST)) {
      return unnamed("it is only partly probed, or its outline is not round");
    }
    Map<String, Double> features = Features.of(disc);
    double[] logOdds = model.logOdds(name -> Objects.requireNonNull(features.get(name), name));
    int best =
        IntStream.range(0, logOdds.length)
            .reduce(0, (one, other) -> logOdds[other] > logOdds[one] ? other : one);
    double all = DoubleStream.of(logOdds).map(one -> Math.exp(one - logOdds[best])).sum();
    // The softmax probability, rounded down so that it never reads as certain.
    return new NamedPattern(
        WaferPattern.ALL.get(best), Math.min(99, Math.floor(100 / all)) / 100, null);
  }

  /** Null without a pattern. */
  public @Nullable String word() {
    return pattern == null ? null : pattern.word();
  }

  /** Whether it has a name, and another than {@code none}. */
  public boolean isMarked() {
    return pattern != null && pattern != WaferPattern.NONE;
  }
}
