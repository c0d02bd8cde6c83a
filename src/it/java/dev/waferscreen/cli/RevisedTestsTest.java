package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A model finds its tests under other names, and never passes a die that lacks one. */
class RevisedTestsTest {
  @TempDir Path folder;

  private Path wafer(String id, String... tests) throws IOException {
    return Floor.wafer("CP1", 1000, id, tests).save(folder.resolve("in/w" + id + ".stdf"));
  }

  private Path model(Path input) {
    Cli.ok("fit --method weighted", input, "--out", folder.resolve("model"));
    return folder.resolve("model");
  }

  @Test
  void aRenamedOrRenumberedTestIsTheSame() throws IOException {
    Path model = model(wafer("1", "102 leak"));
    Path renamed = wafer("2", "102 leak_25C");
    Path other = wafer("3", "7 current");
    Path copy = Files.copy(folder.resolve("in/w1.stdf"), folder.resolve("copy.stdf"));

    JsonNode summary =
        Cli.summary(
            folder.resolve("a"),
            "score",
            renamed,
            copy,
            other,
            "--same-test 102_leak=7_current --model",
            model);

    assertThatObject(summary.get("holdout"))
        .returns(45, counts -> counts.get("tp").asInt())
        .returns(0, counts -> counts.get("fp").asInt())
        .returns(135, counts -> counts.get("tn").asInt())
        .returns(0, counts -> counts.get("fn").asInt());
    assertThat(summary.get("warnings").toString()).contains("no true holdout", "are taken as one");
    Dataset<Row> scored =
        CicModel.load(model + "/model").transform(Floor.read(wafer("4", "900 leak")));
    assertThat(scored.where("prediction = 1").count()).isEqualTo(15);
    assertThat(scored.columns()).doesNotContain("102_leak");
  }

  @Test
  void aWaferWithoutTheTestIsRefusedOrLeftUnscoredByName() throws IOException {
    Path model = model(wafer("1", "102 leak"));
    wafer("2", "7 current");
    Path table = folder.resolve("table");
    Cli.ok("import", folder.resolve("in"), "--out", table);

    for (Path input : List.of(folder.resolve("in"), table)) {
      assertThat(Cli.refused("score", input, "--model", model, "--out", folder.resolve("a")))
          .contains("60 dies of the wafer L1 / 2", "'102_leak'");
      assertThatThrownBy(() -> CicModel.load(model + "/model").transform(Floor.read(input)))
          .hasMessageContaining("L1 / 2");
    }
    JsonNode summary = Cli.summary(folder.resolve("b"), "run --cics 102_leak --bins 3", table);
    assertThat(
            Cli.predictions(folder.resolve("b"))
                .where("prediction is null")
                .select("wafer")
                .as(Encoders.STRING())
                .collectAsList())
        .hasSize(60)
        .containsOnly("2");
    assertThat(summary.get("warnings").toString()).contains("get no score");
  }

  @Test
  void channelsInNamesAreOneTestAndAReleasedModelAndTableStillFit() throws IOException {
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
    Path stdf = file.wrr("1").save(folder.resolve("in/new.stdf"));
    Path old = Files.writeString(folder.resolve("in/old.csv"), released);
    CicModel model = CicModel.load(model(old) + "/model");

    assertThat(TestSpark.sorted(model.transform(Floor.read(stdf)), "x", "score"))
        .isEqualTo(TestSpark.sorted(model.transform(Floor.read(old)), "x", "score"));
    Dataset<Row> both = Floor.read(folder.resolve("in"));
    assertThat(Lots.tests(both)).containsExactly("100_idd");
    assertThat(both.where("100_idd > 0").count()).isEqualTo(240);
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
    Path input = wafer("1", "102 leak");
    Path job = Files.writeString(folder.resolve("job.properties"), "objective=budget:1%");

    JsonNode summary =
        Cli.summary(folder.resolve("a"), "score", input, "--model", model(input), "--config", job);

    assertThat(summary.at("/settings/objective").asText()).isEqualTo("kappa");
  }
}
