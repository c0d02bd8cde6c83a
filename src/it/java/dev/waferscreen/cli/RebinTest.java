package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Archives;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RebinTest {
  @TempDir Path folder;

  /** Two hundred dies, of which every tenth fails, and the die 3, 3 reads as given. */
  private static StdfBytes wafer(String step, int time, float odd) {
    StdfBytes file = StdfBytes.step(step, "", time).wcr('D', 'R', 'D').wir("1");
    IntStream.range(0, 200)
        .forEach(
            die -> file.die(die % 10, die / 10, die % 10 == 0 ? 5 : 1, die == 33 ? odd : die % 7));
    return file;
  }

  private static List<String> inNewBin(Path file) {
    return TestSpark.sorted(
        Floor.read(file, "repeats", "dies").where("hard_bin = 77 and soft_bin = 77"),
        "x",
        "y",
        "`100_vdd`");
  }

  /** The die 3, 3 is an outlier in CP1. CP2, which lies in an archive, tests it twice. */
  @Nested
  class AScreenOfTwoSteps {
    private static Path first;
    private static byte[] original;
    private static Path out;
    private static String said;

    @BeforeAll
    static void screen(@TempDir Path here) throws IOException {
      first = wafer("CP1", 1000, 99).wrr("1").save(here.resolve("in/a/w.stdf"));
      original = Files.readAllBytes(first);
      byte[] second = wafer("CP2", 2000, 1).die(3, 3, 1, 2).wrr("1").mrr().bytes();
      Files.write(
          here.resolve("in/b.zip"),
          Archives.of("zip", new Archives.Entry("W.stdf.gz", Archives.packed("gz", second))));
      out = here.resolve("out");
      said = Cli.ok("screen", here.resolve("in"), "--rules pat --rebin 77 --ink-maps --out", out);
    }

    @Test
    void givesTheBinOnlyToTheLastTestOfTheLastStep() {
      assertThat(inNewBin(out.resolve("stdf/w.stdf"))).isEmpty();
      assertThat(inNewBin(out.resolve("stdf/W~2.stdf"))).containsExactly("3,3,2.0");
    }

    @Test
    void countsTheCopiesAndTheRebinnedDies() {
      assertThat(said).contains("2 STDF files with 1 die in bin 77");
    }

    @Test
    void touchesNoInput() {
      assertThat(first).hasBinaryContent(original);
    }

    @Test
    void writesCopiesThatReadAsTheSameWaferWithOneMoreFail() {
      assertThat(Floor.counts(Floor.inspect(out.resolve("stdf"))))
          .isEqualTo("wafers=1 dies=200 retests=1 failed=21 tests=2");
    }

    /** The bin 77 is 4D in hexadecimal. */
    @Test
    void inksEachDieWithItsBin() {
      assertThat(out.resolve("ink/L1_1.sinf"))
          .content()
          .contains("BCEQU:01\n", "RowData:05 01 01 4D 01");
    }

    @Test
    void saysWhereTheMapNamesItsGoodCodes() {
      assertThat(said).containsIgnoringWhitespaces("line BCEQU says which codes are good");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "rank"})
  void aDieThatFailedKeepsItsBinThoughAModelFlagsIt(String command) throws IOException {
    Path file = Floor.wafer("CP1", 1000, "1", "100 vdd").save(folder.resolve("w.stdf"));
    Path out = folder.resolve("out");

    String said = Cli.ok(command, file, "--method weighted --rebin 77 --out", out);

    assertThat(Cli.predictions(out).where("prediction = 1").count()).isEqualTo(15);
    assertThat(said).contains("with 0 dies in bin 77");
    assertThat(inNewBin(out.resolve("stdf/w.stdf"))).isEmpty();
  }

  /** The refusal of a screen, which must leave no result behind. */
  private String refusal(Path input, String options) {
    String message = Cli.refused("screen", input, options, "--out", folder.resolve("out"));
    assertThat(folder.resolve("out")).doesNotExist();
    return message;
  }

  private Path wholeFile() throws IOException {
    return wafer("CP1", 1000, 99).wrr("1").save(folder.resolve("w.stdf"));
  }

  @Test
  void aBinThatIsInUseIsRefused() throws IOException {
    Path file = wholeFile();
    assertThat(refusal(file, "--rebin 5")).contains("bin is in use in " + file);
  }

  @Test
  void thePassBinIsRefused() throws IOException {
    assertThat(refusal(wholeFile(), "--rebin 1")).contains("--rebin");
  }

  @Test
  void keepingTheFirstTestIsRefused() throws IOException {
    assertThat(refusal(wholeFile(), "--rebin 77 --retest first")).contains("--retest first");
  }

  @Test
  void aTableIsRefused() throws IOException {
    Path table = Files.writeString(folder.resolve("t.csv"), "x,y,vdd\n0,0,1.5\n");
    assertThat(refusal(table, "--rebin 77")).contains("t.csv is not binary STDF");
  }

  @Test
  void aDamagedFileIsRefusedEvenIfItMayBeRead() throws IOException {
    Path cut = Files.write(folder.resolve("cut.stdf"), wafer("CP1", 1000, 99).bytes());
    assertThat(refusal(cut, "--rebin 77 --allow-partial")).contains("is damaged");
  }
}
