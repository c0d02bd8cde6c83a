package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictsTest {
  @TempDir Path folder;

  /** Each part is its flags and its bin, and bins may have a record such as 2P. */
  @ParameterizedTest
  @CsvSource({
    "0:1 8:1 8:65535 12:65535 4:1 20:0, '', pass fail fail fail none none",
    "0:1 0:2 0:3 8:5, '', pass pass pass fail",
    "0:1 0:2 0:3, 2P 3F, pass pass fail",
    "0:1 0:2 4:1, '', pass fail none",
    "16:1 16:2 16:3 16:0, 2P, pass pass fail none"
  })
  void flagsAndBinRecordsDecide(String parts, String records, String verdicts) throws IOException {
    StdfBytes file = StdfBytes.lot("L").wir("1");
    List<String> all = List.of(parts.split("[ :]"));
    for (int i = 0; i < all.size(); i += 2) {
      file.pir(0)
          .ptr(0, 1, 1f)
          .flagged(Integer.parseInt(all.get(i)), Integer.parseInt(all.get(i + 1)), i);
    }
    Stream.of(StringUtils.split(records))
        .forEach(bin -> file.hbr(bin.charAt(0) - '0', bin.charAt(1)));

    Dataset<Row> dies = Floor.read(file.wrr("1").save(folder.resolve("w.stdf")));

    assertThat(dies.orderBy("x").select("tester_verdict").as(Encoders.STRING()).collectAsList())
        .containsExactly(verdicts.split(" "));
  }

  @Test
  void aTableSaysItByAColumnOrTheUserByAnOption() throws IOException {
    Path bins = Files.writeString(folder.resolve("a.csv"), "hard_bin,t\n1,1\n2,1\n5,1\n");
    Path flags =
        Files.writeString(folder.resolve("b.csv"), "hard_bin,PF,t\n1,F,1\n2,P,1\n5,F,1\n3,P,2\n");

    assertThat(
            Stream.of(
                Floor.inspect(bins),
                Floor.inspect(bins, "--pass-bins 1,2,5"),
                Floor.inspect(flags)))
        .extracting(read -> read.get("passed").asInt())
        .containsExactly(1, 3, 2);
  }

  @Test
  void resultsThatAllCarryAnAlarmAreNamedAsTheCause() throws IOException {
    StdfBytes file = StdfBytes.lot("L");
    IntStream.range(0, 8)
        .forEach(
            x ->
                file.pir(0)
                    .record(
                        15,
                        10,
                        1,
                        StdfBytes.u1(1),
                        StdfBytes.u1(0),
                        StdfBytes.u1(1),
                        StdfBytes.u1(0),
                        1f)
                    .prr(0, 0, 1 + x % 2, x, 0, ""));

    assertThat(
            Cli.refused("fit", file.save(folder.resolve("w.stdf")), "--out", folder.resolve("out")))
        .contains("8 of 8 results", "alarm", "none of the 8 dies has a valid result");
  }
}
