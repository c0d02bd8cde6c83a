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
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.testing.SimulatedStdf;
import dev.waferscreen.testing.StdfBytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parser alone, on bytes that are built here. */
class StdfParserTest {
  private record Parsed(List<TestedPart> parts, StdfFileSummary survey) {
    List<String> columns() {
      return survey.tests().stream().map(test -> test.key().column()).toList();
    }

    List<String> values() {
      return parts.stream()
          .map(
              part ->
                  IntStream.range(0, columns().size())
                      .mapToObj(
                          test ->
                              "" + (test < part.values().length ? part.values()[test] : Float.NaN))
                      .collect(Collectors.joining(" ")))
          .toList();
    }
  }

  private static Parsed parse(byte[] bytes, boolean allowPartial) {
    StdfReader reader =
        new StdfReader(
            new InputFile(URI.create("file:/lot.stdf"), InputFile.Format.STDF),
            new UnpackedStream(new ByteArrayInputStream(bytes), "/lot.stdf"),
            new ReadOptions.Stdf(allowPartial));
    List<TestedPart> parts = Stream.generate(reader::next).takeWhile(Objects::nonNull).toList();
    return new Parsed(parts, reader.survey());
  }

  private static Parsed parse(byte[] bytes) {
    return parse(bytes, false);
  }

  private static Parsed parse(StdfBytes file) {
    return parse(file.mrr().bytes());
  }

  private static StdfBytes closed(StdfBytes part) {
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

  private static byte[] packed(String format, byte[] bytes) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (format) {
          case "gzip" -> new GZIPOutputStream(file);
          case "bzip2" -> new BZip2CompressorOutputStream(file, 1);
          default -> file;
        }) {
      out.write(bytes);
    }
    return file.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "gzip", "bzip2"})
  void readsBothByteOrdersHoweverPacked(String format) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      Parsed file = parse(packed(format, twoDies(order)));

      assertThat(file.values()).containsExactly("0.5", "1.5");
      assertThat(file.parts)
          .extracting(TestedPart::x, TestedPart::y, TestedPart::hardBin)
          .containsExactly(tuple(1, -2, 1), tuple(2, -2, 7));
    }
  }

  @Test
  void skipsUnknownRecordsAndFields() {
    Parsed file =
        parse(
            closed(
                StdfBytes.lot("L")
                    .record(0, 30, "V4-2007")
                    .pir(0)
                    .record(15, 30, new byte[40])
                    .record(99, 1, 7)
                    .ptr(
                        0,
                        1,
                        2f,
                        described("a", 0, 1, 3, "V"),
                        "%f",
                        "%f",
                        "%f",
                        0f,
                        0f,
                        new byte[9])));

    assertThat(file.values()).containsExactly("2.0");
    assertThat(file.survey.warnings())
        .singleElement()
        .asString()
        .contains("1 records of unknown types");
  }

  @Test
  void givesTestsUnderOneNumberAColumnEach() {
    Parsed file =
        parse(
            closed(
                StdfBytes.lot("L")
                    .pir(0)
                    .ptr(0, 1, 1f, "a")
                    .ptr(0, 1, 2f, "b")
                    .ptr(0, 1, 3f, "b")));

    assertThat(file.columns()).containsExactly("1_a", "1_b", "1_b#2");
    assertThat(file.values()).containsExactly("1.0 2.0 3.0");
  }

  @Test
  void keepsOneColumnWhereOnlyTheFirstResultHasTheName() {
    Parsed file =
        parse(
            closed(
                closed(StdfBytes.lot("L").pir(0).ptr(0, 1, 1f, "I \u00b5A \u2013 hot"))
                    .pir(0)
                    .ptr(0, 1, 2f)));

    assertThat(file.columns()).containsExactly("1_I_\u00b5A_\u2013_hot");
    assertThat(file.values()).containsExactly("1.0", "2.0");
  }

  @Test
  void takesOnlyTheLimitsThatATestHasAndNeverScalesThem() {
    Parsed file =
        parse(
            closed(
                StdfBytes.lot("L")
                    .pir(0)
                    .ptr(0, 1, 1f, described("a", 0, 1, 2, "V"))
                    .ptr(0, 2, 1f, described("b", 0x40, 1, 2, "A"))
                    .ptr(0, 3, 1f, described("c", 0xC0, 1, 2, ""))
                    .ptr(0, 4, 1f)));

    assertThat(file.survey.tests())
        .extracting(test -> test.spec().named(""))
        .containsExactly(
            new TestDefinition("", "V", 1, 2),
            new TestDefinition("", "A", Double.NEGATIVE_INFINITY, 2),
            TestDefinition.of("", ""),
            TestDefinition.of("", ""));
  }

  @ParameterizedTest
  @CsvSource({"128, 0, 1.0", "0, 248, 1.0", "2, 0, NaN", "16, 0, NaN", "0, 4, NaN"})
  void countsAFailingResultButNoInvalidOne(int testFlags, int parameterFlags, String value) {
    assertThat(
            parse(
                    closed(
                        StdfBytes.lot("L")
                            .pir(0)
                            .record(
                                15, 10, 1, u1(1), u1(0), u1(testFlags), u1(parameterFlags), 1f)))
                .values())
        .containsExactly(value);
  }

  @Test
  void untanglesSitesAndDropsAPartThatIsNeverClosed() {
    Parsed file =
        parse(
            StdfBytes.lot("L")
                .pir(0)
                .pir(1)
                .pir(2)
                .ptr(1, 1, 11f)
                .ptr(2, 1, 12f)
                .ptr(0, 1, 10f)
                .prr(1, 0, 1, 1, 0, "")
                .prr(0, 0, 1, 0, 0, ""));

    assertThat(file.values()).containsExactly("11.0", "10.0");
    assertThat(file.survey.warnings())
        .singleElement()
        .asString()
        .contains("1 parts were opened and never closed");
  }

  @Test
  void namesTheResultsOfAnOddNumberOfPins() {
    StdfBytes file = StdfBytes.lot("L");
    IntStream.rangeClosed(1, 3)
        .forEach(pin -> file.record(1, 60, u2(pin), u2(0), "ch", "", "D" + pin));
    file.pir(0)
        .record(
            15,
            15,
            9,
            u1(1),
            u1(0),
            u1(0),
            u1(0),
            u2(3),
            u2(3),
            new byte[2],
            1f,
            2f,
            3f,
            "leak",
            "",
            new byte[4],
            0f,
            5f,
            0f,
            0f,
            u2(3),
            u2(1),
            u2(2),
            "A");

    Parsed parsed = parse(closed(file));

    assertThat(parsed.columns()).containsExactly("9_leak[D3]", "9_leak[D1]", "9_leak[D2]");
    assertThat(parsed.values()).containsExactly("1.0 2.0 3.0");
    assertThat(parsed.survey.tests().get(2).spec().named(""))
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
    assertThat(parse(bytes, true).values()).containsExactly("1.0");
  }

  @Test
  void anyDamageEndsInDataOrInAMessageWithFileAndOffset() throws IOException {
    byte[] lot = SimulatedStdf.of(new Simulation(12, 4, 6, Simulation.Defects.MIXED, 0, 1));
    Random random = new Random(1);
    int refused = 0;
    for (String format : List.of("plain", "gzip", "bzip2")) {
      byte[] whole = packed(format, lot);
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
  void aRecordOfDefaultsIsNoRunOfItsTest() {
    StdfBytes file =
        StdfBytes.lot("L")
            .pir(0)
            .record(15, 10, 1, u1(1), u1(0), u1(0x10), u1(0), 0f, described("a", 0, 1, 3, "V"));

    Parsed parsed = parse(closed(file.ptr(0, 1, 2f, "a")));

    assertThat(parsed.columns()).containsExactly("1_a");
    assertThat(parsed.values()).containsExactly("2.0");
    assertThat(parsed.survey.tests().get(0).spec().units()).isEqualTo("V");
  }

  @Test
  void takesANameFromTheSynopsisAndRemembersTheNumber() {
    Parsed parsed =
        parse(
            closed(StdfBytes.lot("L").pir(0).ptr(0, 7, 2f))
                .record(10, 30, u1(255), u1(0), u1('P'), 7, 1, 0, 0, "idd"));

    assertThat(parsed.columns()).containsExactly("7_idd");
    assertThat(parsed.survey.tests().get(0).spec().lineage().former())
        .extracting(TestDefinition.FormerName::name)
        .containsExactly("7");
  }

  @ParameterizedTest
  @CsvSource({
    "leak A 10.a1|leak B 10.a2, leak A 11.a1|leak B 11.a2, 1_leak_A 1_leak_B",
    "leak 10.a1|leak 10.a2, leak 11.a1|leak 11.a2, 1_leak 1_leak#2",
    "idd_ch1, idd_ch2, 1_idd",
    "trim 1|trim 2, trim 1, 1_trim_1 1_trim_2",
    "vth n, vth p, 1_vth_n 1_vth_p"
  })
  void onlyASitesChannelIsTakenOutOfAName(String first, String second, String columns) {
    StdfBytes file = StdfBytes.lot("L").pir(0).pir(1);
    Stream.of(first.split("\\|")).forEach(name -> file.ptr(0, 1, 1f, name));
    Stream.of(second.split("\\|")).forEach(name -> file.ptr(1, 1, 1f, name));

    assertThat(parse(closed(file).prr(1, 0, 1, 1, 0, "")).columns().stream().distinct())
        .containsExactly(columns.split(" "));
  }

  @ParameterizedTest
  @CsvSource({"VDD, 11010, 9_leak[VDD]", "11010, VDD, 9_leak[VDD]", "10.a6, '', 9_leak[10.a6]"})
  void aPinIsNamedByItsNameAndNotItsChannel(String channel, String physical, String column) {
    StdfBytes file = StdfBytes.lot("L").record(1, 60, u2(1), u2(0), channel, physical).pir(0);
    Object[] flags = {u1(1), u1(0), u1(0), u1(0)};
    file.record(15, 15, 9, flags, u2(1), u2(1), u1(0), 1f, "leak", "", new byte[20], u2(1));

    assertThat(parse(closed(file)).columns()).containsExactly(column);
  }
}
