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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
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

  /** Three dies. The first file retests the die 0, 0 itself, and the second retests 1, 0. */
  @Nested
  class RetestsInTables {
    private Path first;
    private Path second;

    @BeforeEach
    void write() throws IOException {
      first =
          csv(
              "a.csv",
              """
              lot,wafer,x,y,hard_bin,vdd
              L,1,0,0,5,1
              L,1,1,0,5,2
              L,1,2,0,1,3
              L,01,0.0,0,1,4
              """);
      second = csv("b.csv", HEADER + "L,1,1,0,1,5\n");
    }

    private static List<String> vdd(Path input) {
      return TestSpark.sorted(Floor.read(input), "int(vdd)");
    }

    @Test
    void theLastWinsWithinAndAcrossFiles() {
      assertThat(vdd(in(""))).containsExactly("3", "4", "5");
    }

    @Test
    void theLastWinsAcrossImportsThoughAnEarlierFileComesAgain() {
      Path table = folder.resolve("table");
      Stream.of(first, second, first).forEach(file -> Cli.ok("import", file, "--out", table));

      assertThat(vdd(table)).containsExactly("3", "4", "5");
    }

    @Test
    void theLastWinsInParquet() {
      Path parquet = folder.resolve("parquet");
      Floor.read(in(""), "repeats", "dies").coalesce(1).write().parquet(parquet.toString());

      assertThat(vdd(parquet)).containsExactly("3", "4", "5");
    }

    @Test
    void theFirstWinsOnRequest() {
      assertThat(TestSpark.sorted(Floor.read(in(""), "retest", "first"), "vdd"))
          .containsExactly("1", "2", "3");
    }
  }

  @ParameterizedTest
  @CsvSource({"CP1, CP2, CP1_RT, CP2", "'', '', '', STEP2"})
  void aRetestReplacesOnlyItsOwnOfTwoJoinedSteps(
      String first, String second, String again, String nameOfSecond) throws IOException {
    List<Path> files =
        List.of(
            Floor.wafer(first, 1000, "1", "100 vdd").save(in("a.stdf")),
            Floor.dies(StdfBytes.step(second, "", 2000).wir("1"), IntStream.of(1, 2), "500 hot")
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
                  "`hard_bin@" + nameOfSecond + "`"))
          .containsExactly("1,50.0,11.0,7,1", "2,12.0,12.0,1,1", "3,13.0,null,1,null");
    }
  }

  /** All dies pass CP1, where vdd reads 110 to 116, or 120 to 126 on those that will fail CP2. */
  private void saveOneTestInTwoSteps() throws IOException {
    StdfBytes cold = StdfBytes.step("CP1", "", 1000).wir("1");
    IntStream.range(0, 60).forEach(die -> cold.die(die % 10, die / 10, 1, Floor.value(die) + 100));
    cold.wrr("1").save(in("cold.stdf"));
    Floor.wafer("CP2", 2000, "1", "100 vdd").save(in("a-hot.stdf"));
  }

  @Test
  void aTestOfTwoStepsHasTwoColumns() throws IOException {
    saveOneTestInTwoSteps();

    assertThat(Lots.tests(Floor.read(in("")))).containsExactly("100_vdd", "100_vdd@CP2");
  }

  @Test
  void aLaterVerdictIsLearnedFromTheEarlierTestsAlone() throws IOException {
    saveOneTestInTwoSteps();

    JsonNode summary =
        Cli.summary(folder.resolve("out"), "fit", in(""), "--label hard_bin@CP2 --method weighted");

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

  /**
   * A fit whose labels come from final test. That counts its parts in another order than sort, and
   * logs the wafer and place of each as results.
   */
  private List<String> fitWithLabelsOfFinalTest() throws IOException {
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
    return Cli.words("fit", sort, "--labels", labels);
  }

  @Test
  void labelsNeverJoinByACounter() throws IOException {
    assertThat(Cli.refused(fitWithLabelsOfFinalTest(), "--out", folder.resolve("out")))
        .contains("look like counters");
  }

  @Test
  void labelsJoinByALoggedChipId() throws IOException {
    JsonNode summary =
        Cli.summary(
            folder.resolve("out"),
            fitWithLabelsOfFinalTest(),
            "--method weighted --wafer-column ID_W --x-column 2 --y-column 3_ID_Y");

    assertThat(summary.at("/input/labels/matched").asInt()).isEqualTo(60);
    assertThat(summary.at("/holdout/kappa").asDouble()).isEqualTo(1);
  }

  @Test
  void aChipIdThatNoFileLogsIsRefused() throws IOException {
    Path sort = Floor.wafer("CP1", 1000, "1", "100 vdd").save(in("sort.stdf"));
    assertThat(Cli.refused("inspect", sort, "--x-column ID_X --y-column ID_Y"))
        .contains("Cannot find the x column 'ID_X'");
  }

  /** Of 40 dies, one file labels 12 and writes their places as decimals. Another has only gaps. */
  @Nested
  class TwoFilesOfFewLabels {
    private static Path few;
    private static Path gaps;
    private static JsonNode summary;

    @BeforeAll
    static void fit(@TempDir Path here) throws IOException {
      Path dies =
          Files.writeString(here.resolve("dies.csv"), "wafer,x,y,t\n" + rows("1,%d,-1,%d\n", 40));
      few =
          Files.writeString(
              here.resolve("few.csv"), "wafer,x,y,label\n" + rows("1,%d.0,-1.0,%d\n", 12));
      gaps =
          Files.writeString(
              here.resolve("gaps.csv"),
              """
              wafer,x,y,label
              1,19,-1,<NA>
              1,18,-1,--
              """);
      summary =
          Cli.summary(
              here.resolve("out"),
              "fit --method paper --good 0",
              dies,
              "--labels",
              few,
              "--labels",
              gaps);
    }

    /** The format takes an x from -20 on, and then 1 if that is odd. */
    private static String rows(String format, int dies) {
      return IntStream.range(-20, dies - 20)
          .mapToObj(x -> Numbers.format(format, x, x & 1))
          .collect(Collectors.joining());
    }

    @Test
    void matchWhateverTheFormOfTheirNumbers() {
      assertThat(summary.at("/input/labels/matched").asInt()).isEqualTo(12);
    }

    @Test
    void getAWarning() {
      assertThat(summary.get("warnings").toString())
          .contains("Only 12 of the 40 dies found a label");
    }

    @Test
    void areBothInTheRecordedCommandLine() {
      assertThat(summary.get("command_line").asText())
          .contains("--labels=" + few + " --labels=" + gaps);
    }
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
   * bin, and 2, 0 was aborted. The import fails the die 0, 0 of wafer 1 in CP2.
   */
  @Nested
  class ARetestImportedIntoAReleasedLotTable {
    private static final Path STORED = Path.of("src/test/resources/stored/2");
    private static Path table;

    @BeforeAll
    static void importRetest(@TempDir Path here) throws IOException {
      table = here.resolve("table");
      FileUtils.copyDirectory(STORED.resolve("lot-table").toFile(), table.toFile());
      StdfBytes retest = StdfBytes.step("CP2", "", 9000).wcr('D', 'R', 'D').wir("01");
      retest.pir(0).ptr(0, 200, 3f, "hot").prr(0, 0, 7, 0, 0, "");
      Cli.ok("import", retest.wrr("01").save(here.resolve("retest.stdf")), "--out", table);
    }

    @Test
    void replacesOnlyItsOwnStepOfItsOwnDie() {
      Dataset<Row> dies = Floor.read(table);
      Dataset<Row> retested = dies.where("wafer = 1 and x = 0 and y = 0");

      assertThat(dies.count()).isEqualTo(512);
      assertThat(TestSpark.sorted(retested, "100_vth_n", "`hard_bin@CP1`"))
          .containsExactly("0.8452061,1");
      assertThat(TestSpark.sorted(retested, "200_hot", "hard_bin")).containsExactly("3.0,7");
    }

    @Test
    void leavesEachWaferItsAxes() throws IOException {
      Cli.ok("score --ink-maps", table, "--model", STORED.resolve("weighted"), "--out", folder);

      assertThat(Files.readAllLines(folder.resolve("ink/L1_1.sinf")))
          .filteredOn(line -> line.startsWith("RowData"))
          .first()
          .asString()
          .startsWith("RowData:0B 00 0C 00");
      assertThat(Files.readAllLines(folder.resolve("ink/L1_2.sinf")))
          .last()
          .asString()
          .startsWith("RowData:00 00 0C 00");
    }
  }
}
