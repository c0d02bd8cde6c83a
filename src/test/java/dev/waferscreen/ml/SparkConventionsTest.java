package dev.waferscreen.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users expect of any stage or reader, because Spark's own do it. */
class SparkConventionsTest {
  @TempDir Path folder;

  /** Every tenth of the first 200 dies is defective, which only the test {@code leak} shows. */
  private static Dataset<Row> dies() {
    return TestSpark.session()
        .range(0, 300, 1, 1)
        .selectExpr("id", "int(id % 10 = 0 and id < 200) label")
        .selectExpr(
            "1 wafer",
            "int(id) x",
            "1 y",
            "label",
            "int(id div 100) fold",
            "double(if(label = 1, 50, id % 7)) leak",
            "double(id % 3) noise");
  }

  @Test
  void theBestModelWinsThoughAFoldHasNoDefectiveDie() {
    CicClassifier classifier = new CicClassifier().setTop(1).setTrainGood("50%");
    ParamMap[] grid = {
      new ParamMap().put(classifier.inputCols(), new String[] {"noise"}),
      new ParamMap().put(classifier.inputCols(), new String[] {"leak"})
    };

    CrossValidatorModel search =
        new CrossValidator()
            .setEstimator(classifier.setInputCols("noise"))
            .setEstimatorParamMaps(grid)
            .setEvaluator(new KappaEvaluator())
            .setFoldCol("fold")
            .fit(dies());

    assertThat(search.avgMetrics()[1]).isEqualTo(2.0 / 3);
    assertThat(((CicModel) search.bestModel()).getInputCols()).containsExactly("leak");
  }

  @Test
  void stagesKeepUnrelatedColumnsOfOneName() {
    Dataset<Row> twice = dies().select(col("*"), lit(1).as("note"), lit(2).as("note"));
    List<Transformer> stages =
        List.of(
            new CicClassifier().setInputCols("leak").fit(twice),
            new DriftScaler().setInputCols("leak"),
            new DriftScaler().setInputCols("leak").setOutputCols("scaled"));

    for (Transformer stage : stages) {
      Dataset<Row> result = stage.transform(twice);
      assertThat(result.columns()).isEqualTo(stage.transformSchema(twice.schema()).fieldNames());
      assertThat(List.of(result.first().get(7), result.first().get(8))).containsExactly(1, 2);
    }
  }

  /** The local disk under a scheme that only one session knows. */
  public static final class Fab extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("fab:///");
    }
  }

  @Test
  void lotsAreReadWithTheSessionsHadoopSettings() throws IOException {
    Files.writeString(
        folder.resolve("a.csv"),
        """
        x,y,leak
        1,2,0.5
        """);
    dies().write().parquet(folder.resolve("b").toString());
    SparkSession session = TestSpark.session().newSession();
    session.conf().set("fs.fab.impl", Fab.class.getName());
    session.conf().set("fs.fab.impl.disable.cache", true);

    assertThat(Lots.read(session, "fab://" + folder).count()).isEqualTo(301);
  }
}
