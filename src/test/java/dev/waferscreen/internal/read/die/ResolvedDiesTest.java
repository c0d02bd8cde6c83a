package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.Floor;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResolvedDiesTest {

  @TempDir Path folder;

  private Path in(String name) {
    return folder.resolve("in").resolve(name);
  }

  private Path csv(String name, String text) throws IOException {
    Files.createDirectories(in(""));
    return Files.writeString(in(name), text);
  }

  private static StdfBytes withoutWir(String sublot) {
    return Floor.dies(
        StdfBytes.step("CP1", sublot, 1000 + sublot.hashCode()), IntStream.range(0, 60), "100 vdd");
  }

  @Test
  void theSublotNamesAWaferThatHasNoRecord() throws IOException {
    withoutWir("01").die(0, 0, 1, 3f).save(in("a.stdf"));
    withoutWir("02").save(in("b.stdf"));

    assertThat(Floor.counts(Floor.inspect(in(""))))
        .isEqualTo("wafers=2 dies=120 retests=1 failed=29 tests=1");
  }

  private void twoWafersOfOneSublot(String sublot) throws IOException {
    withoutWir(sublot).save(in("L7_W01_x.stdf"));
    withoutWir(sublot).die(0, 9, 1, 3f).save(in("L7_W12_x.stdf"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "A"})
  void wafersThatNothingTellsApartAreRefused(String sublot) throws IOException {
    twoWafersOfOneSublot(sublot);

    assertThat(Cli.refused("inspect", in(""))).contains("one wafer or two", "--name-pattern");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "A"})
  void theNamesOfTheirFilesTellSuchWafersApart(String sublot) throws IOException {
    twoWafersOfOneSublot(sublot);
    Dataset<Row> dies = Floor.read(in(""), "name-pattern", "{lot}_W{wafer}*.stdf");

    assertThat(TestSpark.sorted(dies.groupBy("lot", "wafer").count()))
        .containsExactly("L7,1,60", "L7,12,61");
  }

  @Test
  void packagedPartsThatShareAPlaceStayAndTheSummarySaysWhy() throws IOException {
    StdfBytes file = StdfBytes.step("", "R0", 1);
    Random random = new Random(1);
    IntStream.range(0, 300)
        .forEach(
            part -> file.die(random.nextInt(15), random.nextInt(15), part % 10 == 0 ? 5 : 1, part));

    JsonNode read = Floor.inspect(file.save(in("ft.stdf")));

    assertThat(Floor.counts(read)).isEqualTo("wafers=0 dies=300 retests=0 failed=30 tests=1");
    assertThat(read.get("warnings").toString()).contains("have the place of an earlier one");
  }

  @Test
  void placeholderCoordinatesAreNoPlace() throws IOException {
    StdfBytes file = StdfBytes.lot("L").wir("1");
    IntStream.range(0, 20).forEach(part -> file.die(0, 0, 1, part));
    file.wrr("1").save(in("a.stdf"));
    csv(
        "b.csv",
        """
        lot,wafer,x,y,hard_bin,vdd
        L,2,-32768,-32768,1,1
        L,2,-32768,-32768,1,2
        L,2,3,4,1,3
        """);

    assertThat(TestSpark.sorted(Floor.read(in("")).groupBy("wafer", "x").count()))
        .containsExactly("1,null,20", "2,3,1", "2,null,2");
    assertThat(Cli.ok("inspect", in(""))).contains("stand at");
  }

  @Test
  void stepsJoinAndARetestReplacesOnlyItsOwn() throws IOException {
    Floor.wafer("CP1", 1000, "1", "100 vdd").save(in("a.stdf"));
    Floor.dies(StdfBytes.step("CP2", "", 2000).wir("1"), IntStream.of(1, 2), "500 hot")
        .wrr("1")
        .save(in("b.stdf"));
    StdfBytes.step("CP1_RT", "", 3000).wir("1").die(1, 0, 7, 50f).wrr("1").save(in("c.stdf"));

    Dataset<Row> dies = Floor.read(in("")).where("y = 0 and x in (1, 2, 3)");

    assertThat(TestSpark.sorted(dies, "x", "100_vdd", "500_hot", "hard_bin", "`hard_bin@CP2`"))
        .containsExactly("1,50.0,11.0,7,1", "2,12.0,12.0,1,1", "3,13.0,null,1,null");
  }
}
