package dev.waferscreen.testing;

import dev.waferscreen.internal.program.RunSetup;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Builds STDF files record by record. */
public final class StdfBytes {
  public static final int NO_COORDINATE = Short.MIN_VALUE;

  /** A bit of PART_FLG. */
  private static final int FAILED = 8;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private final ByteBuffer fields = ByteBuffer.allocate(1 << 16);

  /** Starts with the FAR. */
  public StdfBytes(ByteOrder order) {
    fields.order(order);
    record(0, 10, u1(order.equals(ByteOrder.BIG_ENDIAN) ? 1 : 2), u1(4));
  }

  /** A file with its FAR and MIR. */
  public static StdfBytes lot(String lot) {
    return new StdfBytes(ByteOrder.LITTLE_ENDIAN).mir(lot, 1000);
  }

  public static Byte u1(int value) {
    return (byte) value;
  }

  public static Short u2(int value) {
    return (short) value;
  }

  /** Each field is written as its Java type says; a String is a Cn. */
  public StdfBytes record(int type, int subtype, Object... values) {
    fields.clear().putShort((short) 0).put((byte) type).put((byte) subtype);
    put(values);
    file.write(fields.putShort(0, (short) (fields.position() - 4)).array(), 0, fields.position());
    return this;
  }

  private void put(Object value) {
    if (value instanceof Object[] many) {
      Stream.of(many).forEach(this::put);
    } else if (value instanceof String text) {
      byte[] bytes = text.getBytes(Charset.forName("windows-1252"));
      fields.put((byte) bytes.length).put(bytes);
    } else if (value instanceof Float number) {
      fields.putFloat(number);
    } else if (value instanceof Integer number) {
      fields.putInt(number);
    } else if (value instanceof Short number) {
      fields.putShort(number);
    } else {
      fields.put(value instanceof byte[] raw ? raw : new byte[] {(Byte) value});
    }
  }

  public StdfBytes mir(String lot, int startTime) {
    return record(1, 10, startTime, startTime, new byte[7], lot, "SIMULATED");
  }

  /** A file of the lot L1 whose MIR has a step's code and a sublot. */
  public static StdfBytes step(String code, String sublot, int startTime) {
    return lotL1(startTime, "SIMULATED", "", sublot, code);
  }

  /** A file of the lot L1 whose MIR says how the step was run. */
  public static StdfBytes run(String code, RunSetup setup, int startTime) {
    return lotL1(startTime, setup.device(), setup.condition(), "", code, setup.temperature());
  }

  private static StdfBytes lotL1(
      int startTime, String device, String job, String sublot, Object... fromTestCode) {
    Object[] upToSublot = {"L1", device, "", "", job, "", sublot};
    Object[] operatorAndExecutive = {"", "", ""};
    return new StdfBytes(ByteOrder.LITTLE_ENDIAN)
        .record(
            1,
            10,
            startTime,
            startTime,
            new byte[7],
            upToSublot,
            operatorAndExecutive,
            fromTestCode);
  }

  /** Dies of 2 by 3 mm. */
  public StdfBytes wcr(char flat, char x, char y) {
    return record(2, 30, 200f, 3f, 2f, u1(3), u1(flat), u2(0), u2(0), u1(x), u1(y));
  }

  public StdfBytes wir(String wafer) {
    return wir(wafer, 0);
  }

  public StdfBytes wir(String wafer, int startTime) {
    return record(2, 10, u1(1), u1(255), startTime, wafer);
  }

  /** A PRR at y = 0 with just these flags, whatever its bin. */
  public StdfBytes flagged(int flags, int bin, int x) {
    return record(5, 20, u1(1), u1(0), u1(flags), u2(1), u2(bin), u2(bin), u2(x), u2(0));
  }

  public StdfBytes hbr(int bin, char verdict) {
    return record(1, 40, u1(255), u1(0), u2(bin), 1, u1(verdict));
  }

  /** Ends the file, and writes it. */
  public Path save(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.write(file, mrr().bytes());
  }

  public StdfBytes wrr(String wafer) {
    return record(2, 20, u1(1), u1(255), new byte[24], wafer);
  }

  public StdfBytes pir(int site) {
    return record(5, 10, u1(1), u1(site));
  }

  /** A valid result, and whatever fields follow it. */
  public StdfBytes ptr(int site, int number, float result, Object... more) {
    return record(15, 10, number, u1(1), u1(site), u1(0), u1(0), result, more);
  }

  /** A result of the test 1 on site 0, with its TEST_FLG and PARM_FLG. */
  public StdfBytes ptrWithFlags(int testFlags, int parameterFlags, float result, Object... more) {
    return record(15, 10, 1, u1(1), u1(0), u1(testFlags), u1(parameterFlags), result, more);
  }

  /** A valid MPR on site 0, with its fields from RTN_ICNT on. */
  public StdfBytes mpr(int number, Object... more) {
    return record(15, 15, number, u1(1), u1(0), u1(0), u1(0), more);
  }

  /** A pin, with the names of its channel, its physical pin and its logical pin. */
  public StdfBytes pmr(int index, Object... names) {
    return record(1, 60, u2(index), u2(0), names);
  }

  /** The fields of a PTR from its name on. */
  public static Object[] described(
      String name, int optionFlags, float low, float high, String units) {
    return new Object[] {name, "", u1(optionFlags), u1(3), u1(3), u1(3), low, high, units};
  }

  /** Sets the fail flag for every bin but 1. */
  public StdfBytes prr(int site, int flags, int bin, int x, int y, String id) {
    int partFlags = flags | (bin == 1 ? 0 : FAILED);
    Object[] binsAndPlace = {u2(bin), u2(bin), u2(x), u2(y)};
    return record(5, 20, u1(1), u1(site), u1(partFlags), u2(1), binsAndPlace, 0, id);
  }

  /** A part on site 0 with one result of the test 100, vdd. */
  public StdfBytes die(int x, int y, int bin, float result) {
    return pir(0).ptr(0, 100, result, "vdd").prr(0, 0, bin, x, y, "");
  }

  public StdfBytes mrr() {
    return record(1, 20, 0);
  }

  public byte[] bytes() {
    return file.toByteArray();
  }

  /** Hands on what has been built, and forgets it. */
  public void drainTo(OutputStream out) throws IOException {
    file.writeTo(out);
    file.reset();
  }
}
