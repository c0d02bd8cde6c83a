package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.stdf.records.StdfDamage;
import dev.waferscreen.internal.read.stdf.records.StdfRecords;
import dev.waferscreen.internal.text.Numbers;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Streams the parts of an STDF file. Sites interleave their records, so it holds each part from its
 * PIR to its PRR, and no others.
 */
final class StdfReader {
  /** The values of REC_TYP in V4 and V4-2007, and the two that are reserved for tester makers. */
  private static final Set<Integer> KNOWN_TYPES = Set.of(0, 1, 2, 5, 10, 15, 20, 50, 180, 181);

  /** More sites than any tester has. The limit bounds the memory that a damaged file can claim. */
  private static final int MAX_OPEN_PARTS = 2048;

  private final InputFile source;
  private final UnpackedStream in;
  private final boolean allowPartial;
  private final StdfRecords record;
  private final ResultReader results;
  private final WaferTracker wafers;

  /** By {@link #headAndSite}. */
  private final Map<Integer, OpenPart> open = new HashMap<>();

  private final PartVerdicts verdicts = new PartVerdicts();
  private final Warnings warnings = new Warnings();
  private int parts;
  private long unclosed;
  private long strayResults;
  private long unknownRecords;

  StdfReader(InputFile source, UnpackedStream in, boolean allowPartial) {
    this.source = source;
    this.in = in;
    this.allowPartial = allowPartial;
    record = new StdfRecords(in);
    results = new ResultReader(record);
    wafers = new WaferTracker(source.stem());
  }

  /** The next part, or null after the last. */
  @Nullable TestedPart next() {
    try {
      while (record.next()) {
        if (record.type() == StdfRecords.PRR) {
          return closePart();
        }
        read();
      }
    } catch (StdfDamage damage) {
      refuseOrWarn(damage);
    }
    return null;
  }

  private void refuseOrWarn(StdfDamage damage) {
    // Damage inside a member of an archive was archived with it, so it is no mere cut in transfer.
    boolean usable = parts > 0 && (damage.losesOnlyTheEnd() || source.members().isEmpty());
    String symptom = damage.getMessage();
    if (!allowPartial || !usable) {
      String advice =
          damage.losesOnlyTheEnd()
              ? " Get the whole file if you can. --allow-partial uses the %,d parts before that,"
                  + " without any later wafer or retest."
              : " More data follows, which may hold whole wafers or retests, so get a sound copy."
                  + " --allow-partial would drop it all, and keep %,d parts.";
      throw Refusal.of(
          "Cannot read %s: %s.%s",
          source.name(), symptom, usable ? Numbers.format(advice, parts) : "");
    }
    String message = "Only the first %s parts of %s were read: %s.";
    warnings.add(Warning.Kind.LOST_DATA, message, parts, source.name(), symptom);
  }

  private void read() {
    switch (record.type()) {
      case StdfRecords.PTR, StdfRecords.MPR -> readResult();
      case StdfRecords.PIR -> openPart();
      case StdfRecords.PMR -> results.readPmr();
      case StdfRecords.TSR -> results.readTsr();
      case StdfRecords.HBR, StdfRecords.SBR -> readBin();
      case StdfRecords.MIR -> wafers.readMir(record);
      case StdfRecords.WCR -> wafers.readWcr(record);
      case StdfRecords.WIR -> {
        wafers.readWir(record);
        results.startWafer(parts + 1L);
      }
      case StdfRecords.WRR -> {
        int head = record.u1(0);
        wafers.readWrr(head, record);
        dropOpenParts(site -> site >> Byte.SIZE == head);
      }
      case StdfRecords.MRR -> dropOpenParts(site -> true);
      default -> unknownRecords += KNOWN_TYPES.contains(record.type() >> Byte.SIZE) ? 0 : 1;
    }
  }

  private int headAndSite() {
    return record.u1(0) << Byte.SIZE | record.u1(0);
  }

  private void openPart() {
    record.require(2, "PIR");
    int site = headAndSite();
    unclosed += open.put(site, new OpenPart(site & 0xFF)) == null ? 0 : 1;
    if (open.size() > MAX_OPEN_PARTS) {
      throw record.damage("more than " + MAX_OPEN_PARTS + " parts are open at once");
    }
  }

  private void dropOpenParts(Predicate<Integer> sites) {
    unclosed += open.size();
    open.keySet().removeIf(sites);
    unclosed -= open.size();
  }

  /** Outside a part, a record only defines its test. */
  private void readResult() {
    record.require(7, "PTR or MPR");
    long number = record.u4();
    int site = headAndSite();
    OpenPart part = open.get(site);
    OpenPart into = part == null ? new OpenPart(site & 0xFF) : part;
    boolean valid =
        record.type() == StdfRecords.PTR
            ? results.readPtr(number, into)
            : results.readMpr(number, into);
    strayResults += valid && part == null ? 1 : 0;
  }

  private TestedPart closePart() {
    record.require(7, "PRR");
    int site = headAndSite();
    int flags = record.u1(0);
    record.skipFields(2); // NUM_TEST
    int hardBin = record.u2(TestedPart.NO_BIN);
    int softBin = record.u2(TestedPart.NO_BIN);
    int x = (short) record.u2(TestedPart.NO_COORDINATE);
    int y = (short) record.u2(TestedPart.NO_COORDINATE);
    record.skipFields(4); // TEST_T
    String id = record.text();
    OpenPart part = open.remove(site);
    int run = wafers.addPart(site >> Byte.SIZE, x, y, flags);
    float[] values = part == null ? new float[0] : part.values;
    TestedPart tested =
        new TestedPart(parts++, run, x, y, id, site & 0xFF, hardBin, softBin, flags, values);
    verdicts.addPart(tested);
    return tested;
  }

  private void readBin() {
    record.skipFields(1, 1); // HEAD_NUM, SITE_NUM
    int bin = record.u2(TestedPart.NO_BIN);
    record.skipFields(4); // HBIN_CNT or SBIN_CNT
    verdicts.addBin(record.type() == StdfRecords.HBR, bin, record.u1(' '));
  }

  /** Call this once {@link #next} has given null. */
  StdfFileSummary summary() {
    dropOpenParts(site -> true);
    warn(Warning.Kind.LOST_DATA, unclosed, "parts were opened and never closed, and are left out");
    warn(Warning.Kind.LOST_DATA, strayResults, "results stand outside any part, and are left out");
    warn(Warning.Kind.LEFT_OUT, unknownRecords, "records of unknown types were skipped");
    results.warn(source.name(), warnings);
    return new StdfFileSummary(
        source, results.tests(), wafers.runs(), verdicts, warnings.list(), in.fingerprint());
  }

  private void warn(Warning.Kind kind, long count, String what) {
    if (count > 0) {
      warnings.add(kind, "In %s, %,d %s.", source.name(), count, what);
    }
  }
}
