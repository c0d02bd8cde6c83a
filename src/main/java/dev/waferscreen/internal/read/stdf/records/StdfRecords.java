package dev.waferscreen.internal.read.stdf.records;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.FileKind;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Steps through the records of an STDF or ATDF stream, and reads the fields of the current one.
 * STDF lets a record end early, and a field that is left off then reads as its default.
 */
public final class StdfRecords {
  static final int HEADER = 4;
  static final Charset TEXT = Charset.forName("windows-1252");

  /** What disks, transfers and editors add to the end of a file. */
  private static final String PADDING = "\0\u001a\r\n";

  // The record types, with REC_TYP in the high byte and REC_SUB in the low one.
  public static final int FAR = 0x000A;
  public static final int ATR = 0x0014;
  public static final int MIR = 0x010A;
  public static final int MRR = 0x0114;
  public static final int PCR = 0x011E;
  public static final int HBR = 0x0128;
  public static final int SBR = 0x0132;
  public static final int PMR = 0x013C;
  public static final int WIR = 0x020A;
  public static final int WRR = 0x0214;
  public static final int WCR = 0x021E;
  public static final int PIR = 0x050A;
  public static final int PRR = 0x0514;
  public static final int TSR = 0x0A1E;
  public static final int PTR = 0x0F0A;
  public static final int MPR = 0x0F0F;

  private InputStream in;

  /** The same stream as {@link #in}, where the file is ATDF. */
  private @Nullable AtdfStream atdf;

  /** Holds the longest record with the header after it. */
  private final byte[] bytes = new byte[1 << 18];

  private final ByteBuffer fields = ByteBuffer.wrap(bytes);
  private long bufferOffset;
  private int filled;

  // Indexes into the buffer: of the current record, of the byte after it, and of its next field.
  private int start;
  private int end;
  private int at;

  private int type = MRR;

  /** A failure to read ahead. It is reported only when the records before it are used up. */
  private @Nullable Exception failure;

  private final IntConsumer padding;

  public StdfRecords(InputStream in) {
    this(in, unused -> {});
  }

  /** Hands each byte that stands between or after the files of a stream to {@code padding}. */
  public StdfRecords(InputStream in, IntConsumer padding) {
    this.in = in;
    this.padding = padding;
  }

  /** Moves to the next record; false after the last. Files may follow each other in one stream. */
  public boolean next() {
    start = end;
    if (type == MRR && !startFile()) {
      return false;
    }
    if (!fill(HEADER)) {
      throw cutShort(
          filled == start
              ? "the file ends without its closing record (MRR)"
              : "the file ends inside a record's header");
    }
    int length = HEADER + Short.toUnsignedInt(fields.getShort(start));
    type = (bytes[start + 2] & 0xFF) << 8 | (bytes[start + 3] & 0xFF);
    // Zeros may start inside this record, so it is trusted only if a real header follows.
    boolean followed = fill(length + HEADER);
    if (filled - start < length) {
      throw endsWithMrr()
          ? damage("a record runs past the closing record (MRR)")
          : cutShort("the file ends inside a record");
    }
    at = start + HEADER;
    end = start + length;
    if (type == 0 || (type != MRR && followed && fields.getInt(end) == 0)) {
      start = type == 0 ? start : end;
      throw new StdfDamage(
          position(), "there are zeros where a record should start", onlyPaddingFollows());
    }
    return true;
  }

  /** If the remaining bytes end as a whole file does, it is not cut, and a length is wrong. */
  private boolean endsWithMrr() {
    for (int mrr = start + HEADER; mrr <= filled - HEADER - Integer.BYTES; mrr++) {
      if ((bytes[mrr + 2] << 8 | bytes[mrr + 3]) == MRR
          && mrr + HEADER + fields.getShort(mrr) == filled) {
        return true;
      }
    }
    return false;
  }

  private boolean onlyPaddingFollows() {
    skipPadding();
    return !fill(1) && (failure == null || failure instanceof EOFException);
  }

  /** Stops at the bytes 0, 2, with which a big-endian file starts. */
  private void skipPadding() {
    while (fill(1)
        && PADDING.indexOf(bytes[start]) >= 0
        && !(bytes[start] == 0 && fill(2) && bytes[start + 1] == 2)) {
      padding.accept(bytes[start++]);
    }
  }

  private void translateIfAtdf() {
    fill(FileKind.START);
    byte[] first = Arrays.copyOf(bytes, Math.min(filled, FileKind.START));
    if (FileKind.of(first) == FileKind.ATDF) {
      atdf = new AtdfStream(Arrays.copyOf(bytes, filled), in);
      in = atdf;
      filled = 0;
    }
  }

  /** Whether the bytes that are left agree with a FAR's header, as far as they go. */
  private boolean startsAsFar() {
    int length = Math.min(HEADER, filled - start);
    byte[] far = bytes[start] == 0 ? new byte[] {0, 2, 0, FAR} : new byte[] {2, 0, 0, FAR};
    return Arrays.equals(bytes, start, start + length, far, 0, length);
  }

  private boolean startFile() {
    boolean first = offset() == 0;
    if (first) {
      translateIfAtdf();
    } else {
      skipPadding();
    }
    if (!fill(1) && !first && failure == null) {
      return false;
    }
    boolean whole = fill(HEADER + 2);
    if (!startsAsFar()) {
      throw damage(
          first
              ? "there is no FAR record, so this is not an STDF file, nor ATDF"
              : "other data follows the closing record (MRR)");
    }
    if (!whole) {
      throw cutShort("the file ends before a whole first record (FAR)");
    }
    fields.order(bytes[start] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int cpuType = bytes[start + HEADER];
    int version = bytes[start + HEADER + 1] & 0xFF;
    if (version != 4) {
      throw damage(
          "the file says that it is STDF version " + version + ", and only version 4 is read");
    }
    if (cpuType == 0) {
      throw damage("the file says that it has VAX numbers, which are not read");
    }
    return true;
  }

  /** Tries to have {@code count} bytes from the record's start in the buffer. */
  private boolean fill(int count) {
    if (filled - start >= count) {
      return true;
    }
    System.arraycopy(bytes, start, bytes, 0, filled - start);
    bufferOffset += start;
    filled -= start;
    start = 0;
    try {
      int read = 0;
      while (filled < count
          && failure == null
          && (read = in.read(bytes, filled, bytes.length - filled)) >= 0) {
        filled += read;
      }
    } catch (IOException | StdfDamage e) {
      // A wrong checksum in an archive casts doubt on every byte, so nothing may be used.
      if (e.getCause() instanceof InputException refusal) {
        throw refusal;
      }
      failure = e;
    }
    return filled >= count;
  }

  private StdfDamage cutShort(String symptom) {
    if (failure instanceof StdfDamage inAtdf) {
      return inAtdf;
    }
    if (failure instanceof EOFException) {
      return new StdfDamage(position(), "the compressed data is cut short", true);
    }
    return failure == null
        ? new StdfDamage(position(), symptom + ", so it is cut short", true)
        : damage("reading fails (" + InputException.firstLine(failure) + ")");
  }

  public StdfDamage damage(String symptom) {
    return new StdfDamage(position(), symptom, false);
  }

  /** An offset counts the unpacked bytes. */
  private String position() {
    return atdf == null ? "offset " + offset() : "line " + atdf.lineAt(offset());
  }

  private long offset() {
    return bufferOffset + start;
  }

  public int type() {
    return type;
  }

  /** The record's fields in the file's byte order. {@link #copyTo} writes any change to them. */
  public ByteBuffer body() {
    return fields.slice(start + HEADER, end - start - HEADER).order(fields.order());
  }

  public void copyTo(OutputStream out) throws IOException {
    out.write(bytes, start, end - start);
  }

  /** Begins a new record in the file's byte order. */
  public StdfRecordWriter newRecord(int recordType) {
    return new StdfRecordWriter(recordType, fields.order());
  }

  public boolean hasMore() {
    return at < end;
  }

  /** Refuses a record that lacks fields which cannot be left off. */
  public void require(int length, String name) {
    if (end - at < length) {
      throw damage("a " + name + " record is too short");
    }
  }

  /** Passes over bytes, and gives the index of the first. */
  public int skip(int length) {
    if (end - at < length) {
      throw damage("a field runs past the end of its record");
    }
    at += length;
    return at - length;
  }

  /** Passes over fields with these sizes in bytes, as far as the record has them. */
  public void skipFields(int... sizes) {
    for (int size : sizes) {
      skip(hasMore() ? size : 0);
    }
  }

  public int u1(int absent) {
    return hasMore() ? bytes[at++] & 0xFF : absent;
  }

  public int u2(int absent) {
    return hasMore() ? Short.toUnsignedInt(fields.getShort(skip(2))) : absent;
  }

  public long u4() {
    return hasMore() ? Integer.toUnsignedLong(fields.getInt(skip(4))) : 0;
  }

  public float r4() {
    return hasMore() ? fields.getFloat(skip(4)) : Float.NaN;
  }

  public String text() {
    int length = u1(0);
    return new String(bytes, skip(length), length, TEXT).replace('\0', ' ').strip();
  }

  /** Passes over the next text if it has exactly these bytes, which spares making a String. */
  public boolean skipIf(byte[] text) {
    boolean same =
        end - at >= text.length && Arrays.equals(bytes, at, at + text.length, text, 0, text.length);
    at += same ? text.length : 0;
    return same;
  }

  /** The bytes of the next text, for {@link #skipIf}. */
  public byte[] peekText() {
    return hasMore()
        ? Arrays.copyOfRange(bytes, at, Math.min(end, at + 1 + (bytes[at] & 0xFF)))
        : new byte[1];
  }
}
