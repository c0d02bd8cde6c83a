package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerdictsTest {
  // The bits of PART_FLG in STDF's part result record.
  private static final int PASSED = 0;
  private static final int ABORTED = 4;
  private static final int FAILED = 8;
  private static final int UNSTATED = 16;
  private static final int NO_BIN = 65535;

  @TempDir Path folder;

  private record Tested(int flags, int bin, Verdict expected) {}

  /** Reads one wafer with these parts, and with hard bin records that say P or F of some bins. */
  private void assertVerdicts(Map<Integer, Character> binRecords, Tested... parts)
      throws IOException {
    StdfBytes file = StdfBytes.lot("L").wir("1");
    for (int x = 0; x < parts.length; x++) {
      file.pir(0).ptr(0, 1, 1f).flagged(parts[x].flags, parts[x].bin, x);
    }
    binRecords.forEach((bin, passFail) -> file.hbr(bin, passFail));
    Dataset<Row> dies = Floor.read(file.wrr("1").save(folder.resolve("w.stdf")));
    assertThat(dies.orderBy("x").select("tester_verdict").as(Encoders.STRING()).collectAsList())
        .isEqualTo(Stream.of(parts).map(part -> part.expected.word()).toList());
  }

  @Test
  void aFailFlagBeatsBinOneAndAnAbortedPartHasNoVerdict() throws IOException {
    assertVerdicts(
        Map.of(),
        new Tested(PASSED, 1, Verdict.PASS),
        new Tested(FAILED, 1, Verdict.FAIL),
        new Tested(FAILED, NO_BIN, Verdict.FAIL),
        new Tested(FAILED | ABORTED, NO_BIN, Verdict.FAIL),
        new Tested(ABORTED, 1, Verdict.NONE),
        new Tested(UNSTATED | ABORTED, 0, Verdict.NONE));
  }

  @Test
  void aPassFlagHoldsInAnyBinIfTheFileFlagsItsFails() throws IOException {
    assertVerdicts(
        Map.of(),
        new Tested(PASSED, 1, Verdict.PASS),
        new Tested(PASSED, 2, Verdict.PASS),
        new Tested(PASSED, 3, Verdict.PASS),
        new Tested(FAILED, 5, Verdict.FAIL));
  }

  @Test
  void binRecordsDecideIfTheFileFlagsNoFail() throws IOException {
    assertVerdicts(
        Map.of(2, 'P', 3, 'F'),
        new Tested(PASSED, 1, Verdict.PASS),
        new Tested(PASSED, 2, Verdict.PASS),
        new Tested(PASSED, 3, Verdict.FAIL));
  }

  @Test
  void onlyBinOnePassesWithoutFailFlagsOrBinRecords() throws IOException {
    assertVerdicts(
        Map.of(),
        new Tested(PASSED, 1, Verdict.PASS),
        new Tested(PASSED, 2, Verdict.FAIL),
        new Tested(ABORTED, 1, Verdict.NONE));
  }

  @Test
  void binsDecideWhereTheFlagsStateNothing() throws IOException {
    assertVerdicts(
        Map.of(2, 'P'),
        new Tested(UNSTATED, 1, Verdict.PASS),
        new Tested(UNSTATED, 2, Verdict.PASS),
        new Tested(UNSTATED, 3, Verdict.FAIL),
        new Tested(UNSTATED, 0, Verdict.NONE));
  }

  private Path binsOneTwoAndFive() throws IOException {
    return Files.writeString(
        folder.resolve("a.csv"),
        """
        hard_bin,t
        1,1
        2,1
        5,1
        """);
  }

  @Test
  void inATableOnlyBinOnePasses() throws IOException {
    assertThat(Floor.inspect(binsOneTwoAndFive()).get("passed").asInt()).isEqualTo(1);
  }

  @Test
  void theUserMayListFurtherPassBins() throws IOException {
    assertThat(Floor.inspect(binsOneTwoAndFive(), "--pass-bins 1,2,5").get("passed").asInt())
        .isEqualTo(3);
  }

  @Test
  void aPassFailColumnOverrulesTheBins() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("b.csv"),
            """
            hard_bin,PF,t
            1,F,1
            2,P,1
            5,F,1
            3,P,2
            """);
    assertThat(Floor.inspect(table).get("passed").asInt()).isEqualTo(2);
  }

  @Test
  void resultsThatAllCarryAnAlarmAreNamedAsTheCause() throws IOException {
    StdfBytes file = StdfBytes.lot("L");
    for (int x = 0; x < 8; x++) {
      // A PTR of test 1 on head 1 and site 0, whose TEST_FLG has the alarm bit.
      file.pir(0)
          .record(
              15, 10, 1, StdfBytes.u1(1), StdfBytes.u1(0), StdfBytes.u1(1), StdfBytes.u1(0), 1f);
      file.prr(0, 0, 1 + x % 2, x, 0, "");
    }
    Path input = file.save(folder.resolve("w.stdf"));
    assertThat(Cli.refused("fit", input, "--out", folder.resolve("out")))
        .contains("8 of 8 results", "alarm", "none of the 8 dies has a valid result");
  }
}
