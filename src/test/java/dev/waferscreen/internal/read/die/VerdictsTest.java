package dev.waferscreen.internal.read.die;

import static dev.waferscreen.internal.die.Verdict.FAIL;
import static dev.waferscreen.internal.die.Verdict.NONE;
import static dev.waferscreen.internal.die.Verdict.PASS;
import static org.assertj.core.api.Assertions.assertThat;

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

  private static final String THREE_BINS =
      """
      hard_bin,t
      1,1
      2,1
      5,1
      """;

  @TempDir Path folder;

  private record Tested(int flags, int bin, Verdict expected) {}

  /** Reads one wafer with these parts, and with hard bin records that say P or F of some bins. */
  private void assertVerdicts(Map<Integer, Character> binRecords, Tested... parts)
      throws IOException {
    StdfBytes file = StdfBytes.lot("L").wir("1");
    for (int x = 0; x < parts.length; x++) {
      file.pir(0).ptr(0, 1, 1f).flagged(parts[x].flags, parts[x].bin, x);
    }
    binRecords.forEach(file::hbr);
    Dataset<Row> dies = Floor.read(file.wrr("1").save(folder.resolve("w.stdf")));
    assertThat(dies.orderBy("x").select("tester_verdict").as(Encoders.STRING()).collectAsList())
        .isEqualTo(Stream.of(parts).map(part -> part.expected.word()).toList());
  }

  @Test
  void aFailFlagBeatsBinOneAndAnAbortedPartHasNoVerdict() throws IOException {
    assertVerdicts(
        Map.of(),
        new Tested(PASSED, 1, PASS),
        new Tested(FAILED, 1, FAIL),
        new Tested(FAILED, NO_BIN, FAIL),
        new Tested(FAILED | ABORTED, NO_BIN, FAIL),
        new Tested(ABORTED, 1, NONE),
        new Tested(UNSTATED | ABORTED, 0, NONE));
  }

  @Test
  void aPassFlagHoldsInAnyBinIfTheFileFlagsItsFails() throws IOException {
    assertVerdicts(
        Map.of(),
        new Tested(PASSED, 1, PASS),
        new Tested(PASSED, 2, PASS),
        new Tested(PASSED, 3, PASS),
        new Tested(FAILED, 5, FAIL));
  }

  @Test
  void binRecordsDecideIfTheFileFlagsNoFail() throws IOException {
    assertVerdicts(
        Map.of(2, 'P', 3, 'F'),
        new Tested(PASSED, 1, PASS),
        new Tested(PASSED, 2, PASS),
        new Tested(PASSED, 3, FAIL));
  }

  @Test
  void onlyBinOnePassesWithoutFailFlagsOrBinRecords() throws IOException {
    assertVerdicts(
        Map.of(),
        new Tested(PASSED, 1, PASS),
        new Tested(PASSED, 2, FAIL),
        new Tested(ABORTED, 1, NONE));
  }

  @Test
  void binsDecideWhereTheFlagsStateNothing() throws IOException {
    assertVerdicts(
        Map.of(2, 'P'),
        new Tested(UNSTATED, 1, PASS),
        new Tested(UNSTATED, 2, PASS),
        new Tested(UNSTATED, 3, FAIL),
        new Tested(UNSTATED, 0, NONE));
  }

  private int passedIn(String csv, String... options) throws IOException {
    Path table = Files.writeString(folder.resolve("lot.csv"), csv);
    Stream<?> arguments = Stream.concat(Stream.of(table), Stream.of(options));
    return Floor.inspect(arguments.toArray()).get("passed").asInt();
  }

  @Test
  void inATableOnlyBinOnePasses() throws IOException {
    assertThat(passedIn(THREE_BINS)).isEqualTo(1);
  }

  @Test
  void theUserMayListFurtherPassBins() throws IOException {
    assertThat(passedIn(THREE_BINS, "--pass-bins 1,2,5")).isEqualTo(3);
  }

  @Test
  void aPassFailColumnOverrulesTheBins() throws IOException {
    String csv =
        """
        hard_bin,PF,t
        1,F,1
        2,P,1
        5,F,1
        3,P,2
        """;

    assertThat(passedIn(csv)).isEqualTo(2);
  }
}
