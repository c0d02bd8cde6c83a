package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A second run on a wafer: a retest, another step, another device, or a grid that is off. */
class SecondRunsTest {
  private static final String INK = "--ink-maps --rules pat";

  @TempDir Path folder;

  /**
   * A run on a wafer of sixty dies, ten to a row. By default it tests all, and only die 0 fails.
   */
  private final class Run {
    private final String step;
    private RunSetup setup = RunSetup.UNKNOWN;
    private int failingEvery = 100;
    private IntPredicate tested = die -> true;
    private int dx;

    Run(String step) {
      this.step = step;
    }

    Run under(RunSetup setup) {
      this.setup = setup;
      return this;
    }

    Run failingEvery(int nth) {
      failingEvery = nth;
      return this;
    }

    Run testing(IntPredicate tested) {
      this.tested = tested;
      return this;
    }

    Run offInX(int dx) {
      this.dx = dx;
      return this;
    }

    /** Runs follow each other in the order of their names. */
    void save(String name) throws IOException {
      StdfBytes file =
          StdfBytes.run(step, setup, 1000 * name.charAt(0)).wcr('D', 'R', 'D').wir("01");
      IntStream.range(0, 60)
          .filter(tested)
          .forEach(
              die -> file.die(die % 10 + dx, die / 10, die % failingEvery == 0 ? 5 : 1, die % 7));
      file.wrr("01").save(in(name));
    }
  }

  /** The folder of all runs. */
  private Path in() {
    return folder.resolve("in");
  }

  private Path in(String run) {
    return in().resolve(run + ".stdf");
  }

  /**
   * The setups of two runs, n where the second tests every nth die, the counts that are then read,
   * and the steps. The first run fails every fourth die, and the second every fifth.
   */
  static Stream<Arguments> twoRuns() {
    return Stream.of(
        arguments(
            new RunSetup("25", "a_v1", "D"),
            new RunSetup("26.5C", "a_v2", "d"),
            1,
            "wafers=1 dies=60 retests=60 failed=12 tests=1",
            List.of("CP")),
        arguments(
            temperature("-40"),
            temperature("125"),
            1,
            "wafers=1 dies=60 retests=0 failed=24 tests=2",
            List.of("CP~-40C", "CP~125C")),
        arguments(
            temperature("COLD"),
            temperature("hot"),
            4,
            "wafers=1 dies=60 retests=0 failed=15 tests=2",
            List.of("CP~COLD", "CP~HOT")),
        arguments(
            temperature(""),
            temperature("125"),
            1,
            "wafers=1 dies=60 retests=0 failed=24 tests=2",
            List.of("CP", "CP~125C")),
        arguments(
            temperature(""),
            temperature("125"),
            4,
            "wafers=1 dies=60 retests=15 failed=3 tests=1",
            List.of("CP")),
        arguments(
            program("cold"),
            program("hot"),
            1,
            "wafers=1 dies=60 retests=0 failed=24 tests=2",
            List.of("CP~COLD", "CP~HOT")),
        arguments(
            program("sort"),
            program("again"),
            4,
            "wafers=1 dies=60 retests=15 failed=3 tests=1",
            List.of("CP")),
        arguments(
            device("D"),
            device("E"),
            1,
            "wafers=2 dies=120 retests=0 failed=27 tests=1",
            List.of("CP")));
  }

  private static RunSetup temperature(String temperature) {
    return new RunSetup(temperature, "a", "D");
  }

  private static RunSetup program(String program) {
    return new RunSetup("25", program, "D");
  }

  private static RunSetup device(String device) {
    return new RunSetup("25", "a", device);
  }

  private void saveTwoRuns(RunSetup first, RunSetup second, int nth) throws IOException {
    new Run("CP").under(first).failingEvery(4).save("a");
    new Run("CP").under(second).failingEvery(5).testing(die -> die % nth == 0).save("b");
  }

  @ParameterizedTest
  @MethodSource("twoRuns")
  void onlyTheSameTestIsARetest(
      RunSetup first, RunSetup second, int nth, String counts, List<String> steps)
      throws IOException {
    saveTwoRuns(first, second, nth);

    JsonNode read = Floor.inspect(in());

    assertThat(Floor.counts(read)).isEqualTo(counts);
    assertThat(read.get("steps")).extracting(JsonNode::asText).isEqualTo(steps);
  }

  /** A lot table holds only the last test of each die, so it counts no retests. */
  @ParameterizedTest
  @MethodSource("twoRuns")
  void importingTheRunsOneByOneGivesTheSameDies(
      RunSetup first, RunSetup second, int nth, String counts) throws IOException {
    saveTwoRuns(first, second, nth);
    Path table = folder.resolve("table");

    Cli.ok("import", in("a"), "--out", table);
    Cli.ok("import", in("b"), "--out", table);

    assertThat(Floor.counts(Floor.inspect(table)))
        .isEqualTo(counts.replaceFirst("retests=\\d+", "retests=0"));
  }

  /** The first run has 15 fails. A later import passes all 12 of the second's, but for die 0. */
  private int failsAfterARetestOfTheSecond(RunSetup first, RunSetup second) throws IOException {
    Path table = folder.resolve("table");
    saveTwoRuns(first, second, 1);
    Cli.ok("import", in(), "--out", table);
    new Run("CP").under(second).testing(die -> die % 5 == 0 && die > 0).save("c");
    Cli.ok("import", in("c"), "--out", table);
    return Floor.inspect(table).get("failed").asInt();
  }

  @Test
  void aLaterImportRetestsOnlyItsOwnTemperature() throws IOException {
    assertThat(failsAfterARetestOfTheSecond(temperature("-40"), temperature("125"))).isEqualTo(15);
  }

  @Test
  void aLaterImportRetestsOnlyItsOwnDevice() throws IOException {
    assertThat(failsAfterARetestOfTheSecond(device("D"), device("E"))).isEqualTo(15 + 1);
  }

  @Test
  void aTableStatesItsTemperatureInAColumnOrAbove() throws IOException {
    Files.writeString(
        folder.resolve("a.csv"),
        """
        Temperature: -40 C
        lot,wafer,x,y,bin,vdd
        L,1,0,0,5,1.5
        L,1,1,0,1,1.5
        """);
    Files.writeString(
        folder.resolve("b.csv"),
        """
        lot,wafer,x,y,Temp,bin,vdd
        L,1,0,0,124.8,1,1.5
        L,1,1,0,125.6,1,1.5
        """);

    assertThat(Floor.counts(Floor.inspect(folder)))
        .isEqualTo("wafers=1 dies=2 retests=0 failed=1 tests=2");
  }

  @Test
  void twoDevicesGetAMapEachUnderTheWafersOwnId() throws IOException {
    saveTwoRuns(new RunSetup("", "", "D"), new RunSetup("", "", "E"), 1);

    Cli.ok("screen", in(), INK, "--out", folder.resolve("out"));

    try (Stream<Path> maps = Files.list(folder.resolve("out/ink"))) {
      assertThat(maps)
          .hasSize(2)
          .allSatisfy(map -> assertThat(map).content().contains("WAFER:01\n"));
    }
  }

  /** The first run is of the step CP1, and the grid of the second is off. */
  private void saveShiftedRuns(String secondStep, int dx) throws IOException {
    new Run("CP1").failingEvery(4).save("a");
    new Run(secondStep).failingEvery(5).offInX(dx).save("b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"CP2|1|CP2=x-1,y", "CP2|-300|CP2=x+300,y", "CP1|2|b.stdf=x-2,y"})
  void aGridThatIsOffIsRefusedWithTheOptionThatAlignsIt(String step, int dx, String option)
      throws IOException {
    saveShiftedRuns(step, dx);

    assertThat(Cli.refused("inspect", in()))
        .contains("shifted by " + -dx + " in x and 0 in y", "--align '" + option + "'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CP2|1|CP2=x-1,y|wafers=1 dies=60 retests=0 failed=24 tests=2",
        "CP2|-300|CP2=x+300,y|wafers=1 dies=60 retests=0 failed=24 tests=2",
        "CP1|2|b.stdf=x-2,y|wafers=1 dies=60 retests=60 failed=12 tests=1"
      })
  void anAlignedRunFallsOnTheSameDies(String step, int dx, String option, String counts)
      throws IOException {
    saveShiftedRuns(step, dx);

    assertThat(Floor.counts(Floor.inspect(in(), "--align", option))).isEqualTo(counts);
  }

  @ParameterizedTest
  @CsvSource({"CP2, 1, 66", "CP2, -300, 120", "CP1, 2, 72"})
  void aGridThatIsVouchedForStaysWhereItIs(String step, int dx, int dies) throws IOException {
    saveShiftedRuns(step, dx);

    assertThat(Floor.inspect(in(), "--align b.stdf=x,y").get("dies").asInt()).isEqualTo(dies);
  }

  /** A command on 45 dies in a lopsided shape, whose labels have 9 - x for x. */
  private List<String> runWithMirroredLabels() throws IOException {
    IntPredicate lopsided = die -> die % 10 <= die / 10 + 4;
    new Run("CP1").testing(lopsided).save("a");
    Path labels =
        Files.writeString(
            folder.resolve("labels.csv"),
            IntStream.range(0, 60)
                .filter(lopsided)
                .mapToObj(
                    die ->
                        Numbers.format(
                            "L1,1,%d,%d,%d\n", 9 - die % 10, die / 10, die % 7 == 6 ? 1 : 0))
                .collect(Collectors.joining("", "lot,wafer,x,y,label\n", "")));
    return Cli.words(
        "run",
        in("a"),
        "--labels",
        labels,
        "--method weighted --holdout 0 --out",
        folder.resolve("out"));
  }

  @Test
  void mirroredLabelsAreRefusedWithTheOptionThatAlignsThem() throws IOException {
    assertThat(Cli.refused(runWithMirroredLabels()))
        .contains("mirrored in x and shifted by 9 in x", "--align 'labels=-x+9,y'");
  }

  @Test
  void alignedLabelsLandOnTheirOwnDies() throws IOException {
    Cli.ok(runWithMirroredLabels(), "--align labels=9-x,y");

    Dataset<Row> dies = Cli.predictions(folder.resolve("out"));
    assertThat(dies.where("label = int((10 * y + x) % 7 = 6)").count()).isEqualTo(45);
  }

  /** A command on a wafer whose last row of dies lacks the step CP2. */
  private List<String> inkWithALackingRow() throws IOException {
    new Run("CP1").save("a");
    new Run("CP2").testing(die -> die < 50).save("b");
    return Cli.words("screen", in(), INK, "--out", folder.resolve("out"));
  }

  @Test
  void aDieThatLacksAStepIsInkedAsHavingNoVerdict() throws IOException {
    assertThat(Cli.ok(inkWithALackingRow()))
        .containsIgnoringWhitespaces(
            "L1 / 1 has 50 of 60 dies in CP2", "10 of the dies lack a test step");
    assertThat(folder.resolve("out/ink/L1_1.sinf")).content().endsWith(" 0C".repeat(9) + "\n");
  }

  @Test
  void aDieThatLacksASampledStepIsInkedGood() throws IOException {
    Cli.ok(inkWithALackingRow(), "--sampled-steps cp2");

    assertThat(folder.resolve("out/ink/L1_1.sinf")).content().endsWith(" 00".repeat(9) + "\n");
  }

  @Test
  void aWholeWaferThatLacksAStepIsNotInked() throws IOException {
    Floor.wafer("CP1", 1, "2", "100 vdd").save(in("other"));

    assertThat(Cli.refused(inkWithALackingRow())).contains("wafer L1 / 2: it lacks a test step");
  }

  @Test
  void aLotTableKeepsTheOrderOfStepsThatHaveNoTime() throws IOException {
    List<String> steps = List.of("POST", "BAKE", "COLD", "AGED");
    for (String step : steps) {
      Files.writeString(
          folder.resolve(steps.indexOf(step) + ".csv"),
          "lot,wafer,x,y,step,vdd\nL,1,0,0," + step + ",1.5\n");
    }
    Cli.ok("import", folder.resolve("*.csv"), "--out", folder.resolve("table"));

    assertThat(Floor.inspect(folder.resolve("table")).get("steps"))
        .extracting(JsonNode::asText)
        .isEqualTo(steps);
  }

  @Test
  void anotherProgramInATableIsAnotherStep() throws IOException {
    Files.writeString(
        folder.resolve("a.csv"),
        """
        Program: sort_cold
        lot,wafer,x,y,bin,vdd
        L,1,0,0,5,1.5
        L,1,1,0,1,1.5
        """);
    Files.writeString(
        folder.resolve("b.csv"),
        """
        lot,wafer,x,y,Program,bin,vdd
        L,1,0,0,sort_hot,1,1.5
        L,1,1,0,sort_hot,1,1.5
        """);

    assertThat(Floor.counts(Floor.inspect(folder)))
        .isEqualTo("wafers=1 dies=2 retests=0 failed=1 tests=2");
  }

  @Test
  void stepsThatSpellAWaferDifferentlyAreNotInkedApart() throws IOException {
    Floor.wafer("CP1", 1, "W01", "100 vdd").save(in("a"));
    Floor.wafer("CP2", 2, "1", "100 vdd").save(in("b"));

    assertThat(Cli.refused("screen", in(), INK, "--out", folder.resolve("out")))
        .contains("L1 / 1 and L1 / W01 look like one wafer");
  }

  @Test
  void stepsThatWereEachProbedInTwoPiecesLineUp() throws IOException {
    new Run("CP1").failingEvery(4).testing(die -> die < 20).save("a");
    new Run("CP1").failingEvery(4).testing(die -> die >= 20).save("b");
    new Run("CP2").failingEvery(5).testing(die -> die < 40).save("c");
    new Run("CP2").failingEvery(5).testing(die -> die >= 40).save("d");

    assertThat(Floor.counts(Floor.inspect(in())))
        .isEqualTo("wafers=1 dies=60 retests=0 failed=24 tests=2");
  }

  @Test
  void oneWaferAtOneTemperatureCanBeAligned() throws IOException {
    StringBuilder text = new StringBuilder("lot,wafer,x,y,Temp,vdd\n");
    for (int celsius : List.of(-40, 125)) {
      for (int wafer : List.of(1, 2)) {
        int dx = celsius == 125 && wafer == 2 ? 1 : 0;
        for (int die = 0; die < 60; die++) {
          text.append(
              Numbers.format("L,%d,%d,%d,%d,1.5\n", wafer, die % 10 + dx, die / 10, celsius));
        }
      }
    }
    Path table = Files.writeString(folder.resolve("lot.csv"), text);

    assertThat(Cli.refused("inspect", table)).contains("--align 'STEP~125C@2=x-1,y'");
    assertThat(Floor.counts(Floor.inspect(table, "--align STEP~125C@2=x-1,y")))
        .isEqualTo("wafers=2 dies=120 retests=0 failed=0 tests=2");
  }
}
