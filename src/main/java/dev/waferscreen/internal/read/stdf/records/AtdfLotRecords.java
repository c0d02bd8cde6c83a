package dev.waferscreen.internal.read.stdf.records;

import static dev.waferscreen.internal.read.stdf.records.AtdfFields.U4;

import java.util.stream.IntStream;

/**
 * Translates the ATDF records of lots, wafers, parts, pins and bins. Each method writes the fields
 * in the order of STDF, and the numbers are their indexes in ATDF.
 */
final class AtdfLotRecords {
  private static final int U1 = 0xFF;
  private static final int U2 = 0xFFFF;

  private AtdfLotRecords() {}

  static StdfRecordWriter mir(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.MIR)
        .u4(in.time(5))
        .u4(in.time(6))
        .u1(in.count(9, U1, 0))
        .u1(in.letter(8))
        .u1(in.letter(12))
        .u1(in.letter(16))
        .u2(in.count(18, U2, U2))
        .u1(in.letter(17))
        // LOT_ID, PART_TYP, NODE_NAM, TSTR_TYP, JOB_NAM, JOB_REV, SBLOT_ID, OPER_NAM
        .texts(in, 0, 1, 3, 4, 2, 13, 10, 7)
        // EXEC_TYP, EXEC_VER, TEST_COD, and from TST_TEMP on the rest in their own order
        .texts(in, 14, 15, 11)
        .texts(in, IntStream.rangeClosed(19, 37).toArray());
  }

  static StdfRecordWriter mrr(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.MRR).u4(in.time(0)).u1(in.letter(1)).texts(in, 2, 3);
  }

  /** An HBR or an SBR. Without a head, it counts all sites. */
  static StdfRecordWriter bin(AtdfFields in, int type) {
    return new StdfRecordWriter(type)
        .u1(in.whole(0, 0, U1, U1))
        .u1(in.whole(1, 0, U1, U1))
        .u2(in.whole(2, -1, U2, U2))
        .u4(in.count(3, U4, 0))
        .u1(in.capital(4))
        .texts(in, 5);
  }

  static StdfRecordWriter pmr(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.PMR)
        .u2(in.whole(0, in.text(0), 0, U2))
        .u2(in.count(1, U2, 0))
        .texts(in, 2, 3, 4)
        .u1(headOrSite(in, 5))
        .u1(headOrSite(in, 6));
  }

  static StdfRecordWriter wir(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.WIR)
        .u1(headOrSite(in, 0))
        .u1(in.whole(2, 0, U1, U1))
        .u4(in.time(1))
        .texts(in, 3);
  }

  static StdfRecordWriter wrr(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.WRR)
        .u1(headOrSite(in, 0))
        .u1(in.whole(4, 0, U1, U1))
        .u4(in.time(1))
        .u4(in.count(2, U4, U4))
        .u4(in.count(5, U4, U4))
        .u4(in.count(6, U4, U4))
        .u4(in.count(7, U4, U4))
        .u4(in.count(8, U4, U4))
        .texts(in, 3, 9, 10, 11, 12, 13);
  }

  static StdfRecordWriter wcr(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.WCR)
        .r4(in.real(3, 0))
        .r4(in.real(4, 0))
        .r4(in.real(5, 0))
        .u1(in.count(6, U1, 0))
        .u1(in.capital(0))
        .u2(coordinate(in, 7))
        .u2(coordinate(in, 8))
        .u1(in.capital(1))
        .u1(in.capital(2));
  }

  static StdfRecordWriter pir(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.PIR).u1(headOrSite(in, 0)).u1(headOrSite(in, 1));
  }

  static StdfRecordWriter prr(AtdfFields in) {
    int verdict =
        switch (in.code(4, "PF")) {
          case 'P' -> 0;
          case 'F' -> PartFlags.FAILED;
          default -> PartFlags.NO_VERDICT;
        };
    // Some writers drop an empty abort code, so that the test time takes its place.
    boolean aborted = in.count(10, U4, -1) < 0 && in.code(10, "YN") == 'Y';
    return new StdfRecordWriter(StdfRecords.PRR)
        .u1(headOrSite(in, 0))
        .u1(headOrSite(in, 1))
        .u1(verdict | (aborted ? PartFlags.ABNORMAL_END : 0) | in.flags(9, "IC"))
        .u2(in.count(3, U2, 0))
        .u2(in.whole(5, -1, U2, U2))
        .u2(in.whole(6, -1, U2, U2))
        .u2(coordinate(in, 7))
        .u2(coordinate(in, 8))
        .u4(in.count(11, U4, 0))
        .texts(in, 2, 12);
  }

  static StdfRecordWriter tsr(AtdfFields in) {
    return new StdfRecordWriter(StdfRecords.TSR)
        .u1(in.whole(0, 0, U1, U1))
        .u1(in.whole(1, 0, U1, U1))
        .u1(in.capital(4))
        .u4(in.whole(2, in.text(2), 0, U4))
        .u4(in.count(5, U4, U4))
        .u4(in.count(6, U4, U4))
        .u4(in.count(7, U4, U4))
        .texts(in, 3, 8, 9);
  }

  /** A tester with one head or one site calls it 1. */
  static long headOrSite(AtdfFields in, int field) {
    return in.whole(field, 0, U1, 1);
  }

  private static long coordinate(AtdfFields in, int field) {
    return in.whole(field, Short.MIN_VALUE, Short.MAX_VALUE, Short.MIN_VALUE);
  }
}
