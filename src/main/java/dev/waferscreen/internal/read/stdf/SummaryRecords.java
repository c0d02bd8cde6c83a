package dev.waferscreen.internal.read.stdf;

import static dev.waferscreen.internal.read.stdf.records.StdfRecords.HBR;
import static dev.waferscreen.internal.read.stdf.records.StdfRecords.PCR;
import static dev.waferscreen.internal.read.stdf.records.StdfRecords.SBR;
import static dev.waferscreen.internal.read.stdf.records.StdfRecords.WRR;

import dev.waferscreen.internal.read.stdf.records.StdfRecordWriter;
import dev.waferscreen.internal.read.stdf.records.StdfRecords;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Adjusts the counts in the HBRs, SBRs, PCRs and WRRs of one file, for the parts that {@link
 * StdfCopy} moves to a new bin. It lowers the counts and never counts anew, since testers differ in
 * whether they count retests.
 */
final class SummaryRecords {
  /** Stands for all heads, or all sites. */
  private static final int ALL = 255;

  /** What STDF writes for a missing count. */
  private static final long UNKNOWN = 0xFFFF_FFFFL;

  // The offsets of fields in an HBR or an SBR, in a PCR and in a WRR.
  private static final int BIN_NUM = 2;
  private static final int BIN_CNT = 4;
  private static final int BIN_PF = 8;
  private static final int PART_CNT = 2;
  private static final int PCR_GOOD_CNT = 14;
  private static final int WRR_GOOD_CNT = 18;

  /** Stands for the parts of all bins. */
  private static final int ANY_BIN = -1;

  /** Which parts a summary record counts. */
  private record Scope(int type, int head, int site, int bin) {
    /** A part counts for its site, for its head, and for the whole tester. */
    Stream<Scope> andWider() {
      return Stream.of(this, new Scope(type, head, ALL, bin), new Scope(type, ALL, ALL, bin))
          .distinct();
    }
  }

  private record Count(long parts, long moved) {
    static final Count NONE = new Count(0, 0);

    Count plus(Count other) {
      return new Count(parts + other.parts, moved + other.moved);
    }
  }

  private final String file;
  private final int newBin;
  private final Map<Scope, Count> counts = new HashMap<>();
  private final Set<Integer> heads = new HashSet<>();

  /** The moved parts that the last record of each scope has taken into account. */
  private final Map<Scope, Long> reported = new HashMap<>();

  /** The parts that have left their old bins' records, and are in none of the new bin yet. */
  private final Map<Scope, Long> owed = new LinkedHashMap<>();

  SummaryRecords(String file, int newBin) {
    this.file = file;
    this.newBin = newBin;
  }

  void addPart(int head, int site, int hardBin, int softBin, boolean moved) {
    heads.add(head);
    Count part = new Count(1, moved ? 1 : 0);
    Stream.of(
            new Scope(HBR, head, site, hardBin),
            new Scope(SBR, head, site, softBin),
            new Scope(PCR, head, site, ANY_BIN))
        .flatMap(Scope::andWider)
        .forEach(scope -> counts.merge(scope, part, Count::plus));
  }

  /** Testers with one head do not always give it the same number in every record. */
  private Count count(int type, int head, int site, int bin) {
    int own = head != ALL && heads.size() == 1 ? heads.iterator().next() : head;
    return counts.getOrDefault(new Scope(type, own, head == ALL ? ALL : site, bin), Count.NONE);
  }

  /**
   * How many moved parts a record must show. A record that comes again counts either all parts so
   * far, or those since it last came, and its total tells which.
   */
  private long toReport(Scope scope, Count count, long statedParts) {
    Long before = reported.put(scope, count.moved);
    return before == null || statedParts == count.parts ? count.moved : count.moved - before;
  }

  void adjustBin(int type, ByteBuffer record) {
    if (record.limit() < BIN_PF) {
      return;
    }
    int head = record.get(0) & 0xFF;
    int site = record.get(1) & 0xFF;
    int bin = record.getChar(BIN_NUM);
    long stated = Integer.toUnsignedLong(record.getInt(BIN_CNT));
    Scope ofNewBin = new Scope(type, head, site, newBin);
    if (bin != newBin) {
      long moved = toReport(new Scope(type, head, site, bin), count(type, head, site, bin), stated);
      owed.merge(ofNewBin, lower(record, BIN_CNT, moved), Long::sum);
      return;
    }
    // A program may keep an empty bin for the purpose.
    boolean hasVerdict = record.limit() > BIN_PF;
    if (stated > 0 || (hasVerdict && record.get(BIN_PF) == 'P')) {
      throw StdfCopy.inUse(newBin, file);
    }
    long moved = toReport(ofNewBin, count(PCR, head, site, ANY_BIN), UNKNOWN);
    record.putInt(BIN_CNT, (int) moved);
    owed.merge(ofNewBin, -moved, Long::sum);
    if (hasVerdict && moved > 0) {
      record.put(BIN_PF, (byte) 'F');
    }
  }

  void adjustParts(ByteBuffer pcr) {
    if (pcr.limit() >= PCR_GOOD_CNT + Integer.BYTES) {
      Scope scope = new Scope(PCR, pcr.get(0) & 0xFF, pcr.get(1) & 0xFF, ANY_BIN);
      Count count = count(PCR, scope.head, scope.site, ANY_BIN);
      lower(
          pcr, PCR_GOOD_CNT, toReport(scope, count, Integer.toUnsignedLong(pcr.getInt(PART_CNT))));
    }
  }

  void adjustWafer(ByteBuffer wrr) {
    int stated = wrr.hasRemaining() ? wrr.get(0) & 0xFF : ALL;
    int head = heads.size() == 1 ? heads.iterator().next() : stated;
    long moved =
        toReport(new Scope(WRR, head, ALL, ANY_BIN), count(PCR, head, ALL, ANY_BIN), UNKNOWN);
    if (wrr.limit() >= WRR_GOOD_CNT + Integer.BYTES) {
      lower(wrr, WRR_GOOD_CNT, moved);
    }
  }

  /** Lowers a count, though never below 0, and gives the amount by which it did. */
  private static long lower(ByteBuffer record, int field, long parts) {
    long stated = Integer.toUnsignedLong(record.getInt(field));
    long taken = stated == UNKNOWN ? 0 : Math.min(stated, parts);
    record.putInt(field, (int) (stated - taken));
    return taken;
  }

  /** Writes the records of the new bin, once those of the others have all come. */
  void addNewBin(StdfRecords like, OutputStream out) throws IOException {
    for (Map.Entry<Scope, Long> due : owed.entrySet()) {
      if (due.getValue() > 0) {
        Scope scope = due.getKey();
        StdfRecordWriter bin = like.newRecord(scope.type).u1(scope.head).u1(scope.site).u2(newBin);
        out.write(bin.u4(due.getValue()).u1('F').text("Waferscreen").bytes());
      }
    }
    owed.clear();
  }
}
