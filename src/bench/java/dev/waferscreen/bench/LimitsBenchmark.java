package dev.waferscreen.bench;

import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.ml.WeightedCicClassifier;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Runs each limit of docs/reference/limits.md once, at its stated size and in 16 partitions. */
final class LimitsBenchmark {
  private static final int PARTITIONS = 16;

  private final SparkSession spark;

  private LimitsBenchmark(SparkSession spark) {
    this.spark = spark;
  }

  static void run(Markdown page) {
    try (SparkSession spark = BenchSessions.local()) {
      LimitsBenchmark limits = new LimitsBenchmark(spark);
      Map<String, Supplier<String>> all = new LinkedHashMap<>();
      all.put("Bins", () -> limits.paper(200, SizeLimits.BINS));
      all.put("Tests, by `paper`", () -> limits.paper(SizeLimits.TESTS, 1000));
      all.put("Tests, by `weighted`", limits::weightedTests);
      all.put("Reference patterns", limits::patterns);
      all.put("Batches or wafers", limits::batches);
      all.put("Wafers times tests", limits::norms);
      all.put("Weighted Cics", limits::cics);
      page.table("Limit", "What ran", "Seconds");
      all.forEach(
          (name, limit) -> {
            long start = System.nanoTime();
            String reached = limit.get();
            page.row(name, reached, Math.round((System.nanoTime() - start) / 1e9));
          });
    }
  }

  /**
   * Every second die is defective, and has a value far out in one test.
   *
   * @param telling the number of tests over which those values are spread
   */
  private Dataset<Row> dies(long dies, int tests, int telling, int diesPerWafer) {
    JavaRDD<Row> rows =
        spark
            .range(0, dies, 1, PARTITIONS)
            .javaRDD()
            .map(
                die -> {
                  double[] values = new SplittableRandom(die).doubles(tests).toArray();
                  int label = (int) (die % 2);
                  if (label == 1) {
                    values[(int) (die / 2 % telling)] = 5;
                  }
                  int wafer = (int) (die / diesPerWafer);
                  int x = (int) (die % diesPerWafer);
                  return RowFactory.create(wafer, x, 0, label, Vectors.dense(values));
                });
    return spark.createDataFrame(
        rows,
        StructType.fromDDL("wafer int, x int, y int, label int")
            .add("features", SQLDataTypes.VectorType()));
  }

  private String paper(int tests, int bins) {
    CicModel model = new CicClassifier().setBins(bins).fit(dies(320, tests, 1, 320));
    return Numbers.format("%,d tests of %,d bins, on 320 dies", model.ranking().count(), bins);
  }

  /** A test gets all its bins only from some hundred dies. */
  private String weightedTests() {
    CicModel model = new WeightedCicClassifier().fit(dies(1000, SizeLimits.TESTS, 1, 1000));
    return Numbers.format("%,d tests, on 1,000 dies", model.ranking().count());
  }

  private String patterns() {
    new CicClassifier()
        .setIndicator("qmax")
        .setBins(3)
        .setTop(50)
        .setTrainDefective("1000")
        .setTrainGood("100000")
        .setTrainPatterns(Integer.toString(SizeLimits.PATTERNS))
        .fit(dies(2L * SizeLimits.PATTERNS + 4000, 50, 50, 1000));
    return Numbers.format("%,d reference patterns of 50 Cics, with Qmax", SizeLimits.PATTERNS);
  }

  private String batches() {
    Dataset<Row> dies = dies(4L * SizeLimits.BATCHES, 1, 1, 4);
    CicModel model =
        new CicClassifier()
            .setTrainDefective("100")
            .setTrainGood("100")
            .setBatchCols("wafer")
            .setMinBatchLabels(1)
            .fit(dies);
    model.transform(dies).where("prediction = 1").count();
    return Numbers.format(
        "%,d wafers of 4 dies, each with its own cutoff", model.batchCutoffs().count());
  }

  private String norms() {
    int tests = 500;
    long wafers = SizeLimits.NORMS / tests;
    new CicClassifier().setScaleWithin("wafer").fit(dies(4 * wafers, tests, 1, 4));
    return Numbers.format("%,d wafers of 4 dies and %,d tests, each scaled", wafers, tests);
  }

  /** The rounds end before the setting's limit, so this says how many Cics they reach. */
  private String cics() {
    int most = SizeLimits.WEIGHTED_CICS;
    CicModel model = new WeightedCicClassifier().setMaxCics(most).fit(dies(20_000, 330, 330, 1000));
    return Numbers.format("%,d Cics, of the %,d that were allowed", model.cics().count(), most);
  }
}
