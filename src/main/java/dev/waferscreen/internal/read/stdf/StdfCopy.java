package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.stdf.records.PartFlags;
import dev.waferscreen.internal.read.stdf.records.StdfDamage;
import dev.waferscreen.internal.read.stdf.records.StdfRecords;
import dev.waferscreen.internal.text.Version;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.apache.commons.lang3.function.Failable;

/**
 * Copies an STDF file with some parts failed into a new bin, and an audit record (ATR) that says
 * so. It patches single fields and copies all other bytes, since a record that is decoded and
 * encoded again can come out changed.
 */
public final class StdfCopy {
  // The offsets of fields in a PRR.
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
    StdfRecords record = new StdfRecords(in, padding -> Failable.run(() -> out.write(padding)));
    SummaryRecords summaries = new SummaryRecords(name, request.bin);
    int part = 0;
    try {
      while (record.next()) {
        switch (record.type()) {
          case StdfRecords.FAR -> summaries = new SummaryRecords(name, request.bin);
          case StdfRecords.PRR ->
              patchPart(record.body(), parts.get(part++), request.bin, summaries);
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
          String command = "waferscreen " + Version.current() + " --rebin " + request.bin;
          out.write(record.newRecord(StdfRecords.ATR).u4(request.time).text(command).bytes());
        }
      }
    } catch (StdfDamage damage) {
      throw Refusal.of(
          "Cannot use --rebin: %s is damaged, so its copy would be too: %s.",
          name, damage.getMessage());
    }
  }

  private static void patchPart(ByteBuffer prr, boolean moves, int bin, SummaryRecords summaries) {
    boolean hasSoftBin = prr.limit() >= SOFT_BIN + Short.BYTES;
    int softBin = hasSoftBin ? prr.getChar(SOFT_BIN) : TestedPart.NO_BIN;
    summaries.addPart(prr.get(0) & 0xFF, prr.get(1) & 0xFF, prr.getChar(HARD_BIN), softBin, moves);
    if (moves) {
      prr.put(PART_FLG, (byte) ((prr.get(PART_FLG) | PartFlags.FAILED) & ~PartFlags.NO_VERDICT));
      prr.putChar(HARD_BIN, (char) bin);
      if (hasSoftBin) {
        prr.putChar(SOFT_BIN, (char) bin);
      }
    }
  }

  public static Refusal inUse(int bin, String file) {
    return Refusal.of(
        "Cannot use --rebin %d: that bin is in use in %s. Choose one that the tester does not use,"
            + " so that the flagged dies can be told from its own.",
        bin, file);
  }
}
