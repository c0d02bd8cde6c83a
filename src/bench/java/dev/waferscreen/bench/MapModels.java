package dev.waferscreen.bench;

import dev.waferscreen.internal.pattern.Coefficients;
import dev.waferscreen.internal.pattern.FailsAround;
import dev.waferscreen.internal.pattern.WaferPattern;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Fits the two models that the jar holds, and writes them into the source. */
final class MapModels {
  private static final Path FOLDER = Path.of("src/main/resources/dev/waferscreen/internal/pattern");

  /** About so many dies of each wafer are learned from. */
  private static final double DIES = 20;

  private MapModels() {}

  static void train(Path data) throws IOException {
    try (SparkSession spark = BenchSessions.local()) {
      List<RealMap> maps = RealMap.read(spark, data);
      write("clusters.csv", List.of("fail"), clusters(spark, maps));
      write(
          "patterns.csv",
          WaferPattern.ALL.stream().map(WaferPattern::word).toList(),
          new PatternTraining(spark, maps).fit(product -> true));
    }
  }

  /**
   * Whether a die failed, from the dies around it. It learns from the products of an even width
   * alone, so that the benchmark has the others.
   */
  private static Coefficients clusters(SparkSession spark, List<RealMap> maps) {
    SplittableRandom random = new SplittableRandom(1);
    List<Regression.Example> examples = new ArrayList<>();
    for (RealMap map : maps.stream().filter(one -> one.width() % 2 == 0).toList()) {
      FailsAround around = new FailsAround(map.binMap());
      int[] places = map.places();
      for (int die = 0; die < places.length; die++) {
        if (random.nextDouble() < DIES / places.length
            && !Double.isNaN(DoubleStream.of(around.features(die)).sum())) {
          examples.add(
              new Regression.Example(map.failed(places[die]) ? 1 : 0, 1, around.features(die)));
        }
      }
    }
    List<Regression.Bounds> terms =
        IntStream.range(0, FailsAround.FEATURES.size())
            .mapToObj(feature -> new Regression.Bounds(feature, -20, 20))
            .toList();
    return Regression.fit(spark, examples, FailsAround.FEATURES, terms, 0);
  }

  private static void write(String file, List<String> outcomes, Coefficients model)
      throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add(
        "# Fitted by src/bench/run train on MIR-WM811K; see META-INF/licenses/wm811k/LICENSE.");
    lines.add("# An outcome's log-odds are the sum of its weights times the features, each held");
    lines.add("# between low and high.");
    lines.add("feature,low,high," + String.join(",", outcomes));
    lines.add(row(new Coefficients.Term("intercept", 1, 1, model.intercepts())));
    model.terms().forEach(term -> lines.add(row(term)));
    Files.write(Files.createDirectories(FOLDER).resolve(file), lines);
  }

  private static String row(Coefficients.Term term) {
    return DoubleStream.concat(
            DoubleStream.of(term.low(), term.high()), DoubleStream.of(term.weights()))
        .mapToObj(Double::toString)
        .collect(Collectors.joining(",", term.feature() + ",", ""));
  }
}
