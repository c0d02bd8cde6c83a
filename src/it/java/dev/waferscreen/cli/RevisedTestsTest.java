package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicClassifier;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.ml.WeightedCicClassifier;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A model finds its tests under other names, and never passes a die that lacks one. */
class RevisedTestsTest {
  @TempDir Path folder;

  /** The result of a fit on wafer 1, whose only test is 102 leak. */
  private static Path fitted;

  private static Path training;

  @BeforeAll
  static void fit(@TempDir Path shared) throws IOException {
    training = wafer(shared, "1", "102 leak");
    fitted = shared.resolve("fitted");
    Cli.ok("fit --method weighted", training, "--out", fitted);
  }

  private static Path wafer(Path folder, String id, String test) throws IOException {
    return Floor.wafer("CP1", 1000, id, test).save(folder.resolve("w" + id + ".stdf"));
  }

  private static CicModel stage(Path result) {
    return CicModel.load(result.resolve("model").toString());
  }

  /** Three wafers of 15 defective and 45 good dies, each with another name for the test. */
  @Nested
  class ScoringRevisedPrograms {
    private static JsonNode summary;

    @BeforeAll
    static void score(@TempDir Path here) throws IOException {
      Path renamed = wafer(here, "2", "102 leak_25C");
      Path copy = Files.copy(training, here.resolve("copy.stdf"));
      Path other = wafer(here, "3", "7 current");
      summary =
          Cli.summary(
              here.resolve("out"),
              "score",
              renamed,
              copy,
              other,
              "--same-test 102_leak=7_current --model",
              fitted);
    }

    @Test
    void findsTheTestOnEveryWafer() {
      assertThat(Cli.confusion(summary.get("holdout")))
          .isEqualTo(new Confusion(3 * 15, 0, 3 * 45, 0));
    }

    @Test
    void saysThatItTookTestsAsOne() {
      assertThat(summary.get("warnings").toString()).contains("are taken as one");
    }

    @Test
    void knowsTheTrainingWaferInACopy() {
      assertThat(summary.get("warnings").toString()).contains("no true holdout");
    }
  }

  @Test
  void aStageReadsARenumberedTestUnderItsNewName() throws IOException {
    Dataset<Row> scored = stage(fitted).transform(Floor.read(wafer(folder, "4", "900 leak")));

    assertThat(scored.where("prediction = 1").count()).isEqualTo(15);
    assertThat(scored.columns()).doesNotContain("102_leak");
  }

  @Nested
  class AWaferThatLacksTheTestOfTheModel {
    @TempDir static Path here;

    @BeforeAll
    static void writeAndImport() throws IOException {
      wafer(here.resolve("files"), "1", "102 leak");
      wafer(here.resolve("files"), "2", "7 current");
      Cli.ok("import", here.resolve("files"), "--out", here.resolve("table"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"files", "table"})
    void isRefusedByScore(String input) {
      assertThat(
              Cli.refused(
                  "score", here.resolve(input), "--model", fitted, "--out", folder.resolve("out")))
          .contains("60 dies of the wafer L1 / 2", "'102_leak'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"files", "table"})
    void isRefusedByAStage(String input) {
      assertThatThrownBy(() -> stage(fitted).transform(Floor.read(here.resolve(input))))
          .hasMessageContaining("L1 / 2");
    }

    @Test
    void isLeftUnscoredByRun() throws IOException {
      JsonNode summary = Cli.summary(folder, "run --cics 102_leak --bins 3", here.resolve("table"));

      assertThat(TestSpark.sorted(Cli.predictions(folder).where("prediction is null"), "wafer"))
          .hasSize(60)
          .containsOnly("2");
      assertThat(summary.get("warnings").toString()).contains("get no score");
    }
  }

  /** The same dies as STDF, and as a released table that has a column for each site's channel. */
  @Nested
  class ChannelsInNames {
    @TempDir static Path both;
    private static Path stdf;
    private static Path old;

    @BeforeAll
    static void write() throws IOException {
      StdfBytes file = StdfBytes.lot("L").wir("1");
      StringBuilder released =
          new StringBuilder("lot,wafer,x,y,site,hard_bin,100_idd_10.a1,100_idd_11.a1\n");
      for (int die = 0; die < 120; die++) {
        int site = die / 4 % 2;
        int bin = die % 4 == 0 ? 5 : 1;
        file.pir(site)
            .ptr(site, 100, Floor.value(die), "idd 1" + site + ".a1")
            .prr(site, 0, bin, die, 0, "");
        released.append(
            Numbers.format(
                site == 0 ? "OLD,1,%d,0,0,%d,%s,\n" : "OLD,1,%d,0,1,%d,,%s\n",
                die,
                bin,
                Floor.value(die)));
      }
      stdf = file.wrr("1").save(both.resolve("new.stdf"));
      old = Files.writeString(both.resolve("old.csv"), released);
    }

    @Test
    void areOneTest() {
      Dataset<Row> dies = Floor.read(both);

      assertThat(Lots.tests(dies)).containsExactly("100_idd");
      assertThat(dies.where("100_idd > 0").count()).isEqualTo(240);
    }

    @Test
    void doNotKeepAModelOfTheTableFromScoringTheStdfAlike() {
      Cli.ok("fit --method weighted", old, "--out", folder);
      CicModel model = stage(folder);

      assertThat(TestSpark.sorted(model.transform(Floor.read(stdf)), "x", "score"))
          .isEqualTo(TestSpark.sorted(model.transform(Floor.read(old)), "x", "score"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "weighted"})
  void everyColumnThatAloneSeparatesTheClassesIsNamed(String method) {
    Dataset<Row> dies =
        TestSpark.session()
            .range(400)
            .selectExpr(
                "int(id % 4 = 0) label",
                "randn(1) noise",
                "if(id % 4 = 0, 300, 1000) + 90 * rand(2) dauer",
                "if(id % 4 = 0, id % 13, 40) anzahl");
    String[] tests = {"noise", "dauer", "anzahl"};

    CicModel model =
        method.equals("paper")
            ? new CicClassifier().setInputCols(tests).fit(dies)
            : new WeightedCicClassifier().setInputCols(tests).fit(dies);

    assertThat(model.warnings().get(0))
        .contains("all but separates", "'dauer'", "'anzahl'")
        .doesNotContain("noise");
  }

  @Test
  void aPlainScoreReportsNoObjectiveFromAJobFile() throws IOException {

    Path job = Files.writeString(folder.resolve("job.properties"), "objective=budget:1%");

    JsonNode summary =
        Cli.summary(folder.resolve("out"), "score", training, "--model", fitted, "--config", job);

    assertThat(summary.at("/settings/objective").asText()).isEqualTo("kappa");
  }
}
