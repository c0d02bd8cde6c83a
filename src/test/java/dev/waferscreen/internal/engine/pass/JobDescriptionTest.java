package dev.waferscreen.internal.engine.pass;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.testing.SparkJobs;
import dev.waferscreen.testing.TestSpark;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class JobDescriptionTest {
  private final SparkContext spark = TestSpark.session().sparkContext();

  @Test
  void aFitGivesTheCallersDescriptionBack() {
    Dataset<Row> lot = TestSpark.smallLot();
    spark.setJobDescription("mine");

    List<String> names =
        SparkJobs.of(
            () ->
                new CicClassifier()
                    .setInputCols(Lots.tests(lot))
                    .setBatchSize(500)
                    .fit(lot)
                    .retune(lot));

    assertThat(names).isNotEmpty().allMatch(name -> name.startsWith("Waferscreen: "));
    assertThat(spark.getLocalProperty("spark.job.description")).isEqualTo("mine");
    spark.setJobDescription(null);
  }
}
