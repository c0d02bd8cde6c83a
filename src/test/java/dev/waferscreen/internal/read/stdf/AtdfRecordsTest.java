package dev.waferscreen.internal.read.stdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.testing.StdfBytes;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ATDF as the STDF reader sees it, and what damage of either form loses. */
class AtdfRecordsTest {
  private static final String LOT =
      """
      FAR:A|4|2|U
      MIR:L1|dev|job|node|J971|8:14:59 23-JUL-1992|0:01:40 1-jan-1970|op|P|1|2B|CP1|N
      PMR:3||ch|phy|D3
      WCR:D|R|U|5|.3|.25|1|23|19
      WIR:1|0:03:20 1-JAN-1970||W1
      PIR:1|2
      PTR:7|1|2|12|P||vth|||mV|-1|20
      MPR:9|1|2|1,A,1|1,2,3|F|H|leak||LH|uA||5||||3,4,5
      DTR:a note
      PRR:1|2|13|2|F|5|17|-2|7|C|Y|644
      WRR:1||1|W01
      TSR:||7|vth|P|413|92|3
      HBR:||1|1346|P|PASSED
      SBR:1|2|74|14|F|SHORT
      MRR:12:17:12 23-JUL-1992
      """;

  private static StdfRecords records(byte[] bytes) {
    return new StdfRecords(new UnpackedStream(new ByteArrayInputStream(bytes), "/lot"));
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** Reads all records, and gives the fields of those of a type: 1, 2, 4, real or text. */
  private static List<String> fields(byte[] file, int type, String kinds) {
    StdfRecords in = records(file);
    List<String> found = new ArrayList<>();
    while (in.next()) {
      List<String> fields = new ArrayList<>();
      for (int i = 0; in.type() == type && i < kinds.length() && in.hasMore(); i++) {
        fields.add(
            switch (kinds.charAt(i)) {
              case '1' -> Integer.toString(in.u1(0));
              case 'c' -> Character.toString(in.u1(0));
              case '2' -> Short.toString((short) in.u2(0));
              case '4' -> Long.toString(in.u4());
              case 'r' -> Float.toString(in.r4());
              default -> in.text();
            });
      }
      if (in.type() == type) {
        found.add(String.join("|", fields));
      }
    }
    return found;
  }

  private static List<String> results(String flag, String... lines) {
    return fields(
        utf8("FAR:A|4|2" + flag + "\n" + String.join("\n", lines) + "\nMRR:"),
        0x0F0A,
        "41111rtt1111rrt");
  }

  private static StdfDamage damage(byte[] file) {
    return (StdfDamage) catchThrowable(() -> fields(file, -1, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "0x010A, 441ccc2cttttttttttt, 711879299|100|1|P|N| |-1| |L1|dev|node|J971|job||2B|op|||CP1",
    "0x013C, 22ttt11, 3|0|ch|phy|D3|1|1",
    "0x021E, rrr1c22cc, 5.0|0.3|0.25|1|D|23|19|R|U",
    "0x020A, 114t, 1|255|200|W1",
    "0x0F0A, 41111rtt1111rrt, 7|1|2|0|0|0.012|vth||14|3|3|3|-0.001|0.02|V",
    "0x0F0F, 411112211rrrtt1111rrrr222t,"
        + " 9|1|2|128|200|3|3|161|1|1.0E-6|2.0E-6|3.0E-6|leak||78|6|6|6|0.0|5.0E-6|0.0|0.0|3|4|5|A",
    "0x0514, 111222224t, 1|2|14|2|5|17|-2|7|644|13",
    "0x0214, 11444444t, 1|255|0|1|4294967295|4294967295|4294967295|4294967295|W01",
    "0x0A1E, 11c4444t, 255|255|P|7|413|92|3|vth",
    "0x0128, 1124ct, 255|255|1|1346|P|PASSED",
    "0x0132, 1124ct, 1|2|74|14|F|SHORT"
  })
  void putsEachFieldWhereStdfHasIt(int type, String kinds, String expected) {
    assertThat(fields(utf8(LOT), type, kinds)).containsExactly(expected);
  }

  @Test
  void readsAnySeparatorLineEndEncodingAndWrapping() {
    String lot = LOT.replace("mV", "\u00b5V");
    for (byte[] file :
        List.of(
            utf8(lot.replace('|', '~')),
            utf8("\ufeff" + lot.replace("\n", "\r\n") + "\u001a"),
            utf8(lot.replace("\n", "\r") + "\0".repeat(2_000_000)),
            utf8("\n" + lot.replace("|12|", "|1\n 2\n |").replace("PIR", "\nPIR").strip()),
            lot.getBytes(StandardCharsets.UTF_16),
            lot.getBytes(StandardCharsets.ISO_8859_1))) {
      assertThat(fields(file, 0x0F0A, "41111rt")).containsExactly("7|1|2|0|0|1.2E-5|vth");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "|U, mV, 0.002, V",
    "|U, %, 0.02, ''",
    "|U, KHz, 2000.0, Hz",
    "|U, m, 2.0, m",
    "|U, ppm, 2.0, ppm",
    "|S, mV, 2.0, mV",
    "'', mV, 2.0, mV"
  })
  void takesPrefixesOffUnscaledDataOnly(String flag, String units, String value, String base) {
    List<String> read = results(flag, "PTR:1|1|1|2|P||a|||" + units + "|2", "PTR:1|1|1|2|P");

    assertThat(read.get(0)).startsWith("1|1|1|0|0|" + value + "|").endsWith(value + "|0.0|" + base);
    assertThat(read.get(1)).isEqualTo("1|1|1|0|0|" + value + "||");
  }

  @Test
  void keepsTheUnitsOfEachTestUnderOneNumberAndOverridesThemOnce() {
    assertThat(
            results(
                "|U",
                "PTR:1|1|1|1|P||a|||mV",
                "PTR:1|1|1|1|P||b|||KV",
                "PTR:1|1|1|1|P||a|||V",
                "PTR:1|1|1|1|P||a",
                "PTR:1|1|1|1|P||b",
                "PTR:1|1|1|1|P||a||| "))
        .map(fields -> fields.split("\\|", -1)[5])
        .containsExactly("0.001", "1000.0", "1.0", "0.001", "1000.0", "1.0");
  }

  @ParameterizedTest
  @CsvSource({
    "1|F|AOH, 129|12",
    "1|A, 0|32",
    "1, 64|0",
    "|P, 2|0",
    "1|P|NTUX, 60|0",
    "1|p|sdl, 0|19"
  })
  void turnsLettersIntoFlags(String fields, String flags) {
    assertThat(results("", "PTR:1|1|1|" + fields).get(0)).startsWith("1|1|1|" + flags + "|");
  }

  @ParameterizedTest
  @CsvSource({
    "|12|, |1x|, 7",
    "|F|5|, |Q|5|, 10",
    "DTR:, what, 9",
    "0:03:20, 25:03:20, 5",
    "|-2|, |70000|, 10",
    "A|4|, A|3|, 1"
  })
  void namesTheLineOfAMistake(String right, String wrong, int line) {
    StdfDamage damage = damage(utf8(LOT.replace(right, wrong).replace("\n", "\r\n")));

    assertThat(damage).hasMessageStartingWith("at line " + line + ", ");
    assertThat(damage.losesOnlyTheEnd()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"P|1, 0", "|1, 16", "F|5||||I, 9", "P|1|||||Y, 4", "P|1|||||49485, 0"})
  void turnsAPartsCodesIntoFlags(String fields, int flags) {
    assertThat(fields(utf8("FAR:A|4|2\nPRR:1|0|||" + fields + "\nMRR:"), 0x0514, "111"))
        .containsExactly("1|0|" + flags);
  }

  @Test
  void neverGivesARecordThatIsCut() {
    for (int length = 12; length < LOT.indexOf("MRR:") + 4; length++) {
      StdfRecords in = records(utf8(LOT.substring(0, length)));
      List<Integer> types = new ArrayList<>();
      Throwable failure =
          catchThrowable(
              () -> {
                while (in.next()) {
                  types.add(in.type());
                }
              });

      assertThat(failure).hasMessageMatching("at line \\d+, .*cut short");
      assertThat(((StdfDamage) failure).losesOnlyTheEnd()).isTrue();
      assertThat(types.contains(0x0514)).isEqualTo(length >= LOT.indexOf("WRR"));
    }
  }

  @Test
  void tellsACutFromDamageWithDataBehindIt() {
    byte[] lot = new StdfBytes(ByteOrder.BIG_ENDIAN).mir("L", 1).die(0, 0, 1, 1f).mrr().bytes();
    byte[] cut = Arrays.copyOf(lot, lot.length - 12);
    byte[] zeros = Arrays.copyOf(cut, 900);
    byte[] padded = ArrayUtils.addAll(lot, utf8("\r\n\u001a\0\0\0"));
    byte[] tooLong = lot.clone();
    tooLong[6] = 9;

    assertThat(fields(ArrayUtils.addAll(padded, padded), 0x0514, "")).hasSize(2);
    assertThat(List.of(cut, zeros, ArrayUtils.addAll(lot, (byte) 2)))
        .allMatch(file -> damage(file).losesOnlyTheEnd());
    assertThat(List.of(ArrayUtils.addAll(zeros, lot), ArrayUtils.addAll(lot, utf8("ok")), tooLong))
        .noneMatch(file -> damage(file).losesOnlyTheEnd());
  }

  @Test
  void anyDamageEndsInDataOrInAMessageWithFileAndPlace() {
    Random random = new Random(1);
    byte[] likely = utf8("|,:\n\r -.e09\0");
    int refused = 0;
    for (int trial = 0; trial < 10_000; trial++) {
      byte[] bytes = utf8(LOT);
      for (int hits = random.nextInt(1, 5); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? (byte) random.nextInt() : likely[random.nextInt(likely.length)];
      }
      Throwable failure = catchThrowable(() -> readParts(bytes));
      if (failure != null) {
        assertThat(failure)
            .isInstanceOf(InputException.class)
            .hasMessageStartingWith("Cannot read /lot.atd: at ");
        refused++;
      }
    }

    assertThat(refused).isBetween(3000, 9900);
  }

  private static List<TestedPart> readParts(byte[] bytes) {
    StdfReader reader =
        new StdfReader(
            new InputFile(URI.create("file:/lot.atd"), InputFile.Format.STDF),
            new UnpackedStream(new ByteArrayInputStream(bytes), "/lot.atd"),
            ReadOptions.DEFAULT.stdf());
    return Stream.generate(reader::next).takeWhile(Objects::nonNull).toList();
  }
}
