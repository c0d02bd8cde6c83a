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
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JointCicsTest {
  @TempDir static Path folder;

  private static Dataset<Row> related;

  /** Fitted to dies whose defect breaks the relation of a and b, and then saved and loaded. */
  private static CicModel model;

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

  @BeforeAll
  static void fit() throws IOException {
    related = RelatedLots.of(600, 1);
    classifier().setReasonsCol("why").fit(related).save(folder.resolve("model").toString());
    model = CicModel.load(folder.resolve("model").toString());
  }

  @Test
  void findsABrokenRelation() {
    assertThat(new KappaEvaluator().evaluate(model.transform(RelatedLots.of(600, 100))))
        .isGreaterThan(0.8);
  }

  @Test
  void theReasonsNameBothTestsOfTheRelation() {
    Row die =
        model
            .transform(RelatedLots.of(600, 100))
            .where("label = 1 and abs(a) > 1 and c < 3")
            .first();
    assertThat(die.<String>getAs("why")).containsPattern("mostly by (a and b|b and a)");
  }

  @Test
  void theModelIsTheSameWhenTheDiesAreDistributed() {
    SparkSession distributed = TestSpark.session().newSession();
    distributed.conf().set(DriverDies.MAX_BYTES, 0);
    Dataset<Row> spread =
        distributed.createDataFrame(related.javaRDD().repartition(3), related.schema());
    assertThat(classifier().fit(spread).toJson()).isEqualTo(model.toJson());
  }

  @Test
  void aModelWithANearnessIsSavedAsVersionThree() throws IOException {
    assertThat(Files.readString(folder.resolve("model/data/model.jsonl")))
        .startsWith("{\"formatVersion\":3");
  }

  /** The Cics that are learned from the test a, as rows such as {@code [x,...]} in one text. */
  private static String cicsOnA(JointCicClassifier classifier, Dataset<Row> dies) {
    return classifier.setInputCols("a").fit(dies).cics().collectAsList().toString();
  }

  @Test
  void clustersThatMoveAreFoundByFailedNeighboursAndNotByCoordinatesOrNearness() {
    assertThat(cicsOnA(classifier(), wafers()))
        .contains("failed neighbours")
        .doesNotContain("[y,", "[x,", "nearness");
  }

  @Test
  void failedNeighboursAreNotReadWhereFailsAreTheLabel() {
    Dataset<Row> fails = wafers().withColumn("label", expr("int(hard_bin != 1)"));
    assertThat(cicsOnA(classifier(), fails)).doesNotContain("failed neighbours");
  }

  @Test
  void failedNeighboursAreNotReadWithoutUsePlaces() {
    assertThat(cicsOnA(classifier().setUsePlaces(false), wafers()))
        .doesNotContain("failed neighbours");
  }
}
