package dev.waferscreen.bench;

import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.ml.CicModel;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** Times fitting and scoring in a Spark that is already running; see docs/benchmarks/speed.md. */
record SpeedBenchmark(SimulatedLots lots, Markdown page) {
  void passes() throws Exception {
    String lot = lots.of(1_000_000);
    try (SparkSession spark = BenchSessions.local()) {
      againstScan(spark, lot);
      anyDataFrame(spark, spark.read().parquet(lot));
    }
  }

  private void againstScan(SparkSession spark, String lot) throws Exception {
    Dataset<Row> table = spark.read().parquet(lot);
    CicModel model = Workloads.estimator(table).fit(table);
    new Race()
        .add("One bare columnar scan", () -> Workloads.scan(spark, lot))
        .add("`paper`", () -> Workloads.ours(table, "paper"))
        .add("`weighted`", () -> Workloads.ours(table, "weighted"))
        .add(
            "`CicModel.transform` with 50 Cics",
            () -> model.transform(table).agg(functions.sum("prediction")).first())
        .run(1, 3)
        .costs(page, "1,000,000 x 500");
  }

  private void anyDataFrame(SparkSession spark, Dataset<Row> table) throws Exception {
    Dataset<Row> fabs =
        spark
            .createDataFrame(
                table.select("lot").distinct().collectAsList(),
                new StructType().add("lot", "string"))
            .withColumn("fab", lit("A"));
    new Race()
        .add("Plain Parquet", fit(table, table))
        .add("Filtered", fit(table, table.where("x + y > 3")))
        .add("Joined with a small table", fit(table, table.join(fabs, "lot")))
        .addOnce("Shuffled", fit(table, table.repartition(16)))
        .addOnce(
            "That shuffle alone, without a fit",
            () -> table.repartition(16).write().format("noop").mode("overwrite").save())
        .run(1, 3)
        .costs(page, "`CicClassifier.fit` on 1,000,000 x 500");
  }

  private static Race.Work fit(Dataset<Row> plain, Dataset<Row> frame) {
    return () -> Workloads.estimator(plain).fit(frame);
  }

  void againstPeers() throws Exception {
    againstPeer(1_000_000, Peer.LOGISTIC_REGRESSION, List.of("paper", "weighted"));
    againstPeer(200_000, Peer.XGBOOST, List.of("weighted", "joint"));
  }

  /** The peer gets its vectors assembled and cached before the clock starts. Ours reads Parquet. */
  private void againstPeer(long dies, Peer peer, List<String> methods) throws Exception {
    String lot = lots.of(dies);
    try (SparkSession spark = BenchSessions.local()) {
      Dataset<Row> table = spark.read().parquet(lot);
      Dataset<Row> vectors = Workloads.assembled(table).cache();
      Race race = new Race().add(peer.title, () -> Workloads.tune(Workloads.scored(peer, vectors)));
      for (String method : methods) {
        race.add("`" + method + "`", () -> Workloads.ours(table, method));
      }
      race.run(1, 1).speeds(page, Numbers.count(dies) + " x 500", peer.title);
    }
  }
}
