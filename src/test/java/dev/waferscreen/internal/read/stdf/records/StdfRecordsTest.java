package dev.waferscreen.internal.read.stdf.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.testing.StdfBytes;
import java.io.ByteArrayInputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;

/** A cut loses only the end of a file, while other damage may have data behind it. */
class StdfRecordsTest {
  private static final byte[] LOT =
      new StdfBytes(ByteOrder.BIG_ENDIAN).mir("L", 1).die(0, 0, 1, 1f).mrr().bytes();
  private static final byte[] CUT = Arrays.copyOf(LOT, LOT.length - 12);
  private static final byte[] CUT_AND_ZEROS = Arrays.copyOf(CUT, 900);

  private static int countParts(byte[] file) {
    StdfRecords in = new StdfRecords(new UnpackedStream(new ByteArrayInputStream(file)));
    int parts = 0;
    while (in.next()) {
      parts += in.type() == StdfRecords.PRR ? 1 : 0;
    }
    return parts;
  }

  private static boolean losesOnlyTheEnd(byte[] file) {
    return ((StdfDamage) catchThrowable(() -> countParts(file))).losesOnlyTheEnd();
  }

  private static byte[] followedBy(byte[] file, String text) {
    return ArrayUtils.addAll(file, text.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void paddingBetweenAndAfterJoinedFilesIsNoDamage() {
    byte[] padded = followedBy(LOT, "\r\n\u001a\0\0\0");

    assertThat(countParts(ArrayUtils.addAll(padded, padded))).isEqualTo(2);
  }

  @Test
  void aCutLosesOnlyTheEndEvenIfZerosFollow() {
    assertThat(losesOnlyTheEnd(CUT)).isTrue();
    assertThat(losesOnlyTheEnd(CUT_AND_ZEROS)).isTrue();
  }

  @Test
  void theFirstByteOfAnotherFileIsACut() {
    assertThat(losesOnlyTheEnd(followedBy(LOT, "\2"))).isTrue();
  }

  @Test
  void zerosBeforeMoreDataAreNoCut() {
    assertThat(losesOnlyTheEnd(ArrayUtils.addAll(CUT_AND_ZEROS, LOT))).isFalse();
  }

  @Test
  void textAfterTheEndIsNoCut() {
    assertThat(losesOnlyTheEnd(followedBy(LOT, "ok"))).isFalse();
  }

  @Test
  void aRecordThatClaimsTooMuchOfAWholeFileIsNoCut() {
    byte[] file = LOT.clone();
    int highByteOfMirLength = 6;
    file[highByteOfMirLength] = 9;

    assertThat(losesOnlyTheEnd(file)).isFalse();
  }
}
