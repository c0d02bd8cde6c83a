package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.kernel.LocatedBlock.Attribute;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.stats.WaferGrid;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One wafer's pattern with the model's probability of it, or else NaN and why it has no name. */
public record NamedPattern(
    @Nullable WaferPattern pattern, double confidence, @Nullable Unnamed unnamed)
    implements Serializable {
  /** Why the model is not asked: it was fitted to whole, round wafers. */
  public enum Unnamed {
    NO_MAP("no die has both coordinates and a verdict"),
    UNJUDGED("over 1% of its dies have no verdict"),
    TOO_SMALL("it is too small, with under " + FEWEST_DIES + " dies"),
    SAME_PLACE("several of its dies have the same place"),
    PARTLY_PROBED("it is only partly probed, with dies on under 75% of its area"),
    NOT_ROUND("it is only partly probed, or its outline is not round");

    private final String text;

    Unnamed(String text) {
      this.text = text;
    }
  }

  public static final NamedPattern NO_MAP = of(Unnamed.NO_MAP);

  /** Dies without a verdict may be fails in an unknown bin, and even a few can hide a scratch. */
  private static final double LEAST_JUDGED = 0.99;

  private static final int FEWEST_DIES = 200;

  // Real wafers lack up to a fifth of their dies, and a flat moves their corners out by a tenth.
  private static final double LEAST_PROBED = 0.75;
  private static final double FARTHEST = 1.15;

  private static final Coefficients MODEL = Coefficients.load("patterns.csv");

  private static NamedPattern of(Unnamed why) {
    return new NamedPattern(null, Double.NaN, why);
  }

  public static NamedPattern of(WholeWafer wafer) {
    double[] failed = wafer.attribute(Attribute.FAILED);
    int[] placed = wafer.placed();
    int[] judged = IntStream.of(placed).filter(die -> !Double.isNaN(failed[die])).toArray();
    if (judged.length == 0) {
      return NO_MAP;
    }
    if (judged.length < LEAST_JUDGED * placed.length) {
      return of(Unnamed.UNJUDGED);
    }
    double[] x = DoubleArrays.at(wafer.attribute(Attribute.X), judged);
    double[] y = DoubleArrays.at(wafer.attribute(Attribute.Y), judged);
    return of(x, y, die -> failed[judged[die]] > 0);
  }

  /** Asks the model in the jar about the dies that have a verdict. */
  public static NamedPattern of(double[] x, double[] y, IntPredicate failed) {
    return x.length < FEWEST_DIES ? of(Unnamed.TOO_SMALL) : of(BinMap.of(x, y, failed), MODEL);
  }

  public static NamedPattern of(BinMap map, Coefficients model) {
    if (map.dies.length < map.cellOf.length) {
      return of(Unnamed.SAME_PLACE);
    }
    int margins = 2 * WaferGrid.MARGIN;
    double area = Math.PI / 4 * (map.width - margins) * (map.height - margins);
    if (map.dies.length < LEAST_PROBED * area) {
      return of(Unnamed.PARTLY_PROBED);
    }
    UnitDisc disc = new UnitDisc(map.canonical());
    if (IntStream.of(disc.map.dies).anyMatch(cell -> disc.radius[cell] > FARTHEST)) {
      return of(Unnamed.NOT_ROUND);
    }
    Map<String, Double> features = PatternFeatures.of(disc);
    double[] logOdds = model.logOdds(name -> Objects.requireNonNull(features.get(name), name));
    int best =
        IntStream.range(0, logOdds.length).reduce(0, (a, b) -> logOdds[b] > logOdds[a] ? b : a);
    double all = DoubleStream.of(logOdds).map(odds -> Math.exp(odds - logOdds[best])).sum();
    // The softmax probability, rounded down so that it never reads as certain.
    double confidence = Math.min(99, Math.floor(100 / all)) / 100;
    return new NamedPattern(WaferPattern.ALL.get(best), confidence, null);
  }

  public @Nullable String word() {
    return pattern == null ? null : pattern.word();
  }

  /** Why it has no name, in words. */
  public @Nullable String why() {
    return unnamed == null ? null : unnamed.text;
  }

  /** Whether it has a name other than {@code none}. */
  public boolean isMarked() {
    return pattern != null && pattern != WaferPattern.NONE;
  }
}
