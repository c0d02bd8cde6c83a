package dev.waferscreen.bench;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.pattern.BinMap;
import dev.waferscreen.internal.pattern.WaferPattern;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/**
 * A labelled wafer map of WM-811K.
 *
 * @param product its width and height. The file's own products also differ by a few missing dies,
 *     so that one real product has many names there
 * @param dies row by row: P passed, F failed, and a dot is no die
 */
record RealMap(String product, WaferPattern pattern, int width, String dies) {
  static final int FOLDS = 10;

  static List<RealMap> read(SparkSession spark, Path data) {
    return spark
        .read()
        .parquet(data.resolve("maps/wm811k.parquet").toString())
        .selectExpr("substring_index(product, '-', 1)", "pattern", "int(width)", "dies")
        .collectAsList()
        .stream()
        .map(
            row ->
                new RealMap(
                    row.getString(0),
                    Choices.parse("the pattern", row.getString(1), WaferPattern.class),
                    row.getInt(2),
                    row.getString(3)))
        .toList();
  }

  /** Each product's fold. From the largest down, a product joins the fold with the fewest maps. */
  static Map<String, Integer> folds(List<RealMap> maps) {
    Map<String, Integer> sizes = new TreeMap<>();
    maps.forEach(map -> sizes.merge(map.product, 1, Integer::sum));
    int[] held = new int[FOLDS];
    Map<String, Integer> folds = new HashMap<>();
    for (String product :
        sizes.keySet().stream().sorted(Comparator.comparing(one -> -sizes.get(one))).toList()) {
      int fold = IntStream.range(0, FOLDS).reduce(0, (a, b) -> held[b] < held[a] ? b : a);
      held[fold] += sizes.get(product);
      folds.put(product, fold);
    }
    return folds;
  }

  /** The places in {@link #dies} that have one. */
  int[] places() {
    return IntStream.range(0, dies.length()).filter(at -> dies.charAt(at) != '.').toArray();
  }

  boolean failed(int place) {
    return dies.charAt(place) == 'F';
  }

  BinMap binMap() {
    int[] places = places();
    return BinMap.of(
        IntStream.of(places).mapToDouble(at -> at % width).toArray(),
        IntStream.of(places).mapToDouble(at -> Math.floorDiv(at, width)).toArray(),
        die -> failed(places[die]));
  }

  /** The same outline, with other fails. */
  RealMap failing(WaferPattern other, IntPredicate fails) {
    char[] changed = dies.toCharArray();
    IntStream.of(places()).forEach(at -> changed[at] = fails.test(at) ? 'F' : 'P');
    return new RealMap(product, other, width, new String(changed));
  }

  /** A simulated wafer without a pattern, on which up to a third of the dies fail at random. */
  RealMap blank(SplittableRandom random) {
    double share = Math.pow(random.nextDouble(), 2) / 3;
    return failing(WaferPattern.NONE, at -> random.nextDouble() < share);
  }

  /** A simulated edge ring over 10% to 35% of the radius. Few real ones are wide. */
  RealMap ringed(SplittableRandom random) {
    int height = dies.length() / width;
    double hole = random.nextDouble(0.65, 0.9);
    double inRing = random.nextDouble(0.7, 1);
    double inHole = Math.pow(random.nextDouble(), 2) / 5;
    return failing(
        WaferPattern.EDGE_RING,
        at -> {
          double x = (at % width + 0.5) / width - 0.5;
          double y = (Math.floorDiv(at, width) + 0.5) / height - 0.5;
          return random.nextDouble() < (2 * Math.hypot(x, y) > hole ? inRing : inHole);
        });
  }

  /**
   * Each die takes the verdict of the one that an angle brings to its place, or else next inward.
   */
  RealMap turned(double angle) {
    int height = dies.length() / width;
    return failing(
        pattern,
        at -> {
          double x = (at % width + 0.5) / width - 0.5;
          double y = (Math.floorDiv(at, width) + 0.5) / height - 0.5;
          double across = x * Math.cos(angle) - y * Math.sin(angle);
          double down = x * Math.sin(angle) + y * Math.cos(angle);
          for (double scale = 1; scale > 0; scale -= 0.01) {
            int column = (int) Math.min(width - 1, Math.max(0, (0.5 + scale * across) * width));
            int row = (int) Math.min(height - 1, Math.max(0, (0.5 + scale * down) * height));
            if (dies.charAt(row * width + column) != '.') {
              return failed(row * width + column);
            }
          }
          return false;
        });
  }
}
