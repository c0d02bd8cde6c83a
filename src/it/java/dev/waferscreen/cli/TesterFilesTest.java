package dev.waferscreen.cli;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.SharedData;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TesterFilesTest {
  @TempDir Path folder;

  /**
   * Every fourth die fails the test 2 and is tested no further. The last row of dies has only bins.
   */
  private Path stopOnFail(String lot) throws IOException {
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
    return Files.write(folder.resolve(lot + ".stdf"), file.wrr("01").mrr().bytes());
  }

  @Test
  void warnsOfLeaksByNameAndLeavesOutDiesWithoutResults() throws IOException {
    JsonNode summary = Cli.summary(folder.resolve("out"), "run", stopOnFail("L1"), "--top 2");

    assertThat(summary.get("warnings").toString())
        .contains("first fail: '3_late'", "had failed already: '2_vdd'");
    assertThat(summary.at("/cics/1/units").asText()).isEqualTo("V");
    assertThat(List.of(summary.get("dies").asInt(), summary.get("not_measured").asInt()))
        .containsExactly(110, 10);
    // 30% of the 100 measured dies. The overkill is the die 1, which looks defective in 'early'.
    assertThat(Cli.counts(summary.get("holdout"))).isEqualTo("8/1/22/0");
  }

  @Test
  void predictsFromEarlierTestsAndInksTheFlaggedDies() throws IOException {
    JsonNode summary =
        Cli.summary(
            folder.resolve("out"), "run", stopOnFail("L1"), "--method paper --before 2 --ink-maps");

    assertThat(List.of(summary.get("dies").asInt(), summary.get("tests").asInt()))
        .containsExactly(100, 1);
    assertThat(folder.resolve("out/ink/L1_1.sinf"))
        .content()
        .contains("FNLOC:180\n", "XDIES:2\nYDIES:3\nRowData:0B F0 00 00 0B 00 00 00 0B 00\n");
  }

  @Test
  void importAddsLotsAndNeverDoublesOne() throws IOException {
    Path table = folder.resolve("table");
    Cli.ok("import", stopOnFail("007"), "--out", table);
    Cli.ok("import", stopOnFail("007"), stopOnFail("8"), "--out", table);
    Cli.ok(
        "import",
        Files.write(
            folder.resolve("retest.stdf"),
            new StdfBytes(ByteOrder.BIG_ENDIAN)
                .mir("8", 2000)
                .wir("1")
                .die(0, 0, 1, 1f)
                .wrr("1")
                .mrr()
                .bytes()),
        "--out",
        table);

    Dataset<Row> dies = Lots.read(TestSpark.session(), table.toString());
    assertThat(
            TestSpark.sorted(
                dies.groupBy("lot").agg(expr("count(*)"), expr("count_if(hard_bin = 5)"))))
        .containsExactly("007,110,28", "8,110,27");
    assertThat(ColumnMetadata.test(dies.schema().apply("2_vdd")))
        .extracting(TestDefinition::units, TestDefinition::low, TestDefinition::high)
        .containsExactly("V", 0.0, 2.0);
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

  @Test
  void labelsAndInkFollowTheVerdict() throws IOException {
    StdfBytes file =
        Floor.dies(
            StdfBytes.lot("L").wcr('D', 'R', 'D').wir("1"), IntStream.range(10, 60), "100 vdd");
    int[][] odd = {{0, 2}, {8, 1}, {4, 1}, {20, 0}, {12, 65535}};
    IntStream.range(0, odd.length)
        .forEach(x -> file.pir(0).ptr(0, 100, 10f).flagged(odd[x][0], odd[x][1], x));
    Path out = folder.resolve("out");

    Cli.ok(
        "run --method weighted --ink-maps",
        file.wrr("1").save(folder.resolve("w.stdf")),
        "--out",
        out);

    assertThat(TestSpark.sorted(Cli.predictions(out).where("y = 0"), "x", "label"))
        .containsExactly("0,0", "1,1", "2,null", "3,null", "4,1");
    assertThat(out.resolve("ink/L_1.sinf")).content().contains("RowData:00 0B 0C 0C 0B __");
  }
}
