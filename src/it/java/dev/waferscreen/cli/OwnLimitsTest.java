package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A die is held to the tester's limits of its own wafer and step, where those differ. */
class OwnLimitsTest {
  @TempDir Path folder;

  /** A wafer of 400 dies whose vdd reads 0.9 to 1.1 V, but 1.125 V at x 0, y 0. */
  private static StdfBytes wafer(StdfBytes file, String name, float high) {
    file.wir(name);
    for (int die = 0; die < 400; die++) {
      float vdd = die == 0 ? 1.125f : 0.9f + 0.2f * (die * 37 % 400) / 400;
      file.pir(0)
          .ptr(0, 1, vdd, StdfBytes.described("vdd", 0, 0.5f, high, "V"))
          .prr(0, 0, 1, die % 20, die / 20, "");
    }
    return file.wrr(name);
  }

  private Path file(String name, float high) throws IOException {
    return wafer(StdfBytes.lot("L"), name, high).save(folder.resolve(name + ".stdf"));
  }

  /** The high limit is 1.15 V on wafer 1 and 1.12 V on wafer 2, so only 2 has a die above it. */
  private void assertEachWaferKeepsItsLimit(Object... inputs) {
    Path out = folder.resolve("out");
    Cli.ok("screen --rules pat", Cli.words(inputs), "--out", out);

    Row flagged =
        Cli.predictions(out).where("prediction = 1").selectExpr("string(wafer)", "reasons").first();
    assertThat(flagged.getString(0)).isEqualTo("2");
    assertThat(flagged.getString(1)).matches("pat: \\w+ is 1.125 V, outside the tester's limits");
    Dataset<Row> limits = TestSpark.session().read().parquet(out + "/limits");
    assertThat(TestSpark.sorted(limits, "round(high, 2)")).containsExactly("1.12", "1.15");
  }

  @Test
  void wafersKeepTheLimitsOfTheirOwnFiles() throws IOException {
    assertEachWaferKeepsItsLimit(file("1", 1.15f), file("2", 1.12f));
  }

  @Test
  void wafersOfOneFileKeepTheirOwnLimits() throws IOException {
    assertEachWaferKeepsItsLimit(
        wafer(wafer(StdfBytes.lot("L"), "1", 1.15f), "2", 1.12f).save(folder.resolve("both.stdf")));
  }

  @Test
  void wafersThatWereImportedOneByOneKeepTheirOwnLimits() throws IOException {
    Cli.ok("import", file("2", 1.12f), "--out", folder.resolve("table"));
    Cli.ok("import", file("1", 1.15f), "--out", folder.resolve("table"));

    assertEachWaferKeepsItsLimit(folder.resolve("table"));
  }

  @Test
  void wafersKeepTheLimitsOfTheirOwnDatalogs() throws IOException {
    for (int wafer = 1; wafer <= 2; wafer++) {
      StringBuilder rows =
          new StringBuilder("wafer,x,y,vdd\nUnit,,,V\nUSL,,," + (wafer == 1 ? 1.15 : 1.12) + "\n");
      for (int die = 0; die < 400; die++) {
        rows.append(
            Numbers.format(
                "%d,%d,%d,%.4f\n",
                wafer, die % 20, die / 20, die == 0 ? 1.125 : 0.9 + die * 37 % 400 / 2000.0));
      }
      Files.writeString(folder.resolve(wafer + ".csv"), rows);
    }

    assertEachWaferKeepsItsLimit(folder.resolve("1.csv"), folder.resolve("2.csv"));
  }

  @Test
  void eachStepOfAWaferKeepsItsOwnLimits() throws IOException {
    Path cold = wafer(StdfBytes.step("CP1", "", 1), "1", 1.15f).save(folder.resolve("cold.stdf"));
    Path hot = wafer(StdfBytes.step("CP2", "", 2), "1", 1.12f).save(folder.resolve("hot.stdf"));

    Cli.summary(folder.resolve("out"), "screen --rules pat", cold, hot);

    assertThat(
            TestSpark.sorted(
                Cli.predictions(folder.resolve("out")).where("prediction = 1"), "reasons"))
        .containsExactly("pat: 1_vdd@CP2 is 1.125 V, outside the tester's limits");
  }
}
