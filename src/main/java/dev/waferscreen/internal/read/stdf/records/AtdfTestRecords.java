package dev.waferscreen.internal.read.stdf.records;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Translates the PTRs and MPRs of one ATDF file, with values in base units as in STDF. */
final class AtdfTestRecords {
  /** The letters of the alarms, each at its bit of TEST_FLG and then of PARM_FLG. */
  private static final String ALARMS = "A UTNX  SDOHL";

  private static final String LIMIT_COMPARE = "      LH";

  /** The bit of TEST_FLG for an invalid result. */
  private static final int NO_RESULT = 0x02;

  // The same bit of OPT_FLAG is always set in a PTR, and has a meaning in an MPR.
  private static final int RESERVED = 0x02;
  private static final int NO_START_INPUT = 0x02;

  /** Where a PTR or an MPR has the fields that both have. The limits follow the units. */
  private record FieldIndexes(int verdict, int name, int units, int resultScale) {}

  private static final FieldIndexes PTR = new FieldIndexes(4, 6, 9, 17);
  private static final FieldIndexes MPR = new FieldIndexes(5, 7, 10, 22);

  /** Several tests may share a number. An empty name stands for the first of them. */
  private record Test(long number, String name) {}

  private final boolean prefixed;
  private final Map<Test, AtdfUnits> defaults = new HashMap<>();

  /** With {@code prefixed}, values are in the units as written, such as mV. */
  AtdfTestRecords(boolean prefixed) {
    this.prefixed = prefixed;
  }

  StdfRecordWriter ptr(AtdfFields in) {
    long number = number(in);
    boolean first = !defaults.containsKey(new Test(number, ""));
    AtdfUnits units = units(in, PTR, number);
    StdfRecordWriter out =
        start(StdfRecords.PTR, in, number)
            .u2(flags(in, PTR) | (in.has(3) ? 0 : NO_RESULT))
            .r4(in.real(3, units.scale()))
            .texts(in, PTR.name, PTR.name + 1);
    return hasDefinition(in, PTR)
        ? limits(out, in, PTR, units, first, RESERVED).text(units.base())
        : out;
  }

  StdfRecordWriter mpr(AtdfFields in) {
    long number = number(in);
    boolean first = !defaults.containsKey(new Test(number, ""));
    AtdfUnits units = units(in, MPR, number);
    List<String> states = in.list(3);
    List<String> results = in.list(4);
    List<String> pins = in.list(16);
    boolean hasDefinition = hasDefinition(in, MPR) || !pins.isEmpty();
    // STDF has one count for states and pins, and the pins stand before the units.
    int count = hasDefinition ? pins.size() : states.size();
    StdfRecordWriter out =
        start(StdfRecords.MPR, in, number).u2(flags(in, MPR)).u2(count).u2(results.size());
    for (int i = 0; i < count; i += 2) {
      out.u1(state(states, i) | state(states, i + 1) << 4);
    }
    for (String result : results) {
      out.r4(in.real(4, result, units.scale()));
    }
    out.texts(in, MPR.name, MPR.name + 1);
    if (!hasDefinition) {
      return out;
    }
    limits(out, in, MPR, units, first, in.has(13) ? 0 : NO_START_INPUT)
        .r4(in.real(13, 0))
        .r4(in.real(14, 0));
    for (String pin : pins) {
      out.u2(in.whole(16, pin, 0, 0xFFFF));
    }
    return out.text(units.base()).texts(in, 15);
  }

  private static int state(List<String> states, int index) {
    return index < states.size() && states.get(index).length() == 1
        ? Math.max(0, Character.digit(states.get(index).charAt(0), 16))
        : 0;
  }

  private static long number(AtdfFields in) {
    return in.whole(0, in.text(0), 0, AtdfFields.U4);
  }

  private static StdfRecordWriter start(int type, AtdfFields in, long number) {
    return new StdfRecordWriter(type)
        .u4(number)
        .u1(AtdfLotRecords.headOrSite(in, 1))
        .u1(AtdfLotRecords.headOrSite(in, 2));
  }

  /** TEST_FLG in the low byte, and PARM_FLG in the high one. */
  private static int flags(AtdfFields in, FieldIndexes indexes) {
    int verdict =
        switch (in.code(indexes.verdict, "PFA")) {
          case 'P' -> 0;
          case 'F' -> 0x80;
          case 'A' -> 0x2000;
          default -> 0x40;
        };
    return verdict
        | in.flags(indexes.verdict + 1, ALARMS)
        | in.flags(indexes.units - 1, LIMIT_COMPARE) << Byte.SIZE;
  }

  /** A record without units has those of its test's first. A single space says that it has none. */
  private AtdfUnits units(AtdfFields in, FieldIndexes indexes, long number) {
    Test any = new Test(number, "");
    Test named = prefixed ? new Test(number, in.text(indexes.name)) : any;
    if (in.raw(indexes.units).isEmpty()) {
      AtdfUnits usual = defaults.computeIfAbsent(any, unused -> AtdfUnits.NONE);
      return prefixed ? defaults.getOrDefault(named, usual) : AtdfUnits.NONE;
    }
    String written = in.text(indexes.units);
    AtdfUnits own =
        prefixed
            ? AtdfUnits.ofPrefixed(written, scale(in, indexes.resultScale))
            : new AtdfUnits(written, 0);
    // A first record without units has left NONE, which the first real units replace.
    defaults.merge(any, own, (earlier, later) -> earlier.equals(AtdfUnits.NONE) ? later : earlier);
    defaults.putIfAbsent(named, own);
    return own;
  }

  private static long scale(AtdfFields in, int field) {
    return in.whole(field, Byte.MIN_VALUE, 0xFF, 0);
  }

  private static boolean hasDefinition(AtdfFields in, FieldIndexes indexes) {
    return in.has(indexes.units) || in.has(indexes.units + 1) || in.has(indexes.units + 2);
  }

  /**
   * Writes the fields from OPT_FLAG to HI_LIMIT. A limit that is left off means no limit in a
   * test's first record, and the first record's limit in later ones.
   */
  private StdfRecordWriter limits(
      StdfRecordWriter out,
      AtdfFields in,
      FieldIndexes indexes,
      AtdfUnits units,
      boolean first,
      int flags) {
    int absent = (in.has(indexes.units + 1) ? 0 : 0x10) | (in.has(indexes.units + 2) ? 0 : 0x20);
    int noSpecLimits = 0x0C;
    out.u1(flags | noSpecLimits | (first ? absent << 2 : absent));
    for (int i = 0; i < 3; i++) {
      out.u1(prefixed ? units.scale() : scale(in, indexes.resultScale + i));
    }
    return out.r4(in.real(indexes.units + 1, units.scale()))
        .r4(in.real(indexes.units + 2, units.scale()));
  }
}
