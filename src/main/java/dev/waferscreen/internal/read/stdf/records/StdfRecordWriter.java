package dev.waferscreen.internal.read.stdf.records;

import static dev.waferscreen.internal.read.stdf.records.StdfRecords.HEADER;
import static dev.waferscreen.internal.read.stdf.records.StdfRecords.TEXT;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.StringUtils;

/** Builds one STDF record, field by field. The methods are named after STDF's data types. */
public final class StdfRecordWriter {
  private final ByteArrayOutputStream fields = new ByteArrayOutputStream(64);
  private final int type;
  private final ByteOrder order;

  StdfRecordWriter(int type) {
    this(type, ByteOrder.LITTLE_ENDIAN);
  }

  StdfRecordWriter(int type, ByteOrder order) {
    this.type = type;
    this.order = order;
  }

  public StdfRecordWriter u1(long value) {
    fields.write((int) value);
    return this;
  }

  public StdfRecordWriter u2(long value) {
    return order.equals(ByteOrder.BIG_ENDIAN) ? u1(value >> 8).u1(value) : u1(value).u1(value >> 8);
  }

  public StdfRecordWriter u4(long value) {
    return order.equals(ByteOrder.BIG_ENDIAN)
        ? u2(value >> 16).u2(value)
        : u2(value).u2(value >> 16);
  }

  StdfRecordWriter r4(float value) {
    return u4(Float.floatToIntBits(value));
  }

  /** Cuts a text to the 255 bytes that STDF holds. Text beyond Windows-1252 is written as UTF-8. */
  public StdfRecordWriter text(String text) {
    boolean fits =
        StringUtils.isAsciiPrintable(text)
            || TEXT.newEncoder().canEncode(text.replace('\ufffd', '?'));
    byte[] bytes = text.getBytes(fits ? TEXT : StandardCharsets.UTF_8);
    int length = Math.min(bytes.length, 0xFF);
    fields.write(length);
    fields.write(bytes, 0, length);
    return this;
  }

  /** Writes the fields of an ATDF record with these indexes as texts. */
  StdfRecordWriter texts(AtdfFields from, int... indexes) {
    for (int index : indexes) {
      text(from.text(index));
    }
    return this;
  }

  boolean isTooLong() {
    return fields.size() > 0xFFFF;
  }

  /** The record with its header. */
  public byte[] bytes() {
    ByteBuffer record = ByteBuffer.allocate(HEADER + fields.size()).order(order);
    record.putShort((short) fields.size()).put((byte) (type >> Byte.SIZE)).put((byte) type);
    return record.put(fields.toByteArray()).array();
  }
}
