package dev.waferscreen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.core.export.PortableModel;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.ml.OutlierScreen;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Stored joint models of format version 2, their JSON, and a lot table with two steps and verdicts.
 * dies.csv has the table and the scores as the release that stored them read them. The two wafers
 * are simulated, and their y axes point opposite ways.
 */
class StoredJointAndStepsTest {
  private static final String STORED = "src/test/resources/stored/2/";
  private static Dataset<Row> lot;
  private static Dataset<Row> expected;

  @BeforeAll
  static void read() {
    lot = Lots.read(TestSpark.session(), STORED + "lot-table");
    expected = TestSpark.session().read().option("header", true).csv(STORED + "dies.csv");
  }

  private static List<String> expectedScores(String model) {
    return TestSpark.sorted(expected, "wafer", "x", "y", model + "_score", model + "_prediction");
  }

  @Test
  void theLotTableGivesEveryDieWithItsStepsAndVerdicts() {
    String[] columns =
        Stream.of(expected.columns())
            .filter(name -> !name.matches(".*_(score|prediction)"))
            .map(Names::quoted)
            .toArray(String[]::new);

    assertThat(TestSpark.sorted(lot, columns))
        .hasSize(512)
        .isEqualTo(TestSpark.sorted(expected, columns));
  }

  @Test
  void aTestKeepsItsStepUnitsAndLimit() {
    assertThat(ColumnMetadata.test(lot.schema().apply("102_leak@CP2")))
        .extracting(TestDefinition::step, TestDefinition::units, TestDefinition::high)
        .containsExactly("CP2", "A", 20.0);
  }

  /** The model called places reads coordinates, residuals and failed neighbours. */
  @ParameterizedTest
  @ValueSource(strings = {"joint", "places", "weighted"})
  void aModelScoresAsItDid(String name) {
    Dataset<Row> scored = CicModel.load(STORED + name).transform(lot);

    assertThat(TestSpark.sorted(scored, "wafer", "x", "y", "score", "prediction"))
        .isEqualTo(expectedScores(name));
  }

  @ParameterizedTest
  @CsvSource({"joint, 2", "weighted, 1"})
  void anExportedModelScoresAsItDid(String name, int version) throws IOException {
    String json = Files.readString(Path.of(STORED, name + ".json"));
    PortableModel model = PortableModel.fromJson(json);
    List<String> scores = new ArrayList<>();
    for (Row die : lot.collectAsList()) {
      Map<String, Float> values = new HashMap<>();
      model.tests().forEach(test -> values.put(test, die.getAs(test)));
      double flagged = model.flags(values, die.getAs("lot"), die.getAs("wafer")) ? 1 : 0;
      scores.add(
          RowFactory.create(
                  die.getAs("wafer"), die.getAs("x"), die.getAs("y"), model.score(values), flagged)
              .mkString(","));
    }

    assertThat(Json.parse(json).get("version").asInt()).isEqualTo(version);
    assertThat(scores.stream().sorted().toList()).isEqualTo(expectedScores(name));
  }

  @Test
  void aScreenKeepsItsParams() {
    OutlierScreen screen = OutlierScreen.load(STORED + "screen");

    assertThat(screen.getRules()).containsExactly("pat", "distance");
    assertThat(screen.getBudget()).isEqualTo("5%");
    assertThat(screen.getInputCols()).containsExactly("100_vth_n", "101_vth_p", "102_leak");
  }
}
