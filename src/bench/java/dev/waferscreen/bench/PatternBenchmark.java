package dev.waferscreen.bench;

import static dev.waferscreen.internal.pattern.WaferPattern.ALL;

import dev.waferscreen.internal.pattern.Coefficients;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Names each real map by a model that has seen nothing of its product. */
final class PatternBenchmark {
  private static final int KINDS = ALL.size();

  private record Case(WaferPattern label, NamedPattern named) {}

  private final List<Case> cases = new ArrayList<>();

  /** By label, the maps that got each name, and last those that got no name. */
  private final double[][] counts = new double[KINDS][KINDS + 1];

  static void run(Path data, Markdown page) {
    PatternBenchmark benchmark = new PatternBenchmark();
    try (SparkSession spark = BenchSessions.local()) {
      List<RealMap> maps = RealMap.read(spark, data);
      Map<String, Integer> folds = RealMap.folds(maps);
      PatternTraining training = new PatternTraining(spark, maps);
      for (int fold : IntStream.range(0, RealMap.FOLDS).toArray()) {
        Coefficients model = training.fit(product -> folds.get(product) != fold);
        maps.parallelStream()
            .filter(map -> folds.get(map.product()) == fold)
            .map(map -> new Case(map.pattern(), NamedPattern.of(map.binMap(), model)))
            .forEachOrdered(benchmark::add);
      }
    }
    benchmark.mixes(page);
    benchmark.classes(page);
    benchmark.confidence(page);
  }

  private void add(Case one) {
    cases.add(one);
    WaferPattern name = one.named.pattern();
    counts[ALL.indexOf(one.label)][name == null ? KINDS : ALL.indexOf(name)]++;
  }

  private double maps(int label) {
    return DoubleStream.of(counts[label]).sum();
  }

  /** With a weight for the maps of each label. A map without a name counts as missed. */
  private double precision(int kind, IntToDoubleFunction weight) {
    return weight.applyAsDouble(kind)
        * counts[kind][kind]
        / IntStream.range(0, KINDS)
            .mapToDouble(label -> weight.applyAsDouble(label) * counts[label][kind])
            .sum();
  }

  private double f1(int kind, IntToDoubleFunction weight) {
    return 2 / (maps(kind) / counts[kind][kind] + 1 / precision(kind, weight));
  }

  private String macroF1(IntToDoubleFunction weight) {
    return Numbers.format(
        "%.4f", IntStream.range(0, KINDS).mapToDouble(kind -> f1(kind, weight)).sum() / KINDS);
  }

  private void mixes(Markdown page) {
    double asInFabs = 0.85 / 0.15 * (cases.size() - maps(0)) / maps(0);
    page.table("Over all products", "Figure");
    page.row("Macro F1 on all " + Numbers.count(cases.size()) + " maps", macroF1(label -> 1));
    page.row(
        "The same, with each label weighing as 1,000 maps at most",
        macroF1(label -> Math.min(1, 1000 / maps(label))));
    page.row(
        "The same, with `none` weighing 85%, as in the whole data set",
        macroF1(label -> label == 0 ? asInFabs : 1));
    double alarms = maps(0) - counts[0][0] - counts[0][KINDS];
    page.row("Maps without a pattern that are given one", Numbers.percent(alarms / maps(0)));
  }

  private void classes(Markdown page) {
    page.table("Label", "Maps", "Precision", "Recall", "F1", "Most often taken for", "No name");
    for (int kind : IntStream.range(0, KINDS).toArray()) {
      double[] named = counts[kind];
      int other =
          IntStream.range(0, KINDS)
              .filter(one -> one != kind)
              .reduce((a, b) -> named[b] > named[a] ? b : a)
              .orElseThrow();
      page.row(
          "`" + ALL.get(kind).word() + "`",
          Numbers.count((long) maps(kind)),
          DoubleStream.of(
                  precision(kind, label -> 1), named[kind] / maps(kind), f1(kind, label -> 1))
              .mapToObj(figure -> Numbers.format("%.3f", figure))
              .toList(),
          Numbers.format("`%s` (%.0f)", ALL.get(other).word(), named[other]),
          (long) named[KINDS]);
    }
  }

  private void confidence(Markdown page) {
    page.table("Confidence in a name other than `none`", "Maps", "Agree with the label");
    double[] ends = {0, 0.5, 0.7, 0.9, 1};
    for (int band = 1; band < ends.length; band++) {
      double low = ends[band - 1];
      double high = ends[band];
      List<Case> some =
          cases.stream()
              .filter(
                  one ->
                      one.named.isMarked()
                          && one.named.confidence() >= low
                          && one.named.confidence() < high)
              .toList();
      double right = some.stream().filter(one -> one.named.pattern() == one.label).count();
      page.row(
          Numbers.format("From %.1f to under %.1f", low, high),
          Numbers.count(some.size()),
          Numbers.percent(right / some.size()));
    }
  }
}
