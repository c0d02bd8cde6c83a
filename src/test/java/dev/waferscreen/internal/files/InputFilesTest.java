package dev.waferscreen.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.testing.Archives;
import dev.waferscreen.testing.Archives.Entry;
import dev.waferscreen.testing.StdfBytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding files and members, without Spark. */
class InputFilesTest {
  private static final Configuration HADOOP = new Configuration();
  private static final String CSV = "x,y,vdd\n1,2,3.5\n";
  private static final String ATDF = "FAR:A|4|2|S\nMRR:\n";

  /** Longer than the 100 bytes that a tar's own header has for a name. */
  private static final String LONG_PATH = "d".repeat(120) + "/w3.atd";

  @TempDir Path folder;
  private final Warnings warnings = new Warnings();

  private static byte[] stdf(int wafer) {
    return StdfBytes.lot("L" + wafer).die(wafer, 0, 1, 1f).mrr().bytes();
  }

  private List<InputFile> list(Object input) throws IOException {
    return InputFiles.list(List.of(input.toString()), HADOOP, warnings);
  }

  private List<String> names(Object input) throws IOException {
    return list(input).stream().map(file -> file.name().replace(folder + "/", "")).toList();
  }

  private Path write(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private static byte[] content(InputFile file) {
    try (InputStream in = file.open(HADOOP)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  static List<String> archiveKinds() {
    return List.of("zip", "stored.zip", "zip.gz", "tar", "tar.gz", "tar.bz2", "tar.xz");
  }

  /** Four members with data, among others that hold none or are hidden. */
  private Path mixedArchive(String kind) throws IOException {
    return write(
        "lot." + kind,
        Archives.of(
            kind,
            new Entry("w10.stdf.xz", Archives.packed("xz", stdf(10))),
            new Entry("w1.sum", "Yield 90%\n"),
            new Entry("./w2", stdf(2)),
            new Entry("__MACOSX/._w2", "fork"),
            new Entry(LONG_PATH, ATDF),
            new Entry("t.parquet", "PAR1"),
            new Entry("book.xlsx", "PK"),
            new Entry("out/.waferscreen", "result\n"),
            new Entry("out/cics.csv", CSV),
            new Entry("w4.csv", CSV)));
  }

  @ParameterizedTest
  @MethodSource("archiveKinds")
  void givesEachDataMemberOfAnArchiveThatIsFoundOrNamed(String kind) throws IOException {
    Path archive = mixedArchive(kind);

    for (Path input : List.of(folder, archive)) {
      assertThat(list(input))
          .extracting(InputFile::name, InputFile::fileName, InputFile::stem, InputFile::format)
          .containsExactly(
              tuple(archive + "!" + LONG_PATH, "w3.atd", "w3", InputFile.Format.STDF),
              tuple(archive + "!w2", "w2", "w2", InputFile.Format.STDF),
              tuple(archive + "!w4.csv", "w4.csv", "w4", InputFile.Format.CSV),
              tuple(archive + "!w10.stdf.xz", "w10.stdf.xz", "w10", InputFile.Format.STDF));
    }
  }

  @ParameterizedTest
  @MethodSource("archiveKinds")
  void opensAMemberWhetherItIsPackedOrNot(String kind) throws IOException {
    mixedArchive(kind);

    List<InputFile> files = list(folder);

    assertThat(content(files.get(1))).as("w2").isEqualTo(stdf(2));
    assertThat(content(files.get(3))).as("w10.stdf.xz").isEqualTo(stdf(10));
  }

  @ParameterizedTest
  @MethodSource("archiveKinds")
  void namesTheMembersThatAreLeftOutButNoHiddenOneAndNoResult(String kind) throws IOException {
    mixedArchive(kind);

    list(folder);

    assertThat(warnings.list())
        .singleElement()
        .asString()
        .contains("!w1.sum", "!t.parquet", "!book.xlsx")
        .doesNotContain("MACOSX", "cics");
  }

  @Test
  void theOnlyMemberOfANamedArchiveIsCsvUnderAnyName() throws IOException {
    Path zip = write("lot.zip", Archives.of("zip", new Entry("datalog.txt", CSV)));

    assertThat(names(zip)).containsExactly("lot.zip!datalog.txt");
  }

  @Test
  void aTextMemberOfAnArchiveInAFolderIsNotRead() throws IOException {
    write("lot.zip", Archives.of("zip", new Entry("datalog.txt", CSV)));

    assertThatThrownBy(() -> list(folder))
        .hasMessageContainingAll("Cannot find", "lot.zip!datalog.txt");
  }

  @Test
  void theOnlyMemberOfACsvZipIsCsvUnderAnyName() throws IOException {
    write("lot.csv.zip", Archives.of("zip", new Entry("datalog.txt", CSV)));

    assertThat(names(folder)).containsExactly("lot.csv.zip!datalog.txt");
  }

  @Test
  void tellsMembersOfOneNameApart() throws IOException {
    write("a.tar", Archives.of("tar", new Entry("w.stdf", stdf(1)), new Entry("w.stdf", stdf(2))));

    assertThat(names(folder)).containsExactly("a.tar!w.stdf", "a.tar!w.stdf#2");
    assertThat(content(list(folder).get(1))).isEqualTo(stdf(2));
  }

  private static byte[] threeDeep() throws IOException {
    byte[] bytes = stdf(1);
    for (String kind : List.of("zip", "tar.gz", "zip")) {
      bytes = Archives.of(kind, new Entry("in", bytes));
    }
    return bytes;
  }

  @Test
  void opensArchivesThreeDeep() throws IOException {
    assertThat(content(list(write("three", threeDeep())).get(0))).isEqualTo(stdf(1));
  }

  @Test
  void refusesArchivesFourDeep() throws IOException {
    Path four = write("four", Archives.of("tar", new Entry("in", threeDeep())));

    assertThatThrownBy(() -> list(four)).hasMessageContainingAll(four.toString(), "3 deep");
  }

  @Test
  void refusesAFileThatIsPackedThreeTimes() throws IOException {
    byte[] twice = Archives.packed("xz", Archives.packed("gz", threeDeep()));
    Path file = write("p", Archives.packed("gz", twice));

    assertThatThrownBy(() -> list(file)).hasMessageContaining("more than 2 times");
  }

  @Test
  void unpacksATarOfManyMembersOnce() throws IOException {
    Path tar =
        write(
            "lot.tgz",
            Archives.of(
                "tar.gz",
                IntStream.range(0, 12)
                    .mapToObj(i -> new Entry("w" + i, stdf(i)))
                    .toArray(Entry[]::new)));
    List<InputFile> files = list(tar);
    Files.delete(tar);

    IntStream.range(0, 12)
        .parallel()
        .forEach(i -> assertThat(content(files.get(i))).isEqualTo(stdf(i)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2", "xz"})
  void readsPackedStreamsThatFollowEachOtherAndEndInZeros(String kind) throws IOException {
    byte[] two = ArrayUtils.addAll(Archives.packed(kind, stdf(1)), Archives.packed(kind, stdf(2)));

    assertThat(content(list(write("w", Arrays.copyOf(two, two.length + 400))).get(0)))
        .isEqualTo(ArrayUtils.addAll(stdf(1), stdf(2)));
  }

  @Test
  void boundsTheDictionaryOfXz() throws IOException {
    byte[] xz = Archives.packed("xz", stdf(1));
    // The block's header starts at 12, has the dictionary's size at 16, and ends with its CRC.
    xz[16] = 36;
    CRC32 crc = new CRC32();
    crc.update(xz, 12, 8);
    IntStream.range(0, 4).forEach(i -> xz[20 + i] = (byte) (crc.getValue() >> (8 * i)));

    assertThatThrownBy(() -> content(list(write("w.stdf.xz", xz)).get(0)))
        .hasMessageContainingAll("w.stdf.xz", "100 MiB");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "stored.zip", "tar", "tar.gz", "tar.bz2", "tar.xz"})
  void refusesAnArchiveThatIsCutAnywhere(String kind) throws IOException {
    byte[] whole =
        Archives.of(
            kind,
            new Entry("w1.stdf", stdf(1)),
            new Entry("w2.zip", Archives.of("zip", new Entry("w2", stdf(2)))));
    boolean plainTar = kind.equals("tar");

    for (int length = 0;
        length < whole.length - (plainTar ? 512 : 0);
        length += plainTar ? 32 : 1) {
      Path cut = write("lot." + kind, Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> list(folder), "cut at %d", length)
          .isInstanceOf(InputException.class)
          .hasMessageStartingWith("Cannot read " + cut);
    }
  }

  @Test
  void refusesATarWhoseHeaderIsZeros() throws IOException {
    byte[] tar = Archives.of("tar", new Entry("w1", stdf(1)), new Entry("w2", stdf(2)));
    Arrays.fill(tar, 1024, 1536, (byte) 0);

    assertThatThrownBy(() -> list(write("lot.tar", tar)))
        .hasMessageContaining("the tar is damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "stored.zip", "tar", "tar.gz", "tar.bz2", "tar.xz"})
  void anyDamageEndsInDataOrInAMessageWithTheFile(String kind) throws IOException {
    byte[] whole =
        Archives.of(
            kind,
            new Entry("w1.stdf", stdf(1)),
            new Entry("w1.sum", "ok"),
            new Entry("w2.stdf.gz", Archives.packed("gz", stdf(2))));
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      byte[] bytes = whole.clone();
      for (int hits = random.nextInt(1, 4); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Path file = write("lot." + kind, bytes);
      try {
        List<byte[]> read = list(file).stream().map(InputFilesTest::content).toList();
        // A plain tar has no checksum of its members.
        if (!kind.equals("tar")) {
          assertThat(read).as("trial %d", trial).containsExactlyInAnyOrder(stdf(1), stdf(2));
        }
      } catch (InputException e) {
        assertThat(e).hasMessageContaining(file.toString());
        refused++;
      }
    }

    assertThat(refused).isGreaterThan(120);
  }

  @Test
  void findsNamesWithAColon() throws IOException {
    Path file = write("lot_10:30.stdf", stdf(1));
    Files.write(Files.createDirectory(folder.resolve("at_9:00")).resolve("b[1].std"), stdf(2));

    assertThat(names(file)).containsExactly("lot_10:30.stdf");
    assertThat(names(folder + "/*.stdf")).containsExactly("lot_10:30.stdf");
    assertThat(names(folder + "/lot_10:?0.{stdf,std}")).containsExactly("lot_10:30.stdf");
    assertThat(names(folder + "/*/b\\[1\\].std")).containsExactly("at_9:00/b[1].std");
    assertThat(names(folder + "/{at_9:00/*,lot*}")).hasSize(2).isEqualTo(names(folder));
  }

  @Test
  void refusesAMalformedGlob() {
    assertThatThrownBy(() -> list(folder + "/[a")).hasMessageStartingWith("Cannot find the input");
  }

  @Test
  void ignoresALinkToItsOwnFolderAndAHiddenLinkThatLeadsNowhere() throws IOException {
    write("w1.stdf", stdf(1));
    Files.createSymbolicLink(folder.resolve("again"), folder);
    Files.createSymbolicLink(folder.resolve(".#lock"), Path.of("nobody"));

    assertThat(list(folder)).hasSize(1);
  }

  @Test
  void refusesALinkThatLeadsNowhereIfItIsAskedFor() throws IOException {
    write("w1.stdf", stdf(1));

    Path link = Files.createSymbolicLink(folder.resolve("w2.stdf"), Path.of("gone"));

    for (String input : List.of(folder.toString(), folder + "/*.stdf", link.toString())) {
      assertThatThrownBy(() -> list(input)).hasMessageContaining(link + ": it is a link to gone");
    }
    assertThat(list(folder + "/w1*")).hasSize(1);
  }
}
