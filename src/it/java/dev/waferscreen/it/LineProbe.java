package dev.waferscreen.it;

import dev.waferscreen.cli.Main;
import dev.waferscreen.internal.engine.table.ColumnarPath;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.CicSelector;
import dev.waferscreen.ml.JointCicClassifier;
import dev.waferscreen.ml.OutlierScreen;
import dev.waferscreen.ml.PatternClassifier;
import dev.waferscreen.ml.WeightedCicClassifier;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What {@link SparkLinesIT} submits to a line of Spark: the commands, the stages, and the models of
 * the other lines.
 */
public final class LineProbe {
  static final String RUN = "run data-samples/lot --where x>2 --max-cics 12 --top 6 --explain";
  static final String STDF = "run data-samples/sort.stdf.gz --method paper --batch 300";

  private LineProbe() {}

  /** Takes a folder to write, and then those of other lines. */
  public static void main(String[] args) throws IOException {
    SparkSession spark = TestSpark.session();
    Main.main((RUN + " --out " + args[0] + "/run").split(" "));
    Main.main((STDF + " --out " + args[0] + "/stdf").split(" "));
    Dataset<Row> lot = TestSpark.smallLot();
    String[] tests = Lots.tests(lot);
    Dataset<Row> joined = lot.join(spark.range(4).selectExpr("cast(id as int) wafer"), "wafer");
    new Pipeline()
        .setStages(
            new PipelineStage[] {
              new CicSelector().setInputCols(tests).setMethod("paper").setMaxTests(8),
              new WeightedCicClassifier().setFeaturesCol("selectedFeatures")
            })
        .fit(joined)
        .save(args[0] + "/pipeline");
    Dataset<Row> cached = lot.drop("x").cache();
    System.out.println(
        "model " + new CicClassifier().setInputCols(tests).fit(cached).toJson().hashCode());
    System.out.println(
        "columnar "
            + Stream.of(TestSpark.sampleLot(), lot, joined, cached)
                .map(ColumnarPath::serves)
                .toList());
    System.out.println("source " + throughTheSource(spark));
    if (spark.conf().get("spark.serializer", "").contains("Kryo")) {
      spark.conf().set(DriverDies.MAX_BYTES, 0);
      System.out.println("spread " + jointAndOutliers());
    }
    for (String folder : args) {
      System.out.println("scores " + scores(folder));
    }
  }

  /** A query through Spark's own scan, and a fit on the plan behind it. */
  static String throughTheSource(SparkSession spark) {
    Dataset<Row> lot = spark.read().format("waferscreen").load("data-samples/lot");
    String[] tests = Arrays.copyOf(Lots.tests(lot), 4);
    return List.of(
            lot.where("x > 2").count(),
            ColumnarPath.serves(DeterministicTables.withSameRows(lot), tests[0]),
            new CicClassifier().setInputCols(tests).fit(lot).toJson().hashCode())
        .toString();
  }

  static int jointAndOutliers() {
    Dataset<Row> lot = TestSpark.smallLot().selectExpr("*", "if(x = 9, 5, 1) hard_bin");
    String[] tests = Lots.tests(lot);
    Dataset<Row> joint =
        new JointCicClassifier().setInputCols(tests).setMaxCics(9).fit(lot).transform(lot);
    Dataset<Row> outliers = new OutlierScreen().setInputCols(tests).transform(lot);
    Dataset<Row> patterns = new PatternClassifier().setOutputCol("score").transform(lot);
    return Stream.of(joint, outliers, patterns)
        .map(scored -> TestSpark.sorted(scored, "wafer", "x", "y", "score"))
        .toList()
        .hashCode();
  }

  static int scores(String folder) {
    return TestSpark.sorted(
            PipelineModel.load(folder + "/pipeline").transform(TestSpark.smallLot()),
            "wafer",
            "x",
            "y",
            "score",
            "prediction")
        .hashCode();
  }
}
