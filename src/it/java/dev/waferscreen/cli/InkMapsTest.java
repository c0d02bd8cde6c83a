package dev.waferscreen.cli;

import static dev.waferscreen.internal.read.stdf.records.PartFlags.ABNORMAL_END;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.StdfBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests wafers under random axes and origins, and checks that each ink map shows its wafer as it is
 * seen from above.
 */
class InkMapsTest {
  private static final int SIDE = 7;
  private static final String OPTIONS =
      "--ink-maps --notch left --x-direction left --y-direction up";

  @TempDir static Path folder;

  /** A die as it is seen from above. Its flags, bin and result are those of its last test. */
  private record Die(int row, int column, int flags, int bin, boolean high, boolean retested) {}

  /** Unless it is {@code recorded} in a WCR, its layout is that of the options. */
  private static final class Wafer {
    final String id;
    final char notch;
    final char right;
    final char down;
    final boolean recorded;
    final int left;
    final int top;
    final List<Die> dies = new ArrayList<>();

    Wafer(Random random, int number) {
      id = String.format(Locale.ROOT, random.nextBoolean() ? "%02d" : "%d", number);
      recorded = random.nextInt(4) > 0;
      notch = recorded ? "URDL".charAt(random.nextInt(4)) : 'L';
      right = recorded && random.nextBoolean() ? 'R' : 'L';
      down = recorded && random.nextBoolean() ? 'D' : 'U';
      left = random.nextInt(41) - 20;
      top = random.nextInt(41) - 20;
      for (int place = 0; place < SIDE * SIDE; place++) {
        if (random.nextInt(4) > 0) {
          boolean aborted = random.nextInt(15) == 0;
          dies.add(
              new Die(
                  place / SIDE,
                  place % SIDE,
                  aborted ? ABNORMAL_END : 0,
                  !aborted && random.nextInt(4) == 0 ? 5 : 1,
                  random.nextInt(4) == 0,
                  random.nextInt(5) == 0));
        }
      }
      Collections.shuffle(dies, random);
    }

    int x(Die die) {
      return left + (right == 'R' ? die.column : -die.column);
    }

    int y(Die die) {
      return top + (down == 'D' ? die.row : -die.row);
    }

    /** A die that is retested gives the opposite at first. */
    StdfBytes file(boolean retest) {
      StdfBytes file = StdfBytes.step("CP1", "", retest ? 2000 : 1000);
      (recorded ? file.wcr(notch, right, down) : file).wir(id);
      for (Die die : dies) {
        if (die.retested || !retest) {
          boolean last = retest || !die.retested;
          file.pir(0).ptr(0, 100, die.high == last ? 21 : 11, "vdd");

          file.prr(0, last ? die.flags : 0, last ? die.bin : 6 - die.bin, x(die), y(die), "");
        }
      }
      return file.wrr(id);
    }

    /** The rows that its ink map must have, if a filter keeps some dies. */
    List<String> picture(BiPredicate<Wafer, Die> kept) {
      var rows = dies.stream().mapToInt(Die::row).summaryStatistics();
      var columns = dies.stream().mapToInt(Die::column).summaryStatistics();
      String[][] cells =
          new String[rows.getMax() - rows.getMin() + 1][columns.getMax() - columns.getMin() + 1];
      Stream.of(cells).forEach(row -> Arrays.fill(row, "__"));
      for (Die die : dies) {
        String screened = die.high ? "F0" : "00";
        String passed = kept.test(this, die) ? screened : "01";
        cells[die.row - rows.getMin()][die.column - columns.getMin()] =
            die.bin != 1 ? "0B" : die.flags != 0 ? "0C" : passed;
      }
      return Stream.of(cells).map(row -> "RowData:" + String.join(" ", row)).toList();
    }
  }

  @BeforeAll
  static void fit() throws IOException {
    StdfBytes file = StdfBytes.lot("T").wir("1");
    for (int die = 0; die < 60; die++) {
      file.die(
          die % 10, die / 10, die % 3 == 0 ? 5 : 1, die % 3 == 0 ? 20 + die % 4 : 10 + die % 4);
    }
    Cli.ok(
        "fit",
        file.wrr("1").save(folder.resolve("train.stdf")),
        "--method weighted --out",
        folder.resolve("fit"));
  }

  private static String score(Path input, Path out, Object... options) {
    return Cli.ok(
        "score", input, "--model", folder.resolve("fit"), "--out", out, Cli.words(options));
  }

  @Nested
  @ParameterizedClass
  @CsvSource({"1, false", "2, true"})
  class RandomWafers {
    private static List<Wafer> wafers;
    private static BiPredicate<Wafer, Die> kept;
    private static Path out;
    private static String said;

    @Parameter(0)
    int seed;

    @Parameter(1)
    boolean imported;

    @BeforeParameterizedClassInvocation
    static void ink(int seed, boolean imported, @TempDir Path here) throws IOException {
      Random random = new Random(seed);
      wafers = IntStream.rangeClosed(1, 8).mapToObj(n -> new Wafer(random, n)).toList();
      for (Wafer wafer : wafers) {
        Path half = here.resolve("files").resolve(random.nextBoolean() ? "a" : "b");
        wafer.file(true).save(half.resolve("0" + wafer.id + ".stdf"));
        wafer.file(false).save(half.resolve("1" + wafer.id + ".stdf"));
      }
      Path input = here.resolve(imported ? "table" : "files");
      if (imported) {
        Cli.ok("import", here.resolve("files/a"), "--out", input);
        Cli.ok("import", here.resolve("files/b"), "--out", input);
      }
      int edge = random.nextInt(11) - 5;
      kept = (wafer, die) -> (wafer.x(die) + wafer.y(die)) % 3 != 0 && wafer.x(die) > edge - 12;
      List<String> filter = List.of("--where", "(x + y) % 3 != 0 and x > " + (edge - 12));
      out = here.resolve("out");
      said = score(input, out, OPTIONS, filter);
    }

    @Test
    void eachDieLandsOnItsOwnPlaceWithItsOwnVerdict() throws IOException {
      for (Wafer wafer : wafers) {
        Path map = out.resolve("ink/L1_" + Integer.parseInt(wafer.id) + ".sinf");
        if (wafer.dies.stream().noneMatch(die -> kept.test(wafer, die))) {
          assertThat(map).doesNotExist();
          continue;
        }
        List<String> picture = wafer.picture(kept);
        long reference =
            Stream.of(picture.get(0).substring("RowData:".length()).split(" "))
                    .takeWhile("__"::equals)
                    .count()
                + 1;
        assertThat(Files.readAllLines(map))
            .contains(
                "WAFER:" + wafer.id,
                "FNLOC:" + 90 * "URDL".indexOf(wafer.notch),
                "REFPX:" + reference)
            .endsWith(picture.toArray(String[]::new));
      }
    }

    @Test
    void theUserIsToldThatARecordedLayoutOverrulesTheOptions() {
      assertThat(said).containsIgnoringWhitespaces("options only fill gaps");
    }
  }

  @Nested
  class ATableFilteredToItsGoodDies {
    private static Path map;
    private static String said;

    @BeforeAll
    static void ink(@TempDir Path here) throws IOException {
      Path table =
          Files.writeString(
              here.resolve("t.csv"),
              """
              lot,wafer,x,y,label,100_vdd
              L,07,0,0,1,11
              L,07,1,0,0,11
              L,07,2,0,0,21
              L,07,,,0,21
              """);
      said =
          score(table, here.resolve("out"), OPTIONS, "--label label --where", List.of("label = 0"));
      map = here.resolve("out/ink/L_7.sinf");
    }

    @Test
    void keepsTheLeadingZeroOfItsWafer() {
      assertThat(map).content().contains("WAFER:07\n");
    }

    @Test
    void stillShowsTheFailThatWasLeftOut() {
      assertThat(map).content().contains("RowData:F0 00 0B\n");
    }

    @Test
    void getsAWarningOfTheDieWithoutCoordinates() {
      assertThat(said).containsIgnoringWhitespaces("lack 1 die without coordinates");
    }
  }

  @Nested
  class ADieIsNotInkedGood {
    private static Path out;
    private static String said;

    @BeforeAll
    static void ink(@TempDir Path here) throws IOException {
      Path table =
          Files.writeString(
              here.resolve("t.csv"),
              """
              lot,wafer,x,y,step,hard_bin,100_vdd
              L,1,0,0,CP1,1,11
              L,1,1,0,CP1,1,11
              L,1,0,0,CP2,1,11
              M,2,0,0,CP1,,11
              """);
      out = here.resolve("out");
      said = score(table, out, OPTIONS);
    }

    @Test
    void ifItLacksAStep() {
      assertThat(out.resolve("ink/L_1.sinf")).content().endsWith("RowData:0C 00\n");
      assertThat(said).containsIgnoringWhitespaces("of 'L / 1', 1 of the dies lack a test step");
    }

    @Test
    void ifItHasNoVerdict() {
      assertThat(out.resolve("ink/M_2.sinf")).content().endsWith("RowData:0C\n");
      assertThat(said).containsIgnoringWhitespaces("of 'M / 2', 1 of the dies have no verdict");
    }
  }

  /** In wafer 1, x runs to the right, and in wafer 2 to the left. */
  private static void saveTwoWafersWithOppositeAxes(Path here) throws IOException {
    StdfBytes file = StdfBytes.step("CP1", "", 1000);
    file.wcr('D', 'R', 'D').wir("1").die(0, 0, 1, 11).die(1, 0, 5, 21).wrr("1");
    file.wcr('D', 'L', 'D').wir("2").die(0, 0, 1, 11).die(1, 0, 5, 21).wrr("2");
    file.save(here.resolve("in/a.stdf"));
  }

  @Test
  void aFileMayTurnItsAxesBetweenWafers(@TempDir Path here) throws IOException {
    saveTwoWafersWithOppositeAxes(here);
    score(here.resolve("in"), here.resolve("out"), "--ink-format g85");
    assertThat(here.resolve("out/ink/L1_1.xml"))
        .content()
        .contains("[000B]", "DeviceSizeX=\"2000\"");
    assertThat(here.resolve("out/ink/L1_2.xml")).content().contains("[0B00]");
  }

  @Test
  void aWaferMayNotTurnItsAxesBetweenSteps(@TempDir Path here) throws IOException {
    saveTwoWafersWithOppositeAxes(here);
    StdfBytes.step("CP2", "", 2000)
        .wcr('D', 'R', 'D')
        .wir("2")
        .die(0, 0, 1, 11)
        .wrr("2")
        .save(here.resolve("in/b.stdf"));
    assertThat(
            Cli.refused(
                "score",
                here.resolve("in"),
                "--model",
                folder.resolve("fit"),
                OPTIONS,
                "--sampled-steps CP2 --out",
                here.resolve("no")))
        .contains("wafer L1 / 2: its WCR records disagree");
    assertThat(here.resolve("no")).doesNotExist();
  }
}
