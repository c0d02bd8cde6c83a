package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Version;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;

/**
 * Copies STDF with some parts in a new bin. It patches bytes and copies all else, since a record
 * that is decoded and encoded again can come out as another.
 */
public final class StdfCopy {
  private static final int FAILED = 0x08;
  private static final int NO_FLAG = 0x10;

  /** The places of fields in a PRR. */
  private static final int PART_FLG = 2;

  private static final int HARD_BIN = 5;
  private static final int SOFT_BIN = 7;

  /** The new bin, and the time of the change in seconds. */
  public record Request(int bin, long time) implements Serializable {}

  private StdfCopy() {}

  /** Gives the new bin to {@code parts}, which are counted from 0 as their PRRs stand. */
  public static void write(
      String name, InputStream in, BitSet parts, Request request, OutputStream out)
      throws IOException {
    StdfRecords record = new StdfRecords(in, padding -> pad(out, padding));
    Summaries summaries = new Summaries(name, request.bin);
    int part = 0;
    try {
      while (record.next()) {
        switch (record.type()) {
          case StdfRecords.FAR -> summaries = new Summaries(name, request.bin);
          case StdfRecords.PRR ->
              countPart(record.body(), parts.get(part++), request.bin, summaries);
          case StdfRecords.HBR, StdfRecords.SBR ->
              summaries.adjustBin(record.type(), record.body());
          case StdfRecords.PCR -> summaries.adjustParts(record.body());
          case StdfRecords.WRR -> summaries.adjustWafer(record.body());
          case StdfRecords.PIR, StdfRecords.WIR, StdfRecords.MRR ->
              summaries.addNewBin(record, out);
          default -> {}
        }
        record.copyTo(out);
        if (record.type() == StdfRecords.FAR) {
          byte[] command = text("waferscreen " + Version.current() + " --rebin " + request.bin);
          write(
              record
                  .another(StdfRecords.ATR, Integer.BYTES + command.length)
                  .putInt((int) request.time)
                  .put(command),
              out);
        }
      }
    } catch (StdfDamage damage) {
      throw Refusal.of(
          "Cannot use --rebin: %s is damaged, so its copy would be too: %s.",
          name, damage.getMessage());
    }
  }

  /** Writes a record that {@link StdfRecords#another} began. */
  static void write(ByteBuffer record, OutputStream out) throws IOException {
    out.write(record.array(), record.arrayOffset(), record.position());
  }

  private static void pad(OutputStream out, int padding) {
    try {
      out.write(padding);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void countPart(ByteBuffer prr, boolean moves, int bin, Summaries summaries) {
    boolean hasSoftBin = prr.limit() >= SOFT_BIN + Short.BYTES;
    summaries.addPart(
        prr.get(0) & 0xFF,
        prr.get(1) & 0xFF,
        prr.getChar(HARD_BIN),
        hasSoftBin ? prr.getChar(SOFT_BIN) : TestedPart.NO_BIN,
        moves);
    if (moves) {
      prr.put(PART_FLG, (byte) ((prr.get(PART_FLG) | FAILED) & ~NO_FLAG));
      prr.putChar(HARD_BIN, (char) bin);
      if (hasSoftBin) {
        prr.putChar(SOFT_BIN, (char) bin);
      }
    }
  }

  /** As a field, with its length first. */
  static byte[] text(String text) {
    return ((char) text.length() + text).getBytes(StandardCharsets.ISO_8859_1);
  }

  public static InputException inUse(int bin, String file) {
    return Refusal.of(
        "Cannot use --rebin %d: that bin is in use in %s. Choose one that the tester does not use,"
            + " so that the flagged dies can be told from its own.",
        bin, file);
  }
}
