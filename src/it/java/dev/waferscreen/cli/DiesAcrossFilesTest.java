package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Retests, steps and later labels, through imports and fits. */
class DiesAcrossFilesTest {
  private static final String HEADER = "lot,wafer,x,y,hard_bin,vdd\n";

  @TempDir Path folder;

  private Path in(String name) {
    return folder.resolve("in").resolve(name);
  }

  private Path csv(String name, String text) throws IOException {
    Files.createDirectories(in(""));
    return Files.writeString(in(name), text);
  }

  @Test
  void theLaterWaferRecordWinsAlsoAcrossImports() throws IOException {
    Path retest = StdfBytes.lot("L").wir("1", 9000).die(0, 0, 5, 2f).wrr("1").save(in("a.stdf"));
    Path first =
        StdfBytes.lot("L")
            .wir("1", 1000)
            .die(0, 0, 1, 1f)
            .die(1, 0, 1, 1f)
            .wrr("1")
            .save(in("b.stdf"));
    Path table = folder.resolve("table");
    Cli.ok("import", retest, "--out", table);
    Cli.ok("import", first, "--out", table);

    for (Path input : List.of(in(""), table)) {
      assertThat(TestSpark.sorted(Floor.read(input), "x", "hard_bin"))
          .containsExactly("0,5", "1,1");
    }
  }

  @Test
  void tablesHaveRetestsTooInAFileAcrossFilesAndAcrossImports() throws IOException {
    Path first =
        csv(
            "a.csv",
            """
            lot,wafer,x,y,hard_bin,vdd
            L,1,0,0,5,1
            L,1,1,0,5,2
            L,1,2,0,1,3
            L,01,0.0,0,1,4
            """);
    Path second = csv("b.csv", HEADER + "L,1,1,0,1,5\n");
    Path table = folder.resolve("table");
    Stream.of(first, second, first).forEach(file -> Cli.ok("import", file, "--out", table));
    Path parquet = folder.resolve("parquet");
    Floor.read(in(""), "repeats", "dies").coalesce(1).write().parquet(parquet.toString());

    for (Path input : List.of(in(""), table, parquet)) {
      assertThat(TestSpark.sorted(Floor.read(input), "int(vdd)")).containsExactly("3", "4", "5");
    }
    assertThat(TestSpark.sorted(Floor.read(in(""), "retest", "first"), "vdd"))
        .containsExactly("1", "2", "3");
  }

  @ParameterizedTest
  @CsvSource({"CP1, CP2, CP1_RT, 500 hot, CP2", "'', '', '', 500 hot, STEP2"})
  void stepsJoinAndARetestReplacesOnlyItsOwn(
      String first, String second, String again, String test, String name) throws IOException {
    List<Path> files =
        List.of(
            Floor.wafer(first, 1000, "1", "100 vdd").save(in("a.stdf")),
            Floor.dies(StdfBytes.step(second, "", 2000).wir("1"), IntStream.of(1, 2), test)
                .wrr("1")
                .save(in("b.stdf")),
            StdfBytes.step(again, "", 3000).wir("1").die(1, 0, 7, 50f).wrr("1").save(in("c.stdf")));
    Path table = folder.resolve("table");
    files.forEach(file -> Cli.ok("import", file, "--out", table));

    for (Dataset<Row> dies :
        List.of(
            Floor.read(in("")),
            Floor.read(table),
            TestSpark.session().read().parquet(table.toString()))) {
      assertThat(dies.count()).isEqualTo(60);
      assertThat(
              TestSpark.sorted(
                  dies.where("y = 0 and x in (1, 2, 3)"),
                  "x",
                  "100_vdd",
                  "500_hot",
                  "hard_bin",
                  "`hard_bin@" + name + "`"))
          .containsExactly("1,50.0,11.0,7,1", "2,12.0,12.0,1,1", "3,13.0,null,1,null");
    }
  }

  @Test
  void aTestOfTwoStepsHasTwoColumnsAndTheLaterVerdictLabelsTheEarlierTests() throws IOException {
    StdfBytes cold = StdfBytes.step("CP1", "", 1000).wir("1");
    IntStream.range(0, 60).forEach(die -> cold.die(die % 10, die / 10, 1, Floor.value(die) + 100));
    cold.wrr("1").save(in("cold.stdf"));
    Floor.wafer("CP2", 2000, "1", "100 vdd").save(in("a-hot.stdf"));

    JsonNode summary =
        Cli.summary(folder.resolve("out"), "fit", in(""), "--label hard_bin@CP2 --method weighted");

    assertThat(Lots.tests(Floor.read(in("")))).containsExactly("100_vdd", "100_vdd@CP2");
    assertThat(summary.get("tests").asInt()).isEqualTo(1);
    assertThat(summary.at("/cics/0/low").asDouble()).isBetween(116.0, 120.0);
  }

  @Test
  void sameTestIsRefusedIfTheInputHasNeitherName() throws IOException {
    Path wafer = Floor.wafer("CP2", 2000, "1", "100 vdd").save(in("a.stdf"));
    Path model = Path.of("src/test/resources/stored/2/weighted");
    assertThat(
            Cli.refused(
                "score", wafer, "--model", model, "--same-test x=y --out", folder.resolve("out")))
        .contains("neither test");
  }

  @Test
  void labelsJoinByALoggedChipIdAndNeverByACounter() throws IOException {
    Path sort = Floor.wafer("CP1", 1000, "1", "100 vdd").save(in("sort.stdf"));
    StdfBytes parts = StdfBytes.step("FT", "", 2000);
    for (int part = 0; part < 60; part++) {
      int die = (part + 1) % 60;
      int y = die / 10;
      parts
          .pir(0)
          .ptr(0, 1, 1f, "ID_W")
          .ptr(0, 2, die % 10, "ID_X")
          .ptr(0, 3, y, "ID_Y")
          .prr(
              0,
              0,
              die % 4 == 0 ? 5 : 1,
              StdfBytes.NO_COORDINATE,
              StdfBytes.NO_COORDINATE,
              Integer.toString(part + 1));
    }
    Path labels = parts.save(in("ft.stdf"));

    assertThat(Cli.refused("fit", sort, "--labels", labels, "--out", folder.resolve("out")))
        .contains("look like counters");
    JsonNode summary =
        Cli.summary(
            folder.resolve("out"),
            "fit --method weighted",
            sort,
            "--labels",
            labels,
            "--wafer-column ID_W --x-column 2 --y-column 3_ID_Y");
    assertThat(summary.at("/input/labels/matched").asInt()).isEqualTo(60);
    assertThat(summary.at("/holdout/kappa").asDouble()).isEqualTo(1);
  }

  @Test
  void aChipIdThatNoFileLogsIsRefused() throws IOException {
    Path sort = Floor.wafer("CP1", 1000, "1", "100 vdd").save(in("sort.stdf"));
    assertThat(Cli.refused("inspect", sort, "--x-column ID_X --y-column ID_Y"))
        .contains("Cannot find the x column 'ID_X'");
  }

  @Test
  void labelsMatchWhateverTheirNumbersFormAndFewMatchesWarn() throws IOException {
    Function<String, String> rows =
        form ->
            IntStream.range(-20, 20)
                .mapToObj(x -> Numbers.format(form, x, x & 1))
                .collect(Collectors.joining());
    Path dies = csv("dies.csv", "wafer,x,y,t\n" + rows.apply("1,%d,-1,%d\n"));
    Path few =
        csv(
            "few.csv",
            "wafer,x,y,label\n"
                + rows.apply("1,%d.0,-1.0,%d\n")
                    .lines()
                    .limit(12)
                    .collect(Collectors.joining("\n")));
    Path more =
        csv(
            "more.csv",
            """
            wafer,x,y,label
            1,19,-1,<NA>
            1,18,-1,--
            """);

    JsonNode summary =
        Cli.summary(
            folder.resolve("out"),
            "fit --method paper --good 0",
            dies,
            "--labels",
            few,
            "--labels",
            more);

    assertThat(summary.at("/input/labels/matched").asInt()).isEqualTo(12);
    assertThat(summary.get("warnings").toString()).contains("Only 12 of the 40 dies found a label");
    assertThat(summary.get("command_line").asText())
        .contains("--labels=" + few + " --labels=" + more);
  }

  @Test
  void anImportNeverMergesTheTablesOwnDies(@TempDir Path table) throws IOException {
    csv(
        "1.csv",
        """
        lot,wafer,x,y,hard_bin,vdd
        L,1,0,0,1,1
        L,1,0,0,1,2
        """);
    csv("2.csv", HEADER + "L,2,0,0,1,1\n");
    Cli.ok("import", in("1.csv"), "--repeats dies --out", table);

    assertThat(Cli.refused("import", in("2.csv"), "--out", table))
        .contains("would delete 1 die of the table");
  }

  /**
   * The stored table has the steps CP1 and CP2. On both wafers, the die 1, 0 is in a second pass
   * bin, and 2, 0 was aborted.
   */
  @Test
  void aReleasedLotTableTakesARetestOfOneStepAndKeepsEachWafersAxes() throws IOException {
    Path stored = Path.of("src/test/resources/stored/2");
    Path table = folder.resolve("table");
    Path out = folder.resolve("out");
    FileUtils.copyDirectory(stored.resolve("lot-table").toFile(), table.toFile());
    StdfBytes retest = StdfBytes.step("CP2", "", 9000).wcr('D', 'R', 'D').wir("01");
    retest.pir(0).ptr(0, 200, 3f, "hot").prr(0, 0, 7, 0, 0, "");

    Cli.ok("import", retest.wrr("01").save(in("retest.stdf")), "--out", table);
    Cli.ok("score --ink-maps", table, "--model", stored.resolve("weighted"), "--out", out);

    Dataset<Row> dies = Floor.read(table);
    assertThat(dies.count()).isEqualTo(512);
    assertThat(
            TestSpark.sorted(
                dies.where("wafer = 1 and x = 0 and y = 0"),
                "100_vth_n",
                "200_hot",
                "`hard_bin@CP1`",
                "hard_bin"))
        .containsExactly("0.8452061,3.0,1,7");
    assertThat(Files.readAllLines(out.resolve("ink/L1_1.sinf")))
        .filteredOn(line -> line.startsWith("RowData"))
        .first()
        .asString()
        .startsWith("RowData:0B 00 0C 00");
    assertThat(Files.readAllLines(out.resolve("ink/L1_2.sinf")))
        .last()
        .asString()
        .startsWith("RowData:00 00 0C 00");
  }
}
