package dev.waferscreen.internal.read.stdf.records;

import static dev.waferscreen.testing.StdfBytes.u1;
import static dev.waferscreen.testing.StdfBytes.u2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Named.named;

import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.testing.AtdfSample;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** ATDF text, as {@link StdfRecords} gives it. */
class AtdfStreamTest {
  private static final byte[] SAMPLE = utf8(AtdfSample.TEXT);
  private static final long UNKNOWN_COUNT = 0xFFFF_FFFFL;

  /** A field of an STDF record, how to read it, and the value that it should have. */
  private record Field(String name, Function<StdfRecords, Object> read, Object expected) {}

  private static Field u1(String name, int value) {
    return new Field(name, in -> in.u1(-1), value);
  }

  private static Field c1(String name, char value) {
    return new Field(name, in -> (char) in.u1(0), value);
  }

  private static Field u2(String name, int value) {
    return new Field(name, in -> in.u2(-1), value);
  }

  private static Field i2(String name, int value) {
    return new Field(name, in -> (int) (short) in.u2(0), value);
  }

  private static Field u4(String name, long value) {
    return new Field(name, StdfRecords::u4, value);
  }

  private static Field r4(String name, float value) {
    return new Field(name, StdfRecords::r4, value);
  }

  private static Field text(String name, String value) {
    return new Field(name, StdfRecords::text, value);
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static StdfRecords records(byte[] file) {
    return new StdfRecords(new UnpackedStream(new ByteArrayInputStream(file)));
  }

  /** Reads a whole file, and gives what {@code read} makes of each record of a type. */
  private static <T> List<T> each(byte[] file, int type, Function<StdfRecords, T> read) {
    List<T> found = new ArrayList<>();
    for (StdfRecords in = records(file); in.next(); ) {
      if (in.type() == type) {
        found.add(read.apply(in));
      }
    }
    return found;
  }

  /** The file has one record of the type, and that starts with these fields. */
  private static void assertRecord(byte[] file, int type, Field... fields) {
    Function<StdfRecords, Boolean> check =
        in -> {
          for (Field field : fields) {
            assertThat(in.hasMore()).as("has %s", field.name).isTrue();
            assertThat(field.read.apply(in)).as(field.name).isEqualTo(field.expected);
          }
          return true;
        };
    assertThat(each(file, type, check)).hasSize(1);
  }

  /** A PTR of the test 1 on head 1 and site 1. {@code limits} is null if it ends before them. */
  private record Ptr(int testFlags, int parameterFlags, float result, String name, Limits limits) {
    static Ptr read(StdfRecords in) {
      assertThat(List.of(in.u4(), (long) in.u1(0), (long) in.u1(0))).containsOnly(1L);
      int testFlags = in.u1(0);
      int parameterFlags = in.u1(0);
      float result = in.r4();
      String name = in.text();
      assertThat(in.text()).as("ALARM_ID").isEmpty();
      boolean hasLimits = in.hasMore();
      in.skipFields(1, 1, 1, 1);
      return new Ptr(
          testFlags,
          parameterFlags,
          result,
          name,
          hasLimits ? new Limits(in.r4(), in.r4(), in.text()) : null);
    }
  }

  private record Limits(float low, float high, String units) {}

  /** {@code scaling} is the FAR's last field, where only U says that units have prefixes. */
  private static List<Ptr> ptrs(String scaling, String lines) {
    String far = scaling.isEmpty() ? "FAR:A|4|2" : "FAR:A|4|2|" + scaling;
    return each(utf8(far + "\n" + lines + "\nMRR:"), StdfRecords.PTR, Ptr::read);
  }

  @Test
  void mirHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.MIR,
        u4("SETUP_T", 711879299),
        u4("START_T", 100),
        u1("STAT_NUM", 1),
        c1("MODE_COD", 'P'),
        c1("RTST_COD", 'N'),
        c1("PROT_COD", ' '),
        u2("BURN_TIM", 65535),
        c1("CMOD_COD", ' '),
        text("LOT_ID", "L1"),
        text("PART_TYP", "dev"),
        text("NODE_NAM", "node"),
        text("TSTR_TYP", "J971"),
        text("JOB_NAM", "job"),
        text("JOB_REV", ""),
        text("SBLOT_ID", "2B"),
        text("OPER_NAM", "op"),
        text("EXEC_TYP", ""),
        text("EXEC_VER", ""),
        text("TEST_COD", "CP1"));
  }

  @Test
  void pmrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.PMR,
        u2("PMR_INDX", 3),
        u2("CHAN_TYP", 0),
        text("CHAN_NAM", "ch"),
        text("PHY_NAM", "phy"),
        text("LOG_NAM", "D3"),
        u1("HEAD_NUM", 1),
        u1("SITE_NUM", 1));
  }

  @Test
  void wcrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.WCR,
        r4("WAFR_SIZ", 5f),
        r4("DIE_HT", 0.3f),
        r4("DIE_WID", 0.25f),
        u1("WF_UNITS", 1),
        c1("WF_FLAT", 'D'),
        i2("CENTER_X", 23),
        i2("CENTER_Y", 19),
        c1("POS_X", 'R'),
        c1("POS_Y", 'U'));
  }

  @Test
  void wirHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.WIR,
        u1("HEAD_NUM", 1),
        u1("SITE_GRP", 255),
        u4("START_T", 200),
        text("WAFER_ID", "W1"));
  }

  @Test
  void ptrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.PTR,
        u4("TEST_NUM", 7),
        u1("HEAD_NUM", 1),
        u1("SITE_NUM", 2),
        u1("TEST_FLG", 0),
        u1("PARM_FLG", 0),
        r4("RESULT", 0.012f),
        text("TEST_TXT", "vth"),
        text("ALARM_ID", ""),
        u1("OPT_FLAG", 0x0E),
        u1("RES_SCAL", 3),
        u1("LLM_SCAL", 3),
        u1("HLM_SCAL", 3),
        r4("LO_LIMIT", -0.001f),
        r4("HI_LIMIT", 0.02f),
        text("UNITS", "V"));
  }

  @Test
  void mprHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.MPR,
        u4("TEST_NUM", 9),
        u1("HEAD_NUM", 1),
        u1("SITE_NUM", 2),
        u1("TEST_FLG", 0x80),
        u1("PARM_FLG", 0xC8),
        u2("RTN_ICNT", 3),
        u2("RSLT_CNT", 3),
        u1("RTN_STAT", 0xA1),
        u1("RTN_STAT", 0x01),
        r4("RTN_RSLT", 1e-6f),
        r4("RTN_RSLT", 2e-6f),
        r4("RTN_RSLT", 3e-6f),
        text("TEST_TXT", "leak"),
        text("ALARM_ID", ""),
        u1("OPT_FLAG", 0x4E),
        u1("RES_SCAL", 6),
        u1("LLM_SCAL", 6),
        u1("HLM_SCAL", 6),
        r4("LO_LIMIT", 0f),
        r4("HI_LIMIT", 5e-6f),
        r4("START_IN", 0f),
        r4("INCR_IN", 0f),
        u2("RTN_INDX", 3),
        u2("RTN_INDX", 4),
        u2("RTN_INDX", 5),
        text("UNITS", "A"));
  }

  @Test
  void prrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.PRR,
        u1("HEAD_NUM", 1),
        u1("SITE_NUM", 2),
        u1("PART_FLG", 0x0E),
        u2("NUM_TEST", 2),
        u2("HARD_BIN", 5),
        u2("SOFT_BIN", 17),
        i2("X_COORD", -2),
        i2("Y_COORD", 7),
        u4("TEST_T", 644),
        text("PART_ID", "13"));
  }

  @Test
  void wrrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.WRR,
        u1("HEAD_NUM", 1),
        u1("SITE_GRP", 255),
        u4("FINISH_T", 0),
        u4("PART_CNT", 1),
        u4("RTST_CNT", UNKNOWN_COUNT),
        u4("ABRT_CNT", UNKNOWN_COUNT),
        u4("GOOD_CNT", UNKNOWN_COUNT),
        u4("FUNC_CNT", UNKNOWN_COUNT),
        text("WAFER_ID", "W01"));
  }

  @Test
  void tsrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.TSR,
        u1("HEAD_NUM", 255),
        u1("SITE_NUM", 255),
        c1("TEST_TYP", 'P'),
        u4("TEST_NUM", 7),
        u4("EXEC_CNT", 413),
        u4("FAIL_CNT", 92),
        u4("ALRM_CNT", 3),
        text("TEST_NAM", "vth"));
  }

  @Test
  void hbrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.HBR,
        u1("HEAD_NUM", 255),
        u1("SITE_NUM", 255),
        u2("HBIN_NUM", 1),
        u4("HBIN_CNT", 1346),
        c1("HBIN_PF", 'P'),
        text("HBIN_NAM", "PASSED"));
  }

  @Test
  void sbrHasItsFieldsWhereStdfHasThem() {
    assertRecord(
        SAMPLE,
        StdfRecords.SBR,
        u1("HEAD_NUM", 1),
        u1("SITE_NUM", 2),
        u2("SBIN_NUM", 74),
        u4("SBIN_CNT", 14),
        c1("SBIN_PF", 'F'),
        text("SBIN_NAM", "SHORT"));
  }

  static Stream<Named<byte[]>> variants() {
    String lot = AtdfSample.TEXT.replace("mV", "\u00b5V");
    String wrapped = lot.replace("|12|", "|1\n 2\n |").replace("PIR", "\nPIR").strip();
    return Stream.of(
        named("another separator", utf8(lot.replace('|', '~'))),
        named("as Windows saves it", utf8("\ufeff" + lot.replace("\n", "\r\n") + "\u001a")),
        named("CR, and zeros at the end", utf8(lot.replace("\n", "\r") + "\0".repeat(2_000_000))),
        named("wrapped and empty lines", utf8("\n" + wrapped)),
        named("UTF-16", lot.getBytes(StandardCharsets.UTF_16)),
        named("Latin-1", lot.getBytes(StandardCharsets.ISO_8859_1)));
  }

  @ParameterizedTest
  @MethodSource("variants")
  void readsAnySeparatorLineEndEncodingAndWrapping(byte[] file) {
    assertRecord(
        file,
        StdfRecords.PTR,
        u4("TEST_NUM", 7),
        u1("HEAD_NUM", 1),
        u1("SITE_NUM", 2),
        u1("TEST_FLG", 0),
        u1("PARM_FLG", 0),
        r4("RESULT", 12e-6f),
        text("TEST_TXT", "vth"));
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
"""
scaling, units, 2 becomes, base units
U,       mV,        0.002, V
U,       %,          0.02, ''
U,       KHz,        2000, Hz
U,       m,             2, m
U,       ppm,           2, ppm
S,       mV,            2, mV
'',      mV,            2, mV
""")
  void takesPrefixesOffUnscaledDataOnly(String scaling, String units, float value, String base) {
    String lines =
"""
PTR:1|1|1|2|P||a|||UNITS|2
PTR:1|1|1|2|P
""";

    assertThat(ptrs(scaling, lines.replace("UNITS", units)))
        .containsExactly(
            new Ptr(0, 0, value, "a", new Limits(value, 0, base)), new Ptr(0, 0, value, "", null));
  }

  @Test
  void keepsTheUnitsOfEachTestUnderOneNumberAndOverridesThemOnce() {
    String lines =
"""
PTR:1|1|1|1|P||a|||mV
PTR:1|1|1|1|P||b|||KV
PTR:1|1|1|1|P||a|||V
PTR:1|1|1|1|P||a
PTR:1|1|1|1|P||b
PTR:1|1|1|1|P||a|||\s
""";

    assertThat(ptrs("U", lines))
        .map(Ptr::result)
        .containsExactly(0.001f, 1000f, 1f, 0.001f, 1000f, 1f);
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
"""
result|verdict|alarms, TEST_FLG, PARM_FLG
1|F|AOH,                   0x81,     0x0C
1|A,                       0x00,     0x20
1,                         0x40,     0x00
|P,                        0x02,     0x00
1|P|NTUX,                  0x3C,     0x00
1|p|sdl,                   0x00,     0x13
""")
  void turnsAResultsLettersIntoFlags(String fields, int testFlags, int parameterFlags) {
    assertThat(ptrs("", "PTR:1|1|1|" + fields))
        .extracting(Ptr::testFlags, Ptr::parameterFlags)
        .containsExactly(tuple(testFlags, parameterFlags));
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
"""
meaning,                          fields from the verdict on, PART_FLG
passed,                           P|1,                            0x00
no verdict,                       |1,                             0x10
failed in a retest,               F|5||||I,                       0x09
aborted,                          P|1|||||Y,                      0x04
test time in place of abort code, P|1|||||49485,                  0x00
""")
  void turnsAPartsCodesIntoFlags(String meaning, String fields, int flags) {
    byte[] file = utf8("FAR:A|4|2\nPRR:1|0|||" + fields + "\nMRR:");

    assertRecord(file, StdfRecords.PRR, u1("HEAD_NUM", 1), u1("SITE_NUM", 0), u1(meaning, flags));
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
"""
right,   wrong,    line
|12|,    |1x|,        7
|F|5|,   |Q|5|,      10
DTR:,    what,        9
0:03:20, 25:03:20,    5
|-2|,    |70000|,    10
A|4|,    A|3|,        1
""")
  void namesTheLineOfAMistake(String right, String wrong, int line) {
    byte[] file = utf8(AtdfSample.TEXT.replace(right, wrong).replace("\n", "\r\n"));

    StdfDamage damage = (StdfDamage) catchThrowable(() -> each(file, StdfRecords.PRR, in -> in));

    assertThat(damage).hasMessageStartingWith("at line " + line + ", ");
    assertThat(damage.losesOnlyTheEnd()).isFalse();
  }

  @Test
  void neverGivesARecordThatIsCut() {
    String lot = AtdfSample.TEXT;
    for (int length = "FAR:A|4|2|U\n".length(); length < lot.indexOf("MRR:") + 4; length++) {
      byte[] cut = utf8(lot.substring(0, length));
      List<Integer> parts = new ArrayList<>();

      Throwable failure = catchThrowable(() -> each(cut, StdfRecords.PRR, in -> parts.add(1)));

      assertThat(failure).hasMessageMatching("at line \\d+, .*cut short");
      assertThat(((StdfDamage) failure).losesOnlyTheEnd()).isTrue();
      assertThat(parts).hasSize(length >= lot.indexOf("WRR") ? 1 : 0);
    }
  }
}
