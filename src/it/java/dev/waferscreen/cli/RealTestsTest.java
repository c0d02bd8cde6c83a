package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.testing.SharedData;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole commands on simulated tests with codes, with limits that change, and in percent. */
class RealTestsTest {
  @TempDir Path folder;

  /** A wafer of 400 dies whose vdd reads 0.9 to 1.1 V, but 1.125 V at x 0, y 0. */
  private static StdfBytes wafer(StdfBytes file, String name, float high) {
    file.wir(name);
    for (int die = 0; die < 400; die++) {
      float vdd = die == 0 ? 1.125f : 0.9f + 0.2f * (die * 37 % 400) / 400;
      file.pir(0)
          .ptr(0, 1, vdd, StdfBytes.described("vdd", 0, 0.5f, high, "V"))
          .prr(0, 0, 1, die % 20, die / 20, "");
    }
    return file.wrr(name);
  }

  /** Only the second wafer's limit is broken. */
  private void assertOwnLimits(Object... inputs) throws IOException {
    Path out = folder.resolve("out");
    Cli.summary(out, ArrayUtils.addFirst(inputs, "screen --rules pat"));

    assertThat(
            Cli.predictions(out)
                .where("prediction = 1")
                .selectExpr("concat(wafer, ' ', reasons)")
                .first()
                .getString(0))
        .matches("2 pat: \\w+ is 1.125 V, outside the tester's limits");
    assertThat(
            TestSpark.sorted(
                TestSpark.session()
                    .read()
                    .parquet(out + "/limits")
                    .selectExpr("round(high, 2) high"),
                "high"))
        .containsExactly("1.12", "1.15");
  }

  private Path file(String name, float high) throws IOException {
    return wafer(StdfBytes.lot("L"), name, high).save(folder.resolve(name + ".stdf"));
  }

  @Test
  void wafersKeepTheLimitsOfTheirOwnFiles() throws IOException {
    assertOwnLimits(file("1", 1.15f), file("2", 1.12f));
  }

  @Test
  void wafersOfOneFileKeepTheirOwnLimits() throws IOException {
    assertOwnLimits(
        wafer(wafer(StdfBytes.lot("L"), "1", 1.15f), "2", 1.12f).save(folder.resolve("both.stdf")));
  }

  @Test
  void wafersThatWereImportedOneByOneKeepTheirOwnLimits() throws IOException {
    Cli.ok("import", file("2", 1.12f), "--out", folder.resolve("table"));
    Cli.ok("import", file("1", 1.15f), "--out", folder.resolve("table"));

    assertOwnLimits(folder.resolve("table"));
  }

  @Test
  void wafersKeepTheLimitsOfTheirOwnDatalogs() throws IOException {
    for (int wafer = 1; wafer <= 2; wafer++) {
      StringBuilder rows =
          new StringBuilder("wafer,x,y,vdd\nUnit,,,V\nUSL,,," + (wafer == 1 ? 1.15 : 1.12) + "\n");
      for (int die = 0; die < 400; die++) {
        rows.append(
            Numbers.format(
                "%d,%d,%d,%.4f\n",
                wafer, die % 20, die / 20, die == 0 ? 1.125 : 0.9 + die * 37 % 400 / 2000.0));
      }
      Files.writeString(folder.resolve(wafer + ".csv"), rows);
    }

    assertOwnLimits(folder.resolve("1.csv"), folder.resolve("2.csv"));
  }

  @Test
  void eachStepOfAWaferKeepsItsOwnLimits() throws IOException {
    Path cold = wafer(StdfBytes.step("CP1", "", 1), "1", 1.15f).save(folder.resolve("cold.stdf"));
    Path hot = wafer(StdfBytes.step("CP2", "", 2), "1", 1.12f).save(folder.resolve("hot.stdf"));

    Cli.summary(folder.resolve("out"), "screen --rules pat", cold, hot);

    assertThat(
            TestSpark.sorted(
                Cli.predictions(folder.resolve("out")).where("prediction = 1"), "reasons"))
        .containsExactly("pat: 1_vdd@CP2 is 1.125 V, outside the tester's limits");
  }

  /** One die in sixteen is defective. Its vth is off its idd, which is otherwise the same. */
  private static Dataset<Row> related() {
    return TestSpark.session()
        .range(0, 2400, 1, 2)
        .selectExpr("id part_id", "int(id % 16 = 0) label", "20 + randn(1) idd")
        .selectExpr("*", "idd + 0.05 * randn(2) + label * if(part_id % 32 = 0, 0.5, -0.5) vth");
  }

  private JsonNode run(Dataset<Row> dies, String options) throws IOException {
    Path lot = Files.createTempDirectory(folder, "lot").resolve("dies");
    dies.write().parquet(lot.toString());
    return Cli.summary(lot.resolveSibling("out"), options, lot);
  }

  @ParameterizedTest
  @CsvSource({
    "joint, vth, 9.91e37",
    "joint, vth, -999",
    "weighted, vth + 9 * label, 9.91e37",
    "paper --bins 3, vth + 9 * label, 9.91e37",
    "paper --bins 3, vth + 9 * label, -999999"
  })
  void codesOnAFewDiesOfBothClassesDoNotBlindAMethod(String method, String vth, double code)
      throws IOException {
    JsonNode summary =
        run(
            related()
                .withColumn(
                    "vth", functions.expr("if(part_id % 251 = 0, " + code + "d, " + vth + ")")),
            "run --method " + method);

    assertThat(summary.at("/holdout/kappa").asDouble()).isGreaterThan(0.85);
    assertThat(summary.get("warnings").toString()).contains("'vth' has " + Numbers.limit(code));
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "weighted", "joint"})
  void aCodeThatTheDefectiveDiesPileUpOnStaysEvidence(String method) throws IOException {
    JsonNode summary =
        run(
            related().withColumn("vth", functions.expr("if(label = 1, 9.91e37d, vth)")),
            "run --method " + method);

    assertThat(summary.at("/holdout/kappa").asDouble()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "lot"})
  void aModelThatLetsDiesWithACodePassSaysSo(String scaling) throws IOException {
    Dataset<Row> dies = related().selectExpr("'L' lot", "part_id", "label", "vth - 9 * label vth");
    dies.write().parquet(folder.resolve("earlier").toString());
    Cli.ok(
        "fit --method paper --bins 3 --scale-within",
        scaling,
        folder.resolve("earlier"),
        "--out",
        folder.resolve("model"));

    JsonNode summary =
        run(
            dies.withColumn("vth", functions.expr("if(part_id in (1, 2), 9.91e37d, vth)")),
            "score --model " + folder.resolve("model"));

    assertThat(summary.get("warning_details").findParents("text"))
        .filteredOn(warning -> warning.get("weight").asText().equals("doubt"))
        .anyMatch(
            warning ->
                warning
                    .get("text")
                    .asText()
                    .contains("'vth' has 9.91e+37 on 2 dies, 2 not flagged"));
  }

  @Test
  void aLotIsScreenedAlikeWhateverElseIsInTheInput() throws IOException {
    Dataset<Row> own = related().selectExpr("'A' lot", "part_id", "idd", "vth");
    Dataset<Row> other =
        related()
            .selectExpr("'B' lot", "part_id", "randn(3) / randn(4) leak", "randn(5) vth", "idd");
    own.write().parquet(folder.resolve("both/b").toString());
    other.write().parquet(folder.resolve("both/a").toString());

    Cli.summary(folder.resolve("alone"), "screen --budget 10%", folder.resolve("both/b"));
    Cli.summary(folder.resolve("beside"), "screen --budget 10%", folder.resolve("both"));

    String[] columns = {"part_id", "score", "reasons"};
    assertThat(
            TestSpark.sorted(Cli.predictions(folder.resolve("beside")).where("lot = 'A'"), columns))
        .isEqualTo(TestSpark.sorted(Cli.predictions(folder.resolve("alone")), columns));
  }

  @Test
  void aLotOfTooFewDiesIsNotInkedGoodForItsPlacesAlone() throws IOException {
    Dataset<Row> dies =
        TestSpark.session()
            .range(0, 416, 1, 1)
            .selectExpr(
                "if(id < 400, 'A', 'B') lot",
                "1 wafer",
                "int(id % if(id < 400, 20, 4)) x",
                "int(id % 400 / if(id < 400, 20, 4)) y",
                "1 hard_bin",
                "randn(1) idd");

    JsonNode summary = run(dies, "screen");

    assertThat(summary.get("batches").findValuesAsText("screened")).containsExactly("400", "0");
    assertThat(summary.get("warnings").toString()).contains("16 passing dies were not screened");
  }

  @Test
  void aWaferOfALotThatWhereLeavesOutHoldsNothing() throws IOException {
    Dataset<Row> dies =
        TestSpark.session()
            .range(0, 2400, 1, 1)
            .selectExpr(
                "if(id < 1200, 'A', 'B') lot",
                "int(id % 1200 / 200) wafer",
                "id part_id",
                "if(id < 100, 5, 1) hard_bin",
                "randn(1) idd");

    assertThat(run(dies, "screen --where lot='B'").get("wafers_apart")).isEmpty();
    assertThat(run(dies, "screen --where lot='A'").get("wafers_apart")).isNotEmpty();
  }

  @Test
  void aFractionThatTheTesterShowsInPercentIsWrittenSo() throws IOException {
    Cli.summary(folder.resolve("out"), "screen", SharedData.file("stdf/lot2.stdf.gz"));

    assertThat(Files.readString(folder.resolve("out/report.html")))
        .containsPattern("1520_Max_duty_cycle_MAX_DUT</td>.*<td>98\\.\\d+ %</td>.*<td>95.5 %</td>");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stdf/lot2.stdf.gz",
        "stdf/lot3.stdf.gz",
        "stdf/a595.stdf.gz",
        "stdf/final-test-4-sites.stdf.gz",
        "tables/htp.csv.gz"
      })
  void aRealFileEndsInNoDoubtAndHasFewSuspects(String file) throws IOException {
    JsonNode summary = Cli.summary(folder.resolve("out"), "screen", SharedData.file(file));

    assertThat(summary.get("warning_details").findValuesAsText("weight")).doesNotContain("doubt");
    assertThat(summary.get("flagged").asDouble() + summary.get("suspects_not_flagged").asDouble())
        .isLessThan(0.05 * summary.get("screened").asDouble());
  }
}
