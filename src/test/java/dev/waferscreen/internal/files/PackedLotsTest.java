package dev.waferscreen.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Archives;
import dev.waferscreen.testing.Archives.Entry;
import dev.waferscreen.testing.StdfBytes;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Archives, ATDF and odd names, from files to a table. */
class PackedLotsTest {
  @TempDir Path folder;

  private static List<String> dies(Object input, String... columns) {
    return TestSpark.sorted(Lots.read(TestSpark.session(), input.toString()), columns);
  }

  private static byte[] wafer(String id, float value) {
    return new StdfBytes(ByteOrder.LITTLE_ENDIAN)
        .mir("L", 1)
        .wir(id)
        .die(3, 4, 1, value)
        .wrr(id)
        .mrr()
        .bytes();
  }

  @Test
  void readsEveryWaferOfAFolderOfArchives() throws IOException {
    Files.write(
        folder.resolve("a.zip"),
        Archives.of(
            "zip",
            new Entry("w1.stdf", wafer("1", 1)),
            new Entry("w1.sum", "Yield 90%"),
            new Entry("w2.stdf", wafer("2", 2))));
    Files.write(folder.resolve("w3_10:30.stdf.xz"), Archives.packed("xz", wafer("3", 3)));
    String atdf =
"""
FAR:A|4|2
MIR:L
WIR:1|||4
PIR:1|0
PRR:1|0||0|F|5||3|4
MRR:
""";
    String csv =
"""
lot,wafer,x,y,hard_bin,vdd
L,5,3,4,1,0.5
""";
    Files.write(
        folder.resolve("b.tar.gz"),
        Archives.of("tar.gz", new Entry("w4.atd", atdf), new Entry("w5.csv", csv)));

    assertThat(dies(folder, "lot", "wafer", "x", "hard_bin"))
        .containsExactly("L,1,3,1", "L,2,3,1", "L,3,3,1", "L,4,3,5", "L,5,3,1");
  }

  @Test
  void refusesAMemberWhoseChecksumIsWrong() throws IOException {
    for (Entry entry :
        List.of(
            new Entry("w.stdf", wafer("W7", 1)),
            new Entry("w.csv", "wafer,a\n" + "W7,1\n".repeat(400_000)))) {
      String zip = new String(Archives.of("stored.zip", entry), StandardCharsets.ISO_8859_1);
      Path file =
          Files.writeString(
              folder.resolve("lot.zip"), zip.replaceFirst("W7", "W8"), StandardCharsets.ISO_8859_1);

      assertThatThrownBy(() -> dies(file, "wafer"))
          .hasMessage(
              "Cannot read %s!%s: its checksum is wrong, so the zip is damaged.",
              file, entry.name());
    }
  }

  @Test
  void readsParquetWithAColonInItsName() throws IOException {
    Path written = folder.resolve("_written");
    TestSpark.table("a float", RowFactory.create(1f))
        .coalesce(1)
        .write()
        .parquet(written.toString());
    Path file = folder.resolve("lot_10:30.parquet");
    try (Stream<Path> files = Files.list(written)) {
      Files.move(
          files.filter(name -> name.toString().endsWith(".parquet")).findFirst().orElseThrow(),
          file);
    }

    for (Object input : List.of(file, folder, folder + "/*.parquet")) {
      assertThat(dies(input, "a")).containsExactly("1.0");
    }
  }

  @Test
  void readsUnixCompressZstdAndSevenZip() throws IOException {
    Files.write(folder.resolve("w1.std.Z"), Archives.packed("Z", wafer("1", 1)));
    Files.write(folder.resolve("w2.stdf.zst"), Archives.packed("zst", wafer("2", 2)));
    Files.write(folder.resolve("w3.tar.Z"), Archives.of("tar.Z", new Entry("w3", wafer("3", 3))));
    Files.write(
        folder.resolve("more.7z"),
        Archives.of(
            "7z",
            IntStream.rangeClosed(4, 9)
                .mapToObj(n -> new Entry("lot/w" + n + ".stdf", wafer(Integer.toString(n), n)))
                .toArray(Entry[]::new)));

    assertThat(dies(folder, "wafer", "`100_vdd`"))
        .isEqualTo(IntStream.rangeClosed(1, 9).mapToObj(n -> n + "," + n + ".0").toList());
  }

  @Test
  void refusesACutZstd() throws IOException {
    byte[] table = ("wafer,a\n" + "W7,1\n".repeat(100_000)).getBytes(StandardCharsets.UTF_8);
    byte[] zstd = Archives.packed("zst", table);
    Path cut = Files.write(folder.resolve("a.csv.zst"), Arrays.copyOf(zstd, zstd.length - 5));

    assertThatThrownBy(() -> dies(cut, "wafer")).hasMessageContaining("cut short");
  }

  @Test
  void refusesADamagedSevenZip() throws IOException {
    byte[] archive = Archives.of("7z", new Entry("w.stdf", wafer("1", 1)));
    archive[50] ^= 1;
    Path damaged = Files.write(folder.resolve("b.7z"), archive);

    assertThatThrownBy(() -> dies(damaged, "wafer")).hasMessageContaining("the 7z is damaged");
  }
}
