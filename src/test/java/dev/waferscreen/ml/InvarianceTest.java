package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;

/** What must not change a model or its predictions. */
class InvarianceTest {
  private final Dataset<Row> lot = TestSpark.smallLot();
  private final String[] tests = Lots.tests(lot);

  private Estimator<CicModel> estimator(boolean weighted) {
    return weighted
        ? new WeightedCicClassifier().setInputCols(tests).setBatchCols("wafer")
        : new CicClassifier().setInputCols(tests).setTop(5).setBatchCols("wafer");
  }

  private static List<String> predictions(Dataset<Row> scored) {
    return TestSpark.sorted(scored, "wafer", "x", "y", "score", "prediction");
  }

  private static List<Object> outcome(CicModel model, Dataset<Row> table) {
    return List.of(
        model.toJson(), TestSpark.sorted(model.transform(table), "wafer", "score", "prediction"));
  }

  @Property(seed = "1", tries = 5, shrinking = ShrinkingMode.OFF)
  void partitioningAndRowOrderChangeNothing(@ForAll long seed) {
    Random random = new Random(seed);
    Dataset<Row> table = random.nextBoolean() ? lot : lot.drop("x", "y");
    Dataset<Row> shuffled =
        table
            .repartition(random.nextInt(2, 20))
            .sortWithinPartitions(functions.xxhash64(lit(seed), col(tests[0])));
    Estimator<CicModel> estimator = estimator(random.nextBoolean());

    assertThat(outcome(estimator.fit(shuffled), shuffled))
        .isEqualTo(outcome(estimator.fit(table), table));
  }

  @Property(seed = "1", tries = 4, shrinking = ShrinkingMode.OFF)
  void labelsAndValuesOfHoldoutDiesChangeNothing(@ForAll long seed) {
    Column subset =
        expr(
            "element_at(array('train', 'tune', 'holdout'), cast(pmod(xxhash64("
                + (seed >> 1)
                + "L, wafer, x, y), 3) as int) + 1)");
    Dataset<Row> table = lot.withColumn("subset", subset);
    Map<String, Column> changes =
        new HashMap<>(Map.of("label", expr("if(subset = 'holdout', 1 - label, label)")));
    for (String test : tests) {
      Column negated = expr("if(subset = 'holdout', -" + test + ", " + test + ")");
      changes.put(test, negated.as(test, lot.schema().apply(test).metadata()));
    }
    Estimator<CicModel> estimator = estimator(new Random(seed).nextBoolean());
    estimator.set(estimator.getParam("splitCol"), "subset");

    assertThat(predictions(estimator.fit(table.withColumns(changes)).transform(table)))
        .isEqualTo(predictions(estimator.fit(table).transform(table)));
  }

  @Test
  void boostingOnTheDriverAndOnExecutorsGivesOneModel() {
    SparkSession distributed = TestSpark.session().newSession();
    distributed.conf().set(DriverDies.MAX_BYTES, 0);
    WeightedCicClassifier classifier =
        new WeightedCicClassifier().setInputCols(tests).setMaxCics(12);

    assertThat(
            classifier.fit(distributed.read().parquet("data-samples/lot").repartition(3)).toJson())
        .isEqualTo(classifier.fit(TestSpark.sampleLot()).toJson());
  }

  @Test
  void columnsAndDenseAndSparseVectorsGiveTheSamePredictions() {
    Dataset<Row> dense =
        new VectorAssembler().setInputCols(tests).setOutputCol("features").transform(lot);
    UDF1<Vector, Vector> toSparse = Vector::toSparse;
    Dataset<Row> sparse =
        dense.withColumn(
            "features", functions.udf(toSparse, SQLDataTypes.VectorType()).apply(col("features")));
    List<String> expected = predictions(estimator(false).fit(lot).transform(lot));

    for (Dataset<Row> table : List.of(dense, sparse)) {
      assertThat(
              predictions(
                  new CicClassifier().setTop(5).setBatchCols("wafer").fit(table).transform(table)))
          .isEqualTo(expected);
    }
  }

  @Test
  void samplesAreExactAmongIdenticalDies() {
    Dataset<Row> twins =
        TestSpark.session()
            .range(0, 200, 1, 3)
            .selectExpr("cast(id < 40 as int) label", "cast(id < 40 as double) t");

    Row cic =
        new CicClassifier()
            .setInputCols("t")
            .setTrainDefective("7")
            .setTrainGood("20%")
            .fit(twins)
            .ranking()
            .first();

    assertThat(cic.<Long>getAs("n_pos")).isEqualTo(7);
  }
}
