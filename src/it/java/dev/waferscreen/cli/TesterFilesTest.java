package dev.waferscreen.cli;

import static dev.waferscreen.internal.read.stdf.records.PartFlags.ABNORMAL_END;
import static dev.waferscreen.internal.read.stdf.records.PartFlags.FAILED;
import static dev.waferscreen.internal.read.stdf.records.PartFlags.NO_VERDICT;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.SharedData;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The commands on STDF as testers write it, above all from a program that stops on the first fail.
 */
class TesterFilesTest {
  @TempDir static Path shared;
  @TempDir Path folder;

  /** A run with all tests, and one with only those before the test 2. */
  private static JsonNode withAllTests;

  private static JsonNode withEarlyTests;

  @BeforeAll
  static void run() throws IOException {
    withAllTests = Cli.summary(shared.resolve("all"), "run", stopOnFail("L1"), "--top 2");
    withEarlyTests =
        Cli.summary(
            shared.resolve("early"),
            "run",
            stopOnFail("L1"),
            "--method paper --before 2 --ink-maps");
  }

  /**
   * Every fourth die fails the test 2 and is tested no further. The last row of dies has only bins.
   */
  private static Path stopOnFail(String lot) throws IOException {
    StdfBytes file = StdfBytes.lot(lot).wcr('D', 'R', 'D').wir("01");
    for (int die = 0; die < 110; die++) {
      boolean fails = die % 4 == 0;
      file.pir(0);
      if (die < 100) {
        file.ptr(0, 1, fails || die == 1 ? 9 : die % 7, StdfBytes.described("early", 0, 0, 10, "A"))
            .ptr(0, 2, fails ? 5 : 1, StdfBytes.described("vdd", 0, 0, 2, "V"));
        if (!fails) {
          file.ptr(0, 3, (float) die, "late");
        }
      }
      file.prr(0, 0, fails ? 5 : 1, die % 10, die / 10, "");
    }
    return Files.write(shared.resolve(lot + ".stdf"), file.wrr("01").mrr().bytes());
  }

  @Test
  void warnsOfLeakingTestsByName() {
    assertThat(withAllTests.get("warnings").toString())
        .contains("first fail: '3_late'", "had failed already: '2_vdd'");
  }

  @Test
  void aCicHasTheUnitsOfItsTest() {
    assertThat(withAllTests.at("/cics/1/units").asText()).isEqualTo("V");
  }

  @Test
  void diesWithoutResultsAreCountedAsNotMeasured() {
    assertThat(withAllTests.get("dies").asInt()).isEqualTo(110);
    assertThat(withAllTests.get("not_measured").asInt()).isEqualTo(10);
  }

  @Test
  void theHoldoutHasOnlyMeasuredDies() {
    assertThat(Cli.confusion(withAllTests.get("holdout")))
        .as("8 caught and 22 passed, and the good die 1 flagged since it is odd in 'early'")
        .isEqualTo(new Confusion(8, 1, 22, 0));
  }

  @Test
  void beforeKeepsOnlyTheEarlierTestsAndTheDiesThatReachedThatOne() {
    assertThat(withEarlyTests.get("dies").asInt()).isEqualTo(100);
    assertThat(withEarlyTests.get("tests").asInt()).isEqualTo(1);
  }

  @Test
  void theInkMapHasTheLayoutOfTheFileAndTheFlaggedDie() {
    assertThat(shared.resolve("early/ink/L1_1.sinf"))
        .content()
        .contains("FNLOC:180\n", "XDIES:2\nYDIES:3\nRowData:0B F0 00 00 0B 00 00 00 0B 00\n");
  }

  /** The lot 007 is imported twice. In the lot 8, a later file retests one fail, which passes. */
  @Nested
  class ThreeImports {
    private static Dataset<Row> imported;

    @BeforeAll
    static void importAll() throws IOException {
      Path table = shared.resolve("table");
      StdfBytes retest = new StdfBytes(ByteOrder.BIG_ENDIAN).mir("8", 2000);
      retest.wir("1").die(0, 0, 1, 1f).wrr("1");
      Cli.ok("import", stopOnFail("007"), "--out", table);
      Cli.ok("import", stopOnFail("007"), stopOnFail("8"), "--out", table);
      Cli.ok("import", retest.save(shared.resolve("retest.stdf")), "--out", table);
      imported = Floor.read(table);
    }

    @Test
    void leaveTheLastTestOfEachDieOnce() {
      Dataset<Row> lots =
          imported.groupBy("lot").agg(expr("count(*)"), expr("count_if(hard_bin = 5)"));

      assertThat(lots.collectAsList())
          .extracting(lot -> lot.get(0), lot -> lot.get(1), lot -> lot.get(2))
          .containsExactlyInAnyOrder(tuple("007", 110L, 28L), tuple("8", 110L, 27L));
    }

    @Test
    void keepUnitsAndLimits() {
      assertThat(ColumnMetadata.test(imported.schema().apply("2_vdd")))
          .extracting(TestDefinition::units, TestDefinition::low, TestDefinition::high)
          .containsExactly("V", 0.0, 2.0);
    }
  }

  @ParameterizedTest
  @CsvSource({"lot2, 1456", "a595, 336"})
  void runsOnRealFilesWithNoOptions(String name, int dies) throws IOException {
    assertThat(
            Cli.summary(folder, "run", SharedData.file("stdf/" + name + ".stdf.gz"))
                .get("dies")
                .asInt())
        .isEqualTo(dies);
  }

  /** The five dies of the top row have these flags and bins, at x from 0 to 4. */
  @Nested
  class PartsWhoseFlagsAndBinsDisagree {
    private static Path out;

    @BeforeAll
    static void run(@TempDir Path here) throws IOException {
      StdfBytes file =
          Floor.dies(
              StdfBytes.lot("L").wcr('D', 'R', 'D').wir("1"), IntStream.range(10, 60), "100 vdd");
      int noBin = 65535;
      file.pir(0).ptr(0, 100, 10f).flagged(0, 2, 0);
      file.pir(0).ptr(0, 100, 10f).flagged(FAILED, 1, 1);
      file.pir(0).ptr(0, 100, 10f).flagged(ABNORMAL_END, 1, 2);
      file.pir(0).ptr(0, 100, 10f).flagged(ABNORMAL_END | NO_VERDICT, 0, 3);
      file.pir(0).ptr(0, 100, 10f).flagged(ABNORMAL_END | FAILED, noBin, 4);
      Path stdf = file.wrr("1").save(here.resolve("w.stdf"));
      out = here.resolve("out");
      Cli.ok("run --method weighted --ink-maps", stdf, "--out", out);
    }

    @Test
    void areLabelledByTheirVerdicts() {
      assertThat(TestSpark.sorted(Cli.predictions(out).where("y = 0"), "x", "label"))
          .containsExactly("0,0", "1,1", "2,null", "3,null", "4,1");
    }

    @Test
    void areInkedByTheirVerdicts() {
      assertThat(out.resolve("ink/L_1.sinf")).content().contains("RowData:00 0B 0C 0C 0B __");
    }
  }
}
