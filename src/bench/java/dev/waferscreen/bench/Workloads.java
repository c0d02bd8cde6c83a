package dev.waferscreen.bench;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Objective;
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
import dev.waferscreen.internal.learn.joint.JointMethod;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * The same work for ours and for the peers: fit on 70% of the wafers, tune a cutoff for each, and
 * evaluate all.
 */
final class Workloads {
  static final String WITHOUT_PLACES = "joint without places";
  static final String WITHOUT_NEARNESS = "joint without nearness";

  private Workloads() {}

  /** Decodes every test into columnar batches, and does nothing with them. */
  static void scan(SparkSession spark, String lot) {
    SparkSession wide = spark.newSession();
    wide.conf().set("spark.sql.codegen.maxFields", SizeLimits.TESTS);
    Dataset<Row> table = wide.read().parquet(lot);
    table
        .selectExpr(Lots.tests(table))
        .queryExecution()
        .sparkPlan()
        .executeColumnar()
        .toJavaRDD()
        .map(batch -> batch.numRows())
        .reduce(Integer::sum);
  }

  /** What the {@code fit} command does between reading and writing. */
  static Evaluation ours(Dataset<Row> table, String method) {
    TuneSettings tuning =
        TuneSettings.DEFAULT
            .withBatching(Batching.of(DieKey.Scope.WAFER))
            .with(method.equals("paper") ? Pooling.NONE : Pooling.AUTO);
    DieTable given =
        new DieTable(
            table,
            TestColumns.inColumns(table.schema(), List.of(Lots.tests(table))),
            DieKey.of(List.of(DieColumn.LOT, DieColumn.WAFER, DieColumn.X, DieColumn.Y)),
            Verdicts.byNames(table));
    DieTable dies = BatchKeys.assign(given.labelledBy(col("label")), tuning.batching());
    try (Training training =
        new Training(
            dies,
            Splitter.drawn(dies, Holdout.parse("30%"), 1),
            new TrainingPlan(methods(method), DriftScaling.NONE, tuning))) {
      return training.fit(new Warnings()).get(0).evaluate();
    }
  }

  static CicClassifier estimator(Dataset<Row> table) {
    return new CicClassifier()
        .setInputCols(Lots.tests(table))
        .setBatchCols(DieColumn.WAFER.column());
  }

  static Dataset<Row> assembled(Dataset<Row> table) {
    return new VectorAssembler()
        .setInputCols(Lots.tests(table))
        .setOutputCol("features")
        .transform(table)
        .select(
            col("lot"),
            col("wafer"),
            col("x"),
            col("y"),
            col("label").cast("double"),
            col("features"),
            functions.pmod(xxhash64(col("lot"), col("wafer")), lit(10)).lt(3).as("holdout"));
  }

  static Dataset<Row> scored(Peer peer, Dataset<Row> assembled) {
    return peer.fit(assembled.where("not holdout"))
        .transform(assembled)
        .select(
            col("lot"),
            col("wafer"),
            col("x"),
            col("y"),
            col("label"),
            col("holdout"),
            Peer.score().as("score"));
  }

  /** The holdout's outcome, from one aggregation as ours is. */
  static Confusion tune(Dataset<Row> scored) {
    Map<String, ScoreTable> wafers = new HashMap<>();
    ScoreTable holdout = new ScoreTable();
    for (Row cell :
        scored
            .groupBy(
                concat_ws("/", col("lot"), col("wafer")),
                col("holdout"),
                functions.round(col("score"), 1),
                col("label"))
            .count()
            .collectAsList()) {
      (cell.getBoolean(1)
              ? holdout
              : wafers.computeIfAbsent(cell.getString(0), wafer -> new ScoreTable()))
          .add(cell.getDouble(2), (int) cell.getDouble(3), cell.getLong(4));
    }
    wafers.values().forEach(Objective.KAPPA::cutoff);
    return holdout.at(
        Objective.KAPPA.cutoff(
            wafers.values().stream().reduce(new ScoreTable(), ScoreTable::merge)));
  }

  /**
   * Those of a word of {@code --method}, or the joint one {@link #WITHOUT_PLACES} or {@link
   * #WITHOUT_NEARNESS}.
   */
  static List<Method> methods(String word) {
    JointMethod joint = JointMethod.DEFAULT;
    return word.equals(WITHOUT_PLACES) || word.equals(WITHOUT_NEARNESS)
        ? List.of(
            new JointMethod(
                joint.maxCics(),
                joint.maxTests(),
                !word.equals(WITHOUT_PLACES),
                !word.equals(WITHOUT_NEARNESS),
                null,
                null))
        : Methods.named(word, Methods.all(null, null));
  }
}
