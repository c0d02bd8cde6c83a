package dev.waferscreen.internal.read.stdf;

import static dev.waferscreen.testing.StdfBytes.described;
import static dev.waferscreen.testing.StdfBytes.u1;
import static dev.waferscreen.testing.StdfBytes.u2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.testing.Archives;
import dev.waferscreen.testing.AtdfSample;
import dev.waferscreen.testing.SimulatedStdf;
import dev.waferscreen.testing.StdfBytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reader alone, without Spark, on bytes that are built here. */
class StdfReaderTest {
  // Bits of OPT_FLAG.
  private static final int NO_LOW_LIMIT = 0x40;
  private static final int NO_HIGH_LIMIT = 0x80;

  /** A bit of TEST_FLG. */
  private static final int NOT_EXECUTED = 0x10;

  private record Parsed(List<TestedPart> parts, StdfFileSummary summary) {
    List<String> columns() {
      return summary.tests().stream().map(test -> test.key().column()).toList();
    }

    /** For each part, its value in each column. */
    List<List<Float>> values() {
      return parts.stream().map(this::values).toList();
    }

    private List<Float> values(TestedPart part) {
      return IntStream.range(0, summary.tests().size())
          .mapToObj(i -> i < part.values().length ? part.values()[i] : Float.NaN)
          .toList();
    }
  }

  private static Parsed parse(byte[] bytes, boolean allowPartial) {
    StdfReader reader =
        new StdfReader(
            new InputFile(URI.create("file:/lot.stdf"), InputFile.Format.STDF),
            new UnpackedStream(new ByteArrayInputStream(bytes)),
            allowPartial);
    List<TestedPart> parts = Stream.generate(reader::next).takeWhile(Objects::nonNull).toList();
    return new Parsed(parts, reader.summary());
  }

  private static Parsed parse(byte[] bytes) {
    return parse(bytes, false);
  }

  private static Parsed parse(StdfBytes file) {
    return parse(file.mrr().bytes());
  }

  private static StdfBytes withPrr(StdfBytes part) {
    return part.prr(0, 0, 1, 0, 0, "");
  }

  private static byte[] twoDies(ByteOrder order) {
    return new StdfBytes(order)
        .mir("L", 1)
        .wir("1")
        .die(1, -2, 1, 0.5f)
        .die(2, -2, 7, 1.5f)
        .wrr("1")
        .mrr()
        .bytes();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "gz", "bz2"})
  void readsBothByteOrdersHoweverPacked(String format) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      Parsed file = parse(Archives.packed(format, twoDies(order)));

      assertThat(file.values()).containsExactly(List.of(0.5f), List.of(1.5f));
      assertThat(file.parts)
          .extracting(TestedPart::x, TestedPart::y, TestedPart::hardBin)
          .containsExactly(tuple(1, -2, 1), tuple(2, -2, 7));
    }
  }

  @Test
  void skipsUnknownRecordsAndFields() {
    Object[] formatsAndSpecLimits = {"%f", "%f", "%f", 0f, 0f};
    byte[] unknownFields = new byte[9];
    StdfBytes lot =
        StdfBytes.lot("L")
            .record(0, 30, "V4-2007") // A VUR
            .pir(0)
            .record(15, 30, new byte[40]) // An STR
            .record(99, 1, 7) // Of no known type
            .ptr(0, 1, 2f, described("a", 0, 1, 3, "V"), formatsAndSpecLimits, unknownFields);

    Parsed file = parse(withPrr(lot));

    assertThat(file.values()).containsExactly(List.of(2.0f));
    assertThat(file.summary.warnings())
        .singleElement()
        .asString()
        .contains("1 records of unknown types");
  }

  @Test
  void givesTestsUnderOneNumberAColumnEach() {
    StdfBytes lot =
        StdfBytes.lot("L").pir(0).ptr(0, 1, 1f, "a").ptr(0, 1, 2f, "b").ptr(0, 1, 3f, "b");

    Parsed file = parse(withPrr(lot));

    assertThat(file.columns()).containsExactly("1_a", "1_b", "1_b#2");
    assertThat(file.values()).containsExactly(List.of(1.0f, 2.0f, 3.0f));
  }

  @Test
  void keepsOneColumnWhereOnlyTheFirstResultHasTheName() {
    StdfBytes lot = StdfBytes.lot("L");
    withPrr(lot.pir(0).ptr(0, 1, 1f, "I \u00b5A \u2013 hot"));
    withPrr(lot.pir(0).ptr(0, 1, 2f));

    Parsed file = parse(lot);

    assertThat(file.columns()).containsExactly("1_I_\u00b5A_\u2013_hot");
    assertThat(file.values()).containsExactly(List.of(1.0f), List.of(2.0f));
  }

  @Test
  void takesOnlyTheLimitsThatATestHasAndNeverScalesThem() {
    Parsed file =
        parse(
            withPrr(
                StdfBytes.lot("L")
                    .pir(0)
                    .ptr(0, 1, 1f, described("a", 0, 1, 2, "V"))
                    .ptr(0, 2, 1f, described("b", NO_LOW_LIMIT, 1, 2, "A"))
                    .ptr(0, 3, 1f, described("c", NO_LOW_LIMIT | NO_HIGH_LIMIT, 1, 2, ""))
                    .ptr(0, 4, 1f)));

    assertThat(file.summary.tests())
        .extracting(test -> test.test().named(""))
        .containsExactly(
            new TestDefinition("", "V", 1, 2),
            new TestDefinition("", "A", Double.NEGATIVE_INFINITY, 2),
            TestDefinition.of("", ""),
            TestDefinition.of("", ""));
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
"""
meaning,             TEST_FLG, PARM_FLG, value
failed,                  0x80,     0x00,   1.0
compared to limits,      0x00,     0xF8,   1.0
invalid,                 0x02,     0x00,   NaN
not executed,            0x10,     0x00,   NaN
oscillating,             0x00,     0x04,   NaN
""")
  void countsAFailingResultButNoInvalidOne(
      String meaning, int testFlags, int parameterFlags, float value) {
    StdfBytes lot = StdfBytes.lot("L").pir(0).ptrWithFlags(testFlags, parameterFlags, 1f);

    assertThat(parse(withPrr(lot)).values()).as(meaning).containsExactly(List.of(value));
  }

  private static Parsed threeSitesOfWhichTwoEnd() {
    StdfBytes lot = StdfBytes.lot("L").pir(0).pir(1).pir(2);
    lot.ptr(1, 1, 11f).ptr(2, 1, 12f).ptr(0, 1, 10f);
    return parse(lot.prr(1, 0, 1, 1, 0, "").prr(0, 0, 1, 0, 0, ""));
  }

  @Test
  void untanglesSites() {
    assertThat(threeSitesOfWhichTwoEnd().values()).containsExactly(List.of(11.0f), List.of(10.0f));
  }

  @Test
  void warnsOfAPartThatIsNeverClosed() {
    assertThat(threeSitesOfWhichTwoEnd().summary.warnings())
        .singleElement()
        .asString()
        .contains("1 parts were opened and never closed");
  }

  @Test
  void namesTheResultsOfAnOddNumberOfPins() {
    StdfBytes file = StdfBytes.lot("L");
    IntStream.rangeClosed(1, 3).forEach(pin -> file.pmr(pin, "ch", "", "D" + pin));

    Object[] countsAndStates = {u2(3), u2(3), new byte[2]};
    Object[] results = {1f, 2f, 3f};
    Object[] nameAndLimits = {"leak", "", new byte[4], 0f, 5f, 0f, 0f};
    Object[] pins = {u2(3), u2(1), u2(2)};
    file.pir(0).mpr(9, countsAndStates, results, nameAndLimits, pins, "A");

    Parsed parsed = parse(withPrr(file));

    assertThat(parsed.columns()).containsExactly("9_leak[D3]", "9_leak[D1]", "9_leak[D2]");
    assertThat(parsed.values()).containsExactly(List.of(1.0f, 2.0f, 3.0f));
    assertThat(parsed.summary.tests().get(2).test().named(""))
        .isEqualTo(new TestDefinition("", "A", 0, 5));
  }

  @Test
  void refusesAFileThatIsCutAnywhere() {
    byte[] whole = twoDies(ByteOrder.LITTLE_ENDIAN);

    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> parse(cut))
          .hasMessageMatching("Cannot read /lot.stdf: at offset \\d+, .*cut short.*");
    }
  }

  @Test
  void usesWhatPrecedesABlockOfZerosOnlyOnRequest() {
    StdfBytes file = StdfBytes.lot("L").die(0, 0, 1, 1f).pir(0);
    int offset = file.bytes().length;
    byte[] bytes = file.die(1, 0, 1, 2f).die(2, 0, 1, 3f).mrr().bytes();
    Arrays.fill(bytes, offset, offset + 32, (byte) 0);

    assertThatThrownBy(() -> parse(bytes))
        .hasMessageContainingAll("at offset " + offset, "zeros", "--allow-partial");
    assertThat(parse(bytes, true).values()).containsExactly(List.of(1.0f));
  }

  @Test
  void anyDamageEndsInDataOrInAMessageWithFileAndOffset() throws IOException {
    byte[] lot = SimulatedStdf.of(new Simulation(12, 4, 6, Simulation.Defects.MIXED, 0, 1, 0));
    Random random = new Random(1);
    int refused = 0;
    for (String format : List.of("plain", "gz", "bz2")) {
      byte[] whole = Archives.packed(format, lot);
      for (int trial = 0; trial < (format.equals("plain") ? 20_000 : 500); trial++) {
        byte[] bytes = whole.clone();
        random
            .ints(random.nextInt(1, 6), 0, bytes.length)
            .boxed()
            .toList()
            .forEach(at -> bytes[at] = (byte) (random.nextBoolean() ? random.nextInt() : 15));
        Throwable failure = catchThrowable(() -> parse(bytes));
        if (failure != null) {
          assertThat(failure)
              .isInstanceOf(InputException.class)
              .hasMessageStartingWith("Cannot read /lot.stdf: at offset ");
          refused++;
        }
      }
    }

    assertThat(refused).isGreaterThan(5000);
  }

  @Test
  void anyDamageOfAtdfEndsInDataOrInAMessageWithFileAndPosition() {
    Random random = new Random(1);
    byte[] likely = "|,:\n\r -.e09\0".getBytes(StandardCharsets.UTF_8);
    int refused = 0;
    for (int trial = 0; trial < 10_000; trial++) {
      byte[] bytes = AtdfSample.TEXT.getBytes(StandardCharsets.UTF_8);
      for (int hits = random.nextInt(1, 5); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? (byte) random.nextInt() : likely[random.nextInt(likely.length)];
      }
      Throwable failure = catchThrowable(() -> parse(bytes));
      if (failure != null) {
        assertThat(failure)
            .isInstanceOf(InputException.class)
            .hasMessageStartingWith("Cannot read /lot.stdf: at ");
        refused++;
      }
    }

    assertThat(refused).isBetween(3000, 9900);
  }

  @Test
  void aRecordOfDefaultsIsNoRunOfItsTest() {
    StdfBytes file =
        StdfBytes.lot("L").pir(0).ptrWithFlags(NOT_EXECUTED, 0, 0f, described("a", 0, 1, 3, "V"));

    Parsed parsed = parse(withPrr(file.ptr(0, 1, 2f, "a")));

    assertThat(parsed.columns()).containsExactly("1_a");
    assertThat(parsed.values()).containsExactly(List.of(2.0f));
    assertThat(parsed.summary.tests().get(0).test().units()).isEqualTo("V");
  }

  @Test
  void takesANameFromTheSynopsisAndRemembersTheNumber() {
    StdfBytes file = withPrr(StdfBytes.lot("L").pir(0).ptr(0, 7, 2f));
    // A TSR, which calls the test 7 idd.
    Parsed parsed = parse(file.record(10, 30, u1(255), u1(0), u1('P'), 7, 1, 0, 0, "idd"));

    assertThat(parsed.columns()).containsExactly("7_idd");
    assertThat(parsed.summary.tests().get(0).test().lineage().former())
        .extracting(TestDefinition.FormerName::name)
        .containsExactly("7");
  }

  /** The columns of a file in which two sites run these tests, all under the number 1. */
  private static List<String> columnsOfTwoSites(List<String> first, List<String> second) {
    StdfBytes file = StdfBytes.lot("L").pir(0).pir(1);
    first.forEach(name -> file.ptr(0, 1, 1f, name));
    second.forEach(name -> file.ptr(1, 1, 1f, name));
    return parse(withPrr(file).prr(1, 0, 1, 1, 0, "")).columns().stream().distinct().toList();
  }

  @Test
  void aSitesChannelIsTakenOutOfAName() {
    assertThat(
            columnsOfTwoSites(
                List.of("leak A 10.a1", "leak B 10.a2"), List.of("leak A 11.a1", "leak B 11.a2")))
        .containsExactly("1_leak_A", "1_leak_B");
    assertThat(columnsOfTwoSites(List.of("idd_ch1"), List.of("idd_ch2"))).containsExactly("1_idd");
  }

  @Test
  void testsThatDifferOnlyInTheirChannelsAreNumbered() {
    assertThat(
            columnsOfTwoSites(
                List.of("leak 10.a1", "leak 10.a2"), List.of("leak 11.a1", "leak 11.a2")))
        .containsExactly("1_leak", "1_leak#2");
  }

  @Test
  void aWordThatTwoSitesShareIsNoChannel() {
    assertThat(columnsOfTwoSites(List.of("trim 1", "trim 2"), List.of("trim 1")))
        .containsExactly("1_trim_1", "1_trim_2");
  }

  @Test
  void aWordWithoutADigitIsNoChannel() {
    assertThat(columnsOfTwoSites(List.of("vth n"), List.of("vth p")))
        .containsExactly("1_vth_n", "1_vth_p");
  }

  @ParameterizedTest
  @CsvSource({"VDD, 11010, 9_leak[VDD]", "11010, VDD, 9_leak[VDD]", "10.a6, '', 9_leak[10.a6]"})
  void aPinIsNamedByItsNameAndNotItsChannel(String channel, String physical, String column) {
    StdfBytes file = StdfBytes.lot("L").pmr(1, channel, physical).pir(0);
    Object[] countsAndState = {u2(1), u2(1), u1(0)};
    Object[] nameAndLimits = {"leak", "", new byte[20]};
    file.mpr(9, countsAndState, 1f, nameAndLimits, u2(1));

    assertThat(parse(withPrr(file)).columns()).containsExactly(column);
  }
}
