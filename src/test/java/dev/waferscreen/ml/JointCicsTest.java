package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.testing.RelatedLots;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JointCicsTest {
  @TempDir Path folder;

  private static JointCicClassifier classifier() {
    return new JointCicClassifier().setInputCols("a", "b", "c", "d").setMaxCics(24);
  }

  /**
   * Two wafers on which a is noise, and the later fails are the passing dies amid the tester's
   * fails. No cluster lies where the other wafer has one.
   */
  static Dataset<Row> wafers() {
    return TestSpark.session()
        .range(0, 1800, 1, 1)
        .selectExpr(
            "int(id / 900) wafer",
            "int(id % 30) x",
            "int(id % 900 / 30) y",
            "randn(1) a",
            "rand(2) luck")
        .selectExpr("*", "pmod(hash(int(x / 6), int(y / 6)), 4) = wafer bad")
        .selectExpr(
            "wafer",
            "x",
            "y",
            "a",
            "if(bad and luck < 0.6, 5, 1) hard_bin",
            "if(bad and luck < 0.6, null, int(bad)) label");
  }

  @Test
  void findsAndExplainsABrokenRelationAndIsTheSameWhenDistributed() throws IOException {
    Dataset<Row> lot = RelatedLots.of(600, 1);
    SparkSession distributed = TestSpark.session().newSession();
    distributed.conf().set(DriverDies.HELD_VALUES, 0);
    classifier().setReasonsCol("why").fit(lot).save(folder.resolve("model").toString());
    CicModel model = CicModel.load(folder.resolve("model").toString());
    Dataset<Row> scored = model.transform(RelatedLots.of(600, 100));

    assertThat(new KappaEvaluator().evaluate(scored)).isGreaterThan(0.8);
    assertThat(scored.where("label = 1 and abs(a) > 1 and c < 3").first().<String>getAs("why"))
        .containsPattern("mostly by (a and b|b and a)");
    assertThat(
            classifier()
                .fit(distributed.createDataFrame(lot.javaRDD().repartition(3), lot.schema()))
                .toJson())
        .isEqualTo(model.toJson());
    assertThat(Files.readString(folder.resolve("model/data/model.jsonl")))
        .startsWith("{\"formatVersion\":3");
  }

  @Test
  void readsFailedNeighboursUnlessFailsAreTheLabelOrItIsToldNotTo() {
    Dataset<Row> fails = wafers().withColumn("label", expr("int(hard_bin != 1)"));
    JointCicClassifier classifier = classifier().setInputCols("a");

    // The clusters lie elsewhere on each wafer, so the coordinates earn nothing. Nor does the
    // nearness, on noise.
    assertThat(classifier.fit(wafers()).cics().collectAsList().toString())
        .contains("failed neighbours")
        .doesNotContain("[y,", "[x,", "nearness");
    assertThat(classifier.fit(fails).cics().collectAsList().toString())
        .doesNotContain("failed neighbours");
    assertThat(classifier.setUsePlaces(false).fit(wafers()).cics().collectAsList().toString())
        .doesNotContain("failed neighbours");
  }
}
