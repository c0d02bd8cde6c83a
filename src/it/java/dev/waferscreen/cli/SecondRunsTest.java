package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A second run on a wafer: a retest, another step, another device, or a grid that is off. */
class SecondRunsTest {
  private static final String INK = "--ink-maps --rules pat";

  @TempDir Path folder;

  /**
   * Saves a run on a wafer of sixty dies. Runs follow each other in the order of their names.
   *
   * @param failing the dies fail whose number is a multiple of this
   * @param dx how far the grid is off in x
   */
  private Path run(
      String name, String step, RunSetup setup, int failing, IntPredicate tested, int dx)
      throws IOException {
    StdfBytes file = StdfBytes.run(step, setup, 1000 * name.charAt(0)).wcr('D', 'R', 'D').wir("01");
    IntStream.range(0, 60)
        .filter(tested)
        .forEach(die -> file.die(die % 10 + dx, die / 10, die % failing == 0 ? 5 : 1, die % 7));
    return file.wrr("01").save(folder.resolve("in/" + name + ".stdf"));
  }

  /** From the temperature, the program and the device, as in 25/sort/D. */
  private static RunSetup setup(String text) {
    List<String> fields = List.of(text.split("/", -1));
    return new RunSetup(fields.get(0), fields.get(1), fields.get(2));
  }

  /** The two setups, n where the second run tests every nth die, and what is then read. */
  @ParameterizedTest
  @CsvSource({
    "25/a_v1/D, 26.5C/a_v2/d, 1, wafers=1 dies=60 retests=60 failed=12 tests=1, CP",
    "-40/a/D, 125/a/D, 1, wafers=1 dies=60 retests=0 failed=24 tests=2, CP~-40C CP~125C",
    "COLD/a/D, hot/a/D, 4, wafers=1 dies=60 retests=0 failed=15 tests=2, CP~COLD CP~HOT",
    "/a/D, 125/a/D, 1, wafers=1 dies=60 retests=0 failed=24 tests=2, CP CP~125C",
    "/a/D, 125/a/D, 4, wafers=1 dies=60 retests=15 failed=3 tests=1, CP",
    "25/cold/D, 25/hot/D, 1, wafers=1 dies=60 retests=0 failed=24 tests=2, CP~COLD CP~HOT",
    "25/sort/D, 25/again/D, 4, wafers=1 dies=60 retests=15 failed=3 tests=1, CP",
    "25/a/D, 25/a/E, 1, wafers=2 dies=120 retests=0 failed=27 tests=1, CP"
  })
  void onlyTheSameTestIsARetest(String first, String second, int every, String counts, String steps)
      throws IOException {
    Path table = folder.resolve("table");
    Cli.ok("import", run("a", "CP", setup(first), 4, die -> true, 0), "--out", table);
    Cli.ok("import", run("b", "CP", setup(second), 5, die -> die % every == 0, 0), "--out", table);

    JsonNode read = Floor.inspect(folder.resolve("in"));
    assertThat(Floor.counts(read)).isEqualTo(counts);
    assertThat(read.get("steps")).extracting(JsonNode::asText).containsExactly(steps.split(" "));
    assertThat(Floor.counts(Floor.inspect(table)))
        .isEqualTo(counts.replaceFirst("retests=\\d+", "retests=0"));
  }

  @ParameterizedTest
  @CsvSource({"-40/a/D, 125/a/D, 15", "25/a/D, 25/a/E, 16"})
  void aLaterImportRetestsOnlyItsOwnRun(String first, String second, int failed)
      throws IOException {
    Path table = folder.resolve("table");
    run("a", "CP", setup(first), 4, die -> true, 0);
    run("b", "CP", setup(second), 5, die -> true, 0);
    Cli.ok("import", folder.resolve("in"), "--out", table);

    Cli.ok(
        "import",
        run("c", "CP", setup(second), 100, die -> die % 5 == 0 && die > 0, 0),
        "--out",
        table);

    assertThat(Floor.inspect(table).get("failed").asInt()).isEqualTo(failed);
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
    run("a", "CP", setup("//D"), 4, die -> true, 0);
    run("b", "CP", setup("//E"), 5, die -> true, 0);

    Cli.ok("screen", folder.resolve("in"), INK, "--out", folder.resolve("out"));

    try (Stream<Path> maps = Files.list(folder.resolve("out/ink"))) {
      assertThat(maps)
          .hasSize(2)
          .allSatisfy(map -> assertThat(map).content().contains("WAFER:01\n"));
    }
  }

  @ParameterizedTest
  @CsvSource({"CP2, 1, CP2=x-1", "CP2, -300, CP2=x+300", "CP1, 2, b.stdf=x-2"})
  void aGridThatIsOffIsRefusedWithTheOptionThatAlignsIt(String step, int dx, String option)
      throws IOException {
    run("a", "CP1", RunSetup.UNKNOWN, 4, die -> true, 0);
    run("b", step, RunSetup.UNKNOWN, 5, die -> true, dx);
    Path in = folder.resolve("in");

    assertThat(Cli.refused("inspect", in))
        .contains("shifted by " + -dx + " in x and 0 in y", "--align '" + option + ",y'");
    assertThat(Floor.counts(Floor.inspect(in, "--align", option + ",y")))
        .isEqualTo(
            step.equals("CP2")
                ? "wafers=1 dies=60 retests=0 failed=24 tests=2"
                : "wafers=1 dies=60 retests=60 failed=12 tests=1");
    assertThat(Floor.inspect(in, "--align b.stdf=x,y").get("dies").asInt())
        .isEqualTo(60 + 6 * Math.min(10, Math.abs(dx)));
  }

  @Test
  void mirroredLabelsAreRefusedWithTheOptionThatAlignsThem() throws IOException {
    Path lot = run("a", "CP1", RunSetup.UNKNOWN, 100, die -> die % 10 <= die / 10 + 4, 0);
    Path labels =
        Files.writeString(
            folder.resolve("labels.csv"),
            IntStream.range(0, 60)
                .filter(die -> die % 10 <= die / 10 + 4)
                .mapToObj(
                    die ->
                        Numbers.format(
                            "L1,1,%d,%d,%d\n", 9 - die % 10, die / 10, die % 7 == 6 ? 1 : 0))
                .collect(Collectors.joining("", "lot,wafer,x,y,label\n", "")));
    List<String> command =
        Cli.words(
            "run",
            lot,
            "--labels",
            labels,
            "--method weighted --holdout 0 --out",
            folder.resolve("out"));

    assertThat(Cli.refused(command))
        .contains("mirrored in x and shifted by 9 in x", "--align 'labels=-x+9,y'");
    Cli.ok(command, "--align labels=9-x,y");
    assertThat(
            Cli.predictions(folder.resolve("out"))
                .where("label = int((10 * y + x) % 7 = 6)")
                .count())
        .isEqualTo(45);
  }

  @Test
  void aDieThatLacksAStepShipsOnlyIfThatIsASample() throws IOException {
    run("a", "CP1", RunSetup.UNKNOWN, 100, die -> true, 0);
    run("b", "CP2", RunSetup.UNKNOWN, 100, die -> die < 50, 0);
    Path out = folder.resolve("out");
    List<String> command = Cli.words("screen", folder.resolve("in"), INK, "--overwrite --out", out);

    assertThat(Cli.ok(command))
        .containsIgnoringWhitespaces(
            "L1 / 1 has 50 of 60 dies in CP2", "10 of the dies lack a test step");
    assertThat(out.resolve("ink/L1_1.sinf")).content().endsWith(" 0C".repeat(9) + "\n");
    Cli.ok(command, "--sampled-steps cp2");
    assertThat(out.resolve("ink/L1_1.sinf")).content().endsWith(" 00".repeat(9) + "\n");
  }

  @Test
  void aWholeWaferThatLacksAStepIsNotInked() throws IOException {
    run("a", "CP1", RunSetup.UNKNOWN, 100, die -> true, 0);
    run("b", "CP2", RunSetup.UNKNOWN, 100, die -> die < 50, 0);
    Floor.wafer("CP1", 1, "2", "100 vdd").save(folder.resolve("in/other.stdf"));
    assertThat(Cli.refused("screen", folder.resolve("in"), INK, "--out", folder.resolve("out")))
        .contains("wafer L1 / 2: it lacks a test step");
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
    Floor.wafer("CP1", 1, "W01", "100 vdd").save(folder.resolve("in/a.stdf"));
    Floor.wafer("CP2", 2, "1", "100 vdd").save(folder.resolve("in/b.stdf"));

    assertThat(Cli.refused("screen", folder.resolve("in"), INK, "--out", folder.resolve("out")))
        .contains("L1 / 1 and L1 / W01 look like one wafer");
  }

  @Test
  void stepsThatWereEachProbedInTwoPiecesLineUp() throws IOException {
    run("a", "CP1", RunSetup.UNKNOWN, 4, die -> die < 20, 0);
    run("b", "CP1", RunSetup.UNKNOWN, 4, die -> die >= 20, 0);
    run("c", "CP2", RunSetup.UNKNOWN, 5, die -> die < 40, 0);
    run("d", "CP2", RunSetup.UNKNOWN, 5, die -> die >= 40, 0);

    assertThat(Floor.counts(Floor.inspect(folder.resolve("in"))))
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
