package dev.waferscreen.bench;

import static org.apache.spark.sql.functions.expr;

import dev.waferscreen.internal.command.SimulateCommand;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Each method on simulated lots with clusters and a weak edge, and what places add there. */
final class PlacesBenchmark {
  private static final List<String> METHODS =
      List.of("paper", "auto", Workloads.WITHOUT_PLACES, "joint");

  private PlacesBenchmark() {}

  static void run(Markdown page) {
    page.table("Simulated defects", "`paper`", "default", "`joint` without places", "`joint`");
    try (SparkSession spark = BenchSessions.local()) {
      IntFunction<Dataset<Row>> mixed = seed -> lot(spark, Simulation.Defects.MIXED, seed);
      row(page, "Clamping", seed -> lot(spark, Simulation.Defects.CLAMP, seed));
      row(page, "Mixed", mixed);
      row(page, "Mixed, after the tester", seed -> afterTheTester(mixed.apply(seed)));
      row(page, "Mixed, and spots that all wafers share", seed -> spotted(mixed.apply(seed), "0"));
      row(
          page,
          "Mixed, and spots of each wafer's own",
          seed -> spotted(mixed.apply(seed), "wafer"));
    }
  }

  private static Dataset<Row> lot(SparkSession spark, Simulation.Defects defects, int seed) {
    return SimulateCommand.dies(spark, new Simulation(12_000, 50, 600, defects, 0, seed, 0));
  }

  /** The tester fails two in three defective dies, and only the others have a label. */
  private static Dataset<Row> afterTheTester(Dataset<Row> lot) {
    return lot.withColumn(
            "hard_bin", expr("if(label = 1 and pmod(hash(wafer, x, y), 3) > 0, 5, 1)"))
        .withColumn("label", expr("if(hard_bin = 1, label, null)"));
  }

  /** Some squares of 4 x 4 dies are defective, though no test shows it. */
  private static Dataset<Row> spotted(Dataset<Row> lot, String whose) {
    return lot.withColumn(
        "label",
        expr("if(pmod(hash(" + whose + ", floor(x / 4), floor(y / 4)), 20) = 0, 1, label)"));
  }

  private static void row(Markdown page, String title, IntFunction<Dataset<Row>> lots) {
    page.row(title, METHODS.stream().map(method -> Numbers.ratio(kappa(method, lots))).toList());
  }

  private static double kappa(String method, IntFunction<Dataset<Row>> lots) {
    return IntStream.rangeClosed(1, TrialFiles.SEEDS)
        .parallel()
        .mapToDouble(seed -> Workloads.ours(lots.apply(seed), method).holdout().kappa())
        .average()
        .orElseThrow();
  }
}
