package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that say less of themselves than the others of their lot. */
class RetestFilesTest {
  private static final String HEADER = "lot,wafer,x,y,hard_bin,vdd\n";

  @TempDir Path folder;

  private void csv(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private String counts(Object... options) {
    return Floor.counts(
        Floor.inspect(Stream.concat(Stream.of(folder), Stream.of(options)).toArray()));
  }

  @Test
  void aRetestWithoutATimeFollowsTheFileBeforeIt() throws IOException {
    csv(
        "w1.csv",
        """
        Start Time,2024-03-31 10:00:00
        lot,wafer,x,y,hard_bin,vdd
        L,1,0,0,5,1
        L,1,1,0,1,1
        """);
    csv("w1_rt.csv", HEADER + "L,1,0,0,1,2\n");
    JsonNode read = Floor.inspect(folder);
    assertThat(Floor.counts(read)).isEqualTo("wafers=1 dies=2 retests=1 failed=0 tests=1");
    assertThat(read.toString()).contains("only some have a known time");
  }

  @Test
  void aSummaryOfBinsBesideTheDatalogsIsLeftOutByName() throws IOException {
    csv("w1.csv", HEADER + "L,1,0,0,1,1\n");
    csv(
        "summary.csv",
        """
        Bin,Name,Count,Percent
        1,Good,1,50
        5,Open,1,50
        """);
    JsonNode read = Floor.inspect(folder);
    assertThat(Floor.counts(read)).isEqualTo("wafers=1 dies=1 retests=0 failed=0 tests=1");
    assertThat(read.toString()).contains("summary.csv");
  }

  @Test
  void aSmallRetestJoinsItsSublotAndItsBinRecords() throws IOException {
    Floor.dies(StdfBytes.step("", "01", 1000), IntStream.range(0, 60), "100 vdd")
        .hbr(2, 'P')
        .save(folder.resolve("a.stdf"));
    StdfBytes.step("", "01", 2000)
        .die(4, 0, 1, 3f)
        .pir(0)
        .ptr(0, 100, 3f, "vdd")
        .flagged(0x10, 2, 0)
        .save(folder.resolve("b.stdf"));

    assertThat(counts()).isEqualTo("wafers=1 dies=60 retests=2 failed=13 tests=1");
  }

  @Test
  void numbersMayStateTheVerdictAndTheStep() throws IOException {
    csv(
        "w.csv",
        """
        wafer,x,y,test_step,hard_bin,PASSFG,vdd
        1,0,0,1,5,0,1
        1,0,0,2,1,1,1
        1,1,0,1,2,1,1
        """);

    assertThat(counts()).isEqualTo("wafers=1 dies=2 retests=0 failed=1 tests=2");
  }

  @Test
  void aWaferThatHadOnlyTheSecondProgramHasItsStep() throws IOException {
    Floor.wafer("", 1000, "1", "100 a").save(folder.resolve("1a.stdf"));
    Floor.wafer("", 3000, "1", "500 b").save(folder.resolve("1b.stdf"));
    Floor.wafer("", 2000, "2", "500 b").save(folder.resolve("2b.stdf"));

    assertThat(counts()).isEqualTo("wafers=2 dies=120 retests=0 failed=30 tests=2");
  }

  @Test
  void chipsWhoseIdReadsZeroAreNotOneDie() throws IOException {
    StdfBytes file = StdfBytes.step("FT", "", 1000);
    for (int part = 0; part < 6; part++) {
      file.pir(0)
          .ptr(0, 1, part < 3 ? 0 : 1, "IDW")
          .ptr(0, 2, part < 3 ? 0 : part, "IDX")
          .ptr(0, 3, 0, "IDY")
          .ptr(0, 4, part, "vdd");
      file.prr(0, 0, part < 3 ? 5 : 1, StdfBytes.NO_COORDINATE, StdfBytes.NO_COORDINATE, "");
    }
    file.save(folder.resolve("ft.stdf"));

    assertThat(counts("--wafer-column IDW --x-column IDX --y-column IDY"))
        .endsWith(" dies=6 retests=0 failed=3 tests=1");
  }

  @Test
  void aWaferRecordWithoutAnIdIsPointedOut() throws IOException {
    Floor.wafer("CP1", 1000, "", "100 a").save(folder.resolve("1.stdf"));
    Floor.wafer("CP1", 2000, "", "100 a").save(folder.resolve("2.stdf"));

    assertThat(Floor.inspect(folder).toString())
        .contains("has no id, so it counts as a wafer of its own");
  }
}
