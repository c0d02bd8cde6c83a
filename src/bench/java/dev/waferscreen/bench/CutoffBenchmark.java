package dev.waferscreen.bench;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.command.SimulateCommand;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.learn.Methods;
import dev.waferscreen.internal.learn.Training;
import dev.waferscreen.internal.learn.TrainingPlan;
import dev.waferscreen.internal.learn.method.CutoffTuning;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.io.Lots;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Per-wafer cutoffs on simulated dies that they have not seen; see docs/benchmarks/cutoffs.md. */
final class CutoffBenchmark {
  private static final int WAFERS = 24;
  private static final int TESTS = 24;
  private static final int LOTS = 5;

  /** The dies of each wafer that only judge. */
  private static final int JUDGED = 1500;

  /** About this share of simulated dies is defective. */
  private static final double DEFECTIVE = 0.042;

  private static final TuneSettings POOLED =
      TuneSettings.DEFAULT.withBatching(Batching.of(DieKey.Scope.WAFER));
  private static final TuneSettings OWN = POOLED.with(Pooling.NONE);

  private final SparkSession spark;
  private final Simulation.Defects kind;
  private final double variation;

  private CutoffBenchmark(SparkSession spark, Simulation.Defects kind, double variation) {
    this.spark = spark;
    this.kind = kind;
    this.variation = variation;
  }

  static void run(Markdown page) {
    page.table(
        List.of("Lots", "Defects a wafer"),
        List.of("Earlier model: one cutoff", "own", "pooled"),
        List.of("New model: one cutoff", "own", "pooled"));
    try (SparkSession spark = BenchSessions.local()) {
      for (Simulation.Defects kind : List.of(Simulation.Defects.TAILS, Simulation.Defects.MIXED)) {
        new CutoffBenchmark(spark, kind, 0).rows(page);
        new CutoffBenchmark(spark, kind, 1).rows(page);
      }
    }
  }

  private void rows(Markdown page) {
    FittedModel earlier;
    DieTable first = dies(600, 0);
    try (Training training = training(Splitter.drawn(first, Holdout.NONE, 0), first)) {
      earlier = training.fit(new Warnings()).get(0).model();
    }
    for (int defects : new int[] {2, 8, 40, 200}) {
      double[] means = new double[6];
      for (int seed = 1; seed <= LOTS; seed++) {
        double[] lot = kappas(earlier, (int) (defects / DEFECTIVE), seed);
        Arrays.setAll(means, i -> means[i] + lot[i] / LOTS);
      }
      page.row(
          (variation == 0 ? "Steady, " : "Differing, ") + Names.word(kind),
          defects,
          DoubleStream.of(means).mapToObj(Numbers::ratio).toList());
    }
  }

  private DieTable dies(int diesPerWafer, int seed) {
    Dataset<Row> lot =
        SimulateCommand.dies(
            spark,
            new Simulation(
                (long) WAFERS * diesPerWafer, TESTS, diesPerWafer, kind, 0, seed, variation));
    DieTable dies =
        new DieTable(
            lot.cache(),
            TestColumns.inColumns(lot.schema(), List.of(Lots.tests(lot))),
            DieKey.of(List.of(DieColumn.LOT, DieColumn.WAFER, DieColumn.X, DieColumn.Y)));
    return BatchKeys.assign(dies.labelledBy(col("label")), POOLED.batching());
  }

  private static Training training(Splitter splitter, DieTable dies) {
    List<Method> weighted = Methods.named("weighted", Methods.all(null, null));
    return new Training(dies, splitter, new TrainingPlan(weighted, DriftScaling.NONE, POOLED));
  }

  /** With {@code known} dies of each wafer, which retune an earlier model and fit a new one. */
  private double[] kappas(FittedModel earlier, int known, int seed) {
    DieTable dies = dies(known + JUDGED, seed);
    Column isKnown =
        expr(Numbers.format("pmod(xxhash64(wafer, x, y), %d) < %d", known + JUDGED, known));
    Split retuning = Splitter.byWords(dies, when(isKnown, "tune").otherwise("holdout"), seed);
    DoubleStream retuned =
        kappas(
            CutoffTuning.retune(earlier, retuning, POOLED),
            CutoffTuning.retune(earlier, retuning, OWN));
    try (Training training =
        training(Splitter.given(dies, when(isKnown, "train").otherwise("holdout"), seed), dies)) {
      TunedModel pooled = training.fit(new Warnings()).get(0);
      return DoubleStream.concat(
              retuned, kappas(pooled, training.learner(pooled).fit(OWN).fitted()))
          .toArray();
    } finally {
      spark.catalog().clearCache();
    }
  }

  /** One cutoff, each wafer's own and the pooled ones, on the same dies. */
  private static DoubleStream kappas(TunedModel pooled, TunedModel own) {
    Evaluation alone = own.evaluate();
    Confusion overall =
        alone.batches().stream()
            .map(Evaluation.Batch::holdoutAtOverall)
            .reduce(Confusion.EMPTY, Confusion::plus);
    return DoubleStream.of(
        overall.kappa(), alone.holdout().kappa(), pooled.evaluate().holdout().kappa());
  }
}
