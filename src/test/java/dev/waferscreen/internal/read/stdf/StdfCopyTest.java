package dev.waferscreen.internal.read.stdf;

import static dev.waferscreen.testing.StdfBytes.u1;
import static dev.waferscreen.testing.StdfBytes.u2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.read.stdf.records.PartFlags;
import dev.waferscreen.internal.text.Version;
import dev.waferscreen.testing.StdfBytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StdfCopyTest {
  private static final int NEW_BIN = 77;
  private static final int HBR = 40;
  private static final int SBR = 50;
  private static final int ALL_HEADS = 255;

  /** Five parts, of which the last failed. The parts 0 and 3, on sites 0 and 1, may be flagged. */
  private static StdfBytes parts(ByteOrder order, boolean flagged) {
    StdfBytes file = new StdfBytes(order);
    if (flagged) {
      file.record(0, 20, 1234, "waferscreen " + Version.current() + " --rebin 77");
    }
    file.mir("L", 1).wir("1").record(180, 1, "a tester's own");
    for (int part = 0; part < 5; part++) {
      int bin = flagged && part % 3 == 0 ? NEW_BIN : part == 4 ? 5 : 1;
      file.pir(part % 2)
          .ptr(part % 2, 1, Float.NaN)
          .prr(part % 2, PartFlags.RETEST_BY_PLACE, bin, part, 0, "id");
    }
    return file;
  }

  private static void bin(StdfBytes file, int subtype, int head, int site, int bin, int count) {
    String name = bin == NEW_BIN ? "Waferscreen" : "";
    file.record(1, subtype, u1(head), u1(site), u2(bin), count, u1(bin == 1 ? 'P' : 'F'), name);
  }

  /** Adds an HBR for the whole tester. */
  private static void total(StdfBytes file, int bin, int count) {
    bin(file, HBR, ALL_HEADS, 0, bin, count);
  }

  private static byte[] copy(byte[] file, int... parts) throws IOException {
    BitSet moved = new BitSet();
    IntStream.of(parts).forEach(moved::set);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StdfCopy.write(
        "w.stdf", new ByteArrayInputStream(file), moved, new StdfCopy.Request(NEW_BIN, 1234), out);
    return out.toByteArray();
  }

  private static byte[] withSummaries(ByteOrder order, boolean flagged) {
    int movedPerSite = flagged ? 1 : 0;
    StdfBytes file = parts(order, flagged);
    // A WRR with 5 parts, and the count of the good ones.
    file.record(2, 20, u1(1), u1(255), 0, 5, 0, 0, 4 - 2 * movedPerSite, -1, "1");
    bin(file, HBR, 1, 0, 1, 2 - movedPerSite);
    bin(file, HBR, 1, 1, 1, 2 - movedPerSite);
    bin(file, HBR, ALL_HEADS, 0, 1, 4 - 2 * movedPerSite);
    bin(file, HBR, ALL_HEADS, 0, 5, 1);
    bin(file, SBR, ALL_HEADS, 0, 1, 4 - 2 * movedPerSite);
    // PCRs with a count of good parts, with an unknown one, and with none.
    file.record(1, 30, u1(1), u1(1), 2, 0, 0, 2 - movedPerSite)
        .record(1, 30, u1(1), u1(0), 3, 0, 0, -1)
        .record(1, 30, u1(255), u1(0), 5);
    if (flagged) {
      bin(file, HBR, 1, 0, NEW_BIN, 1);
      bin(file, HBR, 1, 1, NEW_BIN, 1);
      bin(file, HBR, ALL_HEADS, 0, NEW_BIN, 2);
      bin(file, SBR, ALL_HEADS, 0, NEW_BIN, 2);
    }
    return ArrayUtils.addAll(file.mrr().bytes(), (byte) '\r', (byte) '\n');
  }

  @Test
  void eachOfTwoJoinedFilesIsAsIfTheTesterHadFailedThoseParts() throws IOException {
    Function<Boolean, byte[]> both =
        flagged ->
            ArrayUtils.addAll(
                withSummaries(ByteOrder.BIG_ENDIAN, flagged),
                withSummaries(ByteOrder.LITTLE_ENDIAN, flagged));

    assertThat(copy(both.apply(false), 0, 3, 5, 8)).isEqualTo(both.apply(true));
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
"""
the second summary counts, passing before, passing after, moved
its own wafer,                          1,             0,     1
both wafers,                            5,             2,     3
""")
  void summariesAfterEachWaferAreLoweredByWhatTheyCount(
      String counts, int before, int after, int moved) throws IOException {
    StdfBytes file = parts(ByteOrder.LITTLE_ENDIAN, false);
    total(file, 1, 4);
    file.wir("2").die(0, 0, 1, 1);
    total(file, 1, before);
    StdfBytes expected = parts(ByteOrder.LITTLE_ENDIAN, true);
    total(expected, 1, 2);
    total(expected, NEW_BIN, 2);
    expected.wir("2").die(0, 0, NEW_BIN, 1);
    total(expected, 1, after);
    total(expected, NEW_BIN, moved);

    assertThat(copy(file.mrr().bytes(), 0, 3, 5)).as(counts).isEqualTo(expected.mrr().bytes());
  }

  @Test
  void anEmptyBinThatTheProgramKeepsIsFilled() throws IOException {
    StdfBytes file = parts(ByteOrder.BIG_ENDIAN, false);
    total(file, NEW_BIN, 0);
    total(file, 1, 4);
    StdfBytes expected = parts(ByteOrder.BIG_ENDIAN, true);
    total(expected, NEW_BIN, 2);
    total(expected, 1, 2);

    assertThat(copy(file.mrr().bytes(), 0, 3)).isEqualTo(expected.mrr().bytes());
  }

  @Test
  void aBinThatHasPartsIsRefused() {
    StdfBytes file = parts(ByteOrder.BIG_ENDIAN, true);
    total(file, NEW_BIN, 2);

    assertThatThrownBy(() -> copy(file.mrr().bytes()))
        .hasMessageContaining("that bin is in use in w.stdf");
  }

  @Test
  void aDamagedFileIsNotCopied() {
    assertThatThrownBy(() -> copy(parts(ByteOrder.BIG_ENDIAN, false).bytes(), 0))
        .hasMessageContaining("w.stdf is damaged");
  }
}
