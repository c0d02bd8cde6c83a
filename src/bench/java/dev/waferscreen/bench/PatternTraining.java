package dev.waferscreen.bench;

import dev.waferscreen.internal.pattern.Coefficients;
import dev.waferscreen.internal.pattern.PatternFeatures;
import dev.waferscreen.internal.pattern.WaferPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Fits the model that names patterns, on the real maps of some products and on copies of them. */
final class PatternTraining {
  /** Of one pattern on one product, at most so many maps are taken, and weigh as half as many. */
  private static final double MOST_MAPS = 3000;

  /** By pattern, the turned copies of each map. The rarer patterns get more. */
  private static final double[] COPIES = {1, 1, 12, 1, 0.5, 1.5, 3, 3, 6};

  /** Of one pattern on one product, at most so many maps are copied. */
  private static final double MOST_COPIED = 400;

  /**
   * A product gets up to so many simulated wafers without a pattern, since many have no real one.
   */
  private static final double BLANKS = 50;

  /** Wafers without a pattern are under half of the weight, and 85% of all labelled real ones. */
  private static final double ODDS_OF_NONE = 3;

  private static final double RIDGE = 0.002;

  private record Weighted(RealMap map, double weight) {}

  private final SparkSession spark;
  private final List<Weighted> maps = new ArrayList<>();
  private final List<String> names;
  private final List<Regression.Example> examples;

  PatternTraining(SparkSession spark, List<RealMap> real) {
    this.spark = spark;
    Map<String, Map<WaferPattern, Long>> counts =
        real.stream()
            .collect(
                Collectors.groupingBy(
                    RealMap::product,
                    Collectors.groupingBy(RealMap::pattern, Collectors.counting())));
    SplittableRandom random = new SplittableRandom(1);
    real.forEach(map -> add(map, counts.get(map.product()), random));
    // Each product gets one simulated wide ring, on the outline of its first map.
    real.stream()
        .collect(Collectors.toMap(RealMap::product, map -> map, (one, other) -> one, TreeMap::new))
        .values()
        .forEach(map -> maps.add(new Weighted(map.ringed(random), 0.5)));
    names = List.copyOf(PatternFeatures.of(real.get(0).binMap()).keySet());
    examples =
        maps.parallelStream()
            .map(
                one ->
                    new Regression.Example(
                        WaferPattern.ALL.indexOf(one.map.pattern()),
                        one.weight,
                        PatternFeatures.of(one.map.binMap()).values().stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray()))
            .toList();
  }

  private void add(RealMap map, Map<WaferPattern, Long> ofProduct, SplittableRandom random) {
    double alike = ofProduct.get(map.pattern());
    double all = ofProduct.values().stream().mapToLong(Long::longValue).sum();
    if (random.nextDouble() < Math.min(0.35, BLANKS / all)) {
      maps.add(new Weighted(map.blank(random), 0.5));
    }
    if (random.nextDouble() < MOST_MAPS / alike) {
      double weight = Math.min(alike, MOST_MAPS / 2) / Math.min(alike, MOST_MAPS);
      double wanted =
          COPIES[WaferPattern.ALL.indexOf(map.pattern())] * Math.min(1, MOST_COPIED / alike);
      int copies = (int) (wanted + random.nextDouble());
      maps.add(new Weighted(map, copies == 0 ? weight : 0.7 * weight));
      for (int copy = 0; copy < copies; copy++) {
        maps.add(
            new Weighted(
                map.turned(random.nextDouble(2 * Math.PI)), 0.5 * weight / Math.sqrt(copies)));
      }
    }
  }

  /** Nothing of the other products goes into it. */
  Coefficients fit(Predicate<String> products) {
    List<Regression.Example> taken =
        IntStream.range(0, maps.size())
            .filter(i -> products.test(maps.get(i).map.product()))
            .mapToObj(examples::get)
            .toList();
    Coefficients fitted = Regression.fit(spark, taken, names, terms(taken), RIDGE);
    fitted.intercepts()[WaferPattern.ALL.indexOf(WaferPattern.NONE)] += Math.log(ODDS_OF_NONE);
    return fitted;
  }

  /**
   * Each feature may bend at its median and its 85th percentile among the wafers with a pattern,
   * since most features tell a pattern by their high values. The share of fails may bend anywhere,
   * since it nearly alone parts none, random and near-full.
   */
  private List<Regression.Bounds> terms(List<Regression.Example> taken) {
    List<Regression.Bounds> terms = new ArrayList<>();
    for (int feature = 0; feature < names.size(); feature++) {
      int at = feature;
      double[] all = taken.stream().mapToDouble(one -> one.values()[at]).sorted().toArray();
      double[] marked =
          taken.stream()
              .filter(one -> one.label() > 0)
              .mapToDouble(one -> one.values()[at])
              .sorted()
              .toArray();
      for (double low :
          new double[] {all[0], marked[marked.length / 2], marked[marked.length * 85 / 100]}) {
        terms.add(new Regression.Bounds(feature, low, all[all.length - 1]));
      }
    }
    for (int percent = 18; percent < 80; percent++) {
      terms.add(
          new Regression.Bounds(
              names.indexOf("wafer.fail_share"), percent / 100.0, (percent + 4) / 100.0));
    }
    return terms.stream().filter(term -> term.low() < term.high()).distinct().toList();
  }
}
