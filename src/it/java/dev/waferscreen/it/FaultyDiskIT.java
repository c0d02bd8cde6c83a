package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.core.InputException;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.FaultyDisk;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The commands, with Spark's own writing, on a disk that fails at each change in turn. */
class FaultyDiskIT {
  @TempDir Path root;

  @BeforeAll
  static void mount() {
    FaultyDisk.in(TestSpark.session().sparkContext().hadoopConfiguration());
  }

  @AfterEach
  void mend() {
    FaultyDisk.mend();
  }

  private static Cli write(List<Object> command, Path out) {
    return Cli.run(
        Stream.concat(command.stream(), Stream.of("--out", FaultyDisk.uri(out))).toArray());
  }

  private static List<String> dies(Path folder) {
    return TestSpark.sorted(
        Lots.read(TestSpark.session(), Map.of("repeats", "dies"), FaultyDisk.uri(folder)));
  }

  private void failAtEachOperation(FaultyDisk.Fault fault, List<Object> first, List<Object> second)
      throws IOException {
    Path start = root.resolve("start");
    Path clean = root.resolve("clean");
    assertThat(write(first, start).code()).isZero();
    FileUtils.copyDirectory(start.toFile(), clean.toFile());
    assertThat(write(second, clean).code()).isZero();
    List<String> old = dies(start);
    List<String> fresh = dies(clean);
    assertThat(fresh).isNotEqualTo(old);
    int refused = 0;
    // FolderChangeTest fills the disk at every operation. Here it is about the message.
    for (int operation = 0; ; operation += fault == FaultyDisk.Fault.FULL ? 4 : 1) {
      Path out = root.resolve("at" + operation);
      FileUtils.copyDirectory(start.toFile(), out.toFile());
      FaultyDisk.plan(fault, operation);
      Cli failed = write(second, out);
      if (!FaultyDisk.mend()) {
        break;
      }
      if (fault == FaultyDisk.Fault.FULL) {
        assertThat(failed.err()).as("operation %d", operation).contains("the disk is full");
      }
      try {
        assertThat(dies(out))
            .as("operation %d", operation)
            .isIn(failed.code() == 0 ? fresh : old, fresh);
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageContaining("is not finished");
        refused++;
      }
      Cli again = write(second, out);
      assertThat(again.code()).as("operation %d: %s", operation, again.err()).isZero();
      assertThat(dies(out)).as("operation %d", operation).isEqualTo(fresh);
      assertThat(out.toFile().list()).hasSameSizeAs(clean.toFile().list());
    }
    assertThat(refused).isPositive();
  }

  private Path wafer(String lot, int wafer) throws IOException {
    return StdfBytes.lot(lot)
        .wir("" + wafer)
        .die(0, 0, 1, wafer)
        .wrr("" + wafer)
        .save(root.resolve(lot + wafer + ".stdf"));
  }

  @ParameterizedTest
  @EnumSource(names = {"FULL", "DEATH"})
  void anImportLosesNoWafer(FaultyDisk.Fault fault) throws IOException {
    failAtEachOperation(fault, List.of("import", wafer("L", 1)), List.of("import", wafer("L", 2)));
  }

  @Test
  void anOverwriteLeavesTheOldOrTheNew() throws IOException {
    String simulate = "simulate --dies 20 --tests 8 --overwrite --seed ";
    failAtEachOperation(FaultyDisk.Fault.DEATH, List.of(simulate + 1), List.of(simulate + 2));
  }

  @Test
  void lotsThatDifferInCaseKeepTheirNames() throws IOException {
    Path table = root.resolve("table");
    write(List.of("import", wafer("AB1", 1), wafer("Ab1", 2)), table);
    write(List.of("import", wafer("ab1", 3)), table);

    assertThat(
            TestSpark.sorted(
                TestSpark.session().read().parquet(table.toString()).select("lot", "wafer")))
        .containsExactly("AB1,1", "Ab1,2", "ab1,3");
    assertThat(dies(table)).hasSize(3);
  }
}
