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
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class JobDescriptionTest {
  private static List<String> jobs;
  private static String descriptionAfterwards;

  @BeforeAll
  static void fitAndRetuneUnderTheCallersDescription() {
    SparkContext spark = TestSpark.session().sparkContext();
    Dataset<Row> lot = TestSpark.smallLot();
    CicClassifier classifier = new CicClassifier().setInputCols(Lots.tests(lot)).setBatchSize(500);
    spark.setJobDescription("mine");
    try {
      jobs = SparkJobs.of(() -> classifier.fit(lot).retune(lot));
      descriptionAfterwards = spark.getLocalProperty("spark.job.description");
    } finally {
      spark.setJobDescription(null);
    }
  }

  @Test
  void everyJobIsNamedAsOurs() {
    assertThat(jobs).isNotEmpty().allMatch(name -> name.startsWith("Waferscreen: "));
  }

  @Test
  void theCallerGetsItsDescriptionBack() {
    assertThat(descriptionAfterwards).isEqualTo("mine");
  }
}
