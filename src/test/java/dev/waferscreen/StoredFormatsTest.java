package dev.waferscreen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.core.export.PortableModel;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.testing.TestSpark;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What users stored with a release must open and score the same in every later one. */
class StoredFormatsTest {
  private static final String STORED = "src/test/resources/stored/1/";
  private final Dataset<Row> lot = Lots.read(TestSpark.session(), STORED + "lot-table");
  private final Dataset<Row> expected =
      TestSpark.session().read().option("header", true).csv(STORED + "scores.csv");

  @ParameterizedTest
  @ValueSource(strings = {"paper", "qmax", "weighted", "scaled", "pipeline"})
  void aModelScoresAsItDid(String name) {
    Dataset<Row> scored =
        name.equals("pipeline")
            ? PipelineModel.load(STORED + name).transform(lot)
            : CicModel.load(STORED + name).transform(lot);

    assertThat(TestSpark.sorted(scored, "part_id", "score", "prediction"))
        .hasSize(300)
        .isEqualTo(TestSpark.sorted(expected, "part_id", name + "_score", name + "_prediction"));
  }

  @Test
  void anExportedModelScoresAsItDid() throws IOException {
    PortableModel model =
        PortableModel.fromJson(Files.readString(Path.of(STORED, "weighted.json")));

    List<String> scores = new ArrayList<>();
    for (Row die : lot.collectAsList()) {
      Map<String, Float> values = new HashMap<>();
      model.tests().forEach(test -> values.put(test, die.getAs(test)));
      double flagged = model.flags(values, die.getAs("lot"), die.getAs("wafer")) ? 1 : 0;
      scores.add(die.getAs("part_id") + "," + model.score(values) + "," + flagged);
    }
    assertThat(scores.stream().sorted().toList())
        .isEqualTo(TestSpark.sorted(expected, "part_id", "weighted_score", "weighted_prediction"));
  }

  @Test
  void aLotTableTakesFurtherLots(@TempDir Path table) throws IOException {
    FileUtils.copyDirectory(new File(STORED, "lot-table"), table.toFile());

    Cli.ok("import data-samples/sort.stdf.gz --features 100_* --out", table);

    assertThat(Lots.read(TestSpark.session(), table.toString()).count()).isEqualTo(2100);
  }

  @Test
  void aLotTableKeepsItsUnits() {
    assertThat(ColumnMetadata.test(lot.schema().apply(Lots.tests(lot)[0])).units()).isEqualTo("V");
  }
}
