package dev.waferscreen.internal.read.stdf.records;

import dev.waferscreen.internal.files.BlockStream;
import dev.waferscreen.internal.files.FileKind;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;

/**
 * Reads ATDF text, and gives the bytes of the same records in STDF V4. A read gives at most one
 * record, and throws {@link StdfDamage} at a line that is not ATDF. Files may follow each other.
 */
final class AtdfStream extends BlockStream {
  /** The records of V4 and V4-2007 that say nothing that a lot keeps. */
  private static final Set<String> UNUSED =
      Set.of(
          "ATR", "BPS", "CDR", "CNR", "DTR", "EPS", "FTR", "GDR", "NMR", "PCR", "PGR", "PLR", "PSR",
          "RDR", "SDR", "SSR", "STR", "VUR");

  /** No STDF record has this type, so the reader counts it among the unknown ones. */
  private static final int UNKNOWN = 0xFFFF;

  /** {@link StdfRecords} never reads more records ahead than this. */
  private static final int REMEMBERED = 4;

  private final AtdfLines lines;

  /** The lines of the latest records, by their offsets in the STDF bytes. */
  private final NavigableMap<Long, Long> starts = new TreeMap<>();

  private AtdfTestRecords tests = new AtdfTestRecords(false);
  private char separator = '|';
  private byte[] record = new byte[0];
  private int at;
  private long produced;

  /** {@code start} has the bytes that were already read to recognize the text as ATDF. */
  AtdfStream(byte[] start, InputStream rest) {
    super(rest);
    lines =
        new AtdfLines(
            new SequenceInputStream(new ByteArrayInputStream(start), rest),
            FileKind.charset(start));
  }

  /** The line that gave the byte at this offset, which must be of one of the latest records. */
  long lineAt(long offset) {
    Map.Entry<Long, Long> start = starts.floorEntry(offset);
    return start == null || offset >= produced ? lines.line() : start.getValue();
  }

  @Override
  protected int readSome(byte[] into, int offset, int wanted) throws IOException {
    while (at == record.length) {
      String text = lines.next();
      if (text == null) {
        return -1;
      }
      translate(text);
    }
    int count = Math.min(wanted, record.length - at);
    System.arraycopy(record, at, into, offset, count);
    at += count;
    return count;
  }

  private void translate(String text) {
    if (!startsAsRecord(text)) {
      throw StdfDamage.atLine(
          lines.line(), "'" + AtdfFields.shown(text) + "' is no ATDF record", false);
    }
    String type = text.substring(0, 3).toUpperCase(Locale.ROOT);
    if (UNUSED.contains(type)) {
      return;
    }
    if (type.equals("FAR")) {
      separator = text.length() > 5 ? text.charAt(5) : '|';
    }
    AtdfFields fields = new AtdfFields(type, text.substring(4), separator, lines.line());
    StdfRecordWriter stdf = convert(type, fields);
    if (stdf.isTooLong()) {
      throw fields.damage("a record holds more than STDF allows");
    }
    record = stdf.bytes();
    at = 0;
    starts.put(produced, lines.line());
    if (starts.size() > REMEMBERED) {
      starts.pollFirstEntry();
    }
    produced += record.length;
  }

  private static boolean startsAsRecord(String text) {
    return text.length() > 3
        ? text.charAt(3) == ':' && StringUtils.isAlpha(text.substring(0, 3))
        : text.equals("EPS");
  }

  private StdfRecordWriter convert(String type, AtdfFields fields) {
    return switch (type) {
      case "PTR" -> tests.ptr(fields);
      case "MPR" -> tests.mpr(fields);
      case "PIR" -> AtdfLotRecords.pir(fields);
      case "PRR" -> AtdfLotRecords.prr(fields);
      case "FAR" -> far(fields);
      case "MIR" -> AtdfLotRecords.mir(fields);
      case "MRR" -> AtdfLotRecords.mrr(fields);
      case "WIR" -> AtdfLotRecords.wir(fields);
      case "WRR" -> AtdfLotRecords.wrr(fields);
      case "WCR" -> AtdfLotRecords.wcr(fields);
      case "PMR" -> AtdfLotRecords.pmr(fields);
      case "TSR" -> AtdfLotRecords.tsr(fields);
      case "HBR" -> AtdfLotRecords.bin(fields, StdfRecords.HBR);
      case "SBR" -> AtdfLotRecords.bin(fields, StdfRecords.SBR);
      default -> new StdfRecordWriter(UNKNOWN);
    };
  }

  private StdfRecordWriter far(AtdfFields fields) {
    if (fields.whole(2, 0, 0xFF, 2) != 2) {
      throw fields.wrong(2, "2, the only version of ATDF that is read");
    }
    tests = new AtdfTestRecords(fields.code(3, "SU") == 'U');
    int littleEndian = 2;
    return new StdfRecordWriter(StdfRecords.FAR).u1(littleEndian).u1(fields.whole(1, 0, 0xFF, 4));
  }
}
