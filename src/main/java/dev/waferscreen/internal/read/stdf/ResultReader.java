package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.stdf.FileTests.Pin;
import dev.waferscreen.internal.read.stdf.FileTests.Test;
import dev.waferscreen.internal.read.stdf.records.StdfRecords;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads PTRs and MPRs into their parts, with the pins, units and limits of their tests. */
final class ResultReader {
  // The bits of OPT_FLAG. An invalid field leaves the first record's in force.
  private static final int INVALID_SCALE = 0x01;
  private static final int INVALID_LOW = 0x10;
  private static final int INVALID_HIGH = 0x20;
  private static final int NO_LOW = 0x40;
  private static final int NO_HIGH = 0x80;

  // The bits of TEST_FLG and PARM_FLG. The faults are alarms, timeouts, drift and the like.
  private static final int NOT_EXECUTED = 0x10;
  private static final int TEST_FAULTS = 0x3F;
  private static final int PARM_FAULTS = 0x07;

  /** The RES_SCAL of a fraction that the tester shows in percent. */
  private static final int PERCENT = 2;

  private static final Pattern CHANNEL =
      Pattern.compile("(?i)\\d[\\d._-]*([a-z]{1,2}\\d+)?|ch(an)?_?\\d+");

  /** What a result's flags make of it. */
  private enum Usage {
    VALUE,
    MISSING,
    /** The record only gives the test's units and limits. */
    DEFAULTS
  }

  /** The fields from OPT_FLAG to HI_LIMIT. The scale is for display, and changes no value. */
  private record OptionalFields(int flags, int scale, float low, float high) {
    SpecLimits limits(SpecLimits first) {
      double lowest = (flags & INVALID_LOW) == 0 && Float.isFinite(low) ? low : first.low();
      double highest = (flags & INVALID_HIGH) == 0 && Float.isFinite(high) ? high : first.high();
      return new SpecLimits(
          (flags & NO_LOW) != 0 ? TestDefinition.NO_LOW : lowest,
          (flags & NO_HIGH) != 0 ? TestDefinition.NO_HIGH : highest);
    }

    TestDefinition define(String units) {
      SpecLimits limits = limits(SpecLimits.NONE);
      boolean inPercent = (flags & INVALID_SCALE) == 0 && scale == PERCENT;
      String own =
          inPercent && (units.isEmpty() || units.equals("%")) ? SiPrefixes.FRACTION : units;
      return new TestDefinition("", own, limits.low(), limits.high());
    }
  }

  private final StdfRecords record;
  private final FileTests tests;
  private final Map<Integer, Pin> pins = new HashMap<>();
  private long executed;
  private long invalid;
  private long waferRow;

  ResultReader(StdfRecords record) {
    this.record = record;
    tests = new FileTests(record);
  }

  /**
   * Names a pin. Its logical name is preferred, because that is the same on every site. Testers put
   * the pin's name and its channel's number in either of the other two fields.
   */
  void readPmr() {
    int index = record.u2(0);
    record.skipFields(2); // CHAN_TYP
    String channel = record.text();
    String physical = record.text();
    String logical = record.text();
    String first = StringUtils.firstNonEmpty(logical, physical, channel, "pin" + index);
    boolean swapped =
        logical.isEmpty()
            && CHANNEL.matcher(physical).matches()
            && !channel.isEmpty()
            && !CHANNEL.matcher(channel).matches();
    pins.put(index, new Pin(swapped ? channel : first, first));
  }

  /** A test's limits are read once for each wafer, from its first result there. */
  void startWafer(long row) {
    waferRow = row;
  }

  /** A test's synopsis may give the name that its results leave off. */
  void readTsr() {
    record.skipFields(1, 1, 1); // HEAD_NUM, SITE_NUM, TEST_TYP
    long number = record.u4();
    record.skipFields(4, 4, 4); // EXEC_CNT, FAIL_CNT, ALRM_CNT
    tests.suggestName(number, record.text());
  }

  /** Reads a PTR from its flags on, and tells whether it has a valid result. */
  boolean readPtr(long number, OpenPart part) {
    Usage usage = readFlags();
    float value = record.r4();
    Test test = tests.find(number, usage == Usage.DEFAULTS ? part.defined : part.ran);
    if (test.definition == null || test.waferRow != waferRow) {
      record.text(); // ALARM_ID
      define(test, readOptional());
    }
    put(test, Pin.NONE, usage, value, part);
    return usage == Usage.VALUE;
  }

  /** Does the same for an MPR, whose results are named by their pins, or else numbered. */
  boolean readMpr(long number, OpenPart part) {
    Usage usage = readFlags();
    int states = record.u2(0);
    int count = record.u2(0);
    record.skip(record.hasMore() ? (states + 1) / 2 : 0);
    record.require(Float.BYTES * count, "MPR");
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = record.r4();
    }
    Test test = tests.find(number, usage == Usage.DEFAULTS ? part.defined : part.ran);
    record.text(); // ALARM_ID
    OptionalFields optional = readOptional();
    record.skipFields(4, 4); // START_IN, INCR_IN
    List<Pin> own = new ArrayList<>();
    for (int left = record.hasMore() ? states : 0; left > 0; left--) {
      int index = record.u2(0);
      own.add(pins.getOrDefault(index, Pin.of("pin" + index)));
    }
    define(test, optional);
    if (test.pins.isEmpty()) {
      test.pins = own;
    }
    List<Pin> names = own.isEmpty() ? test.pins : own;
    for (int i = 0; i < count; i++) {
      Pin pin = names.size() == count ? names.get(i) : Pin.of(Integer.toString(i + 1));
      put(test, pin, usage, values[i], part);
    }
    return usage == Usage.VALUE && count > 0;
  }

  /** A result outside its limits is still a value. Only a fault makes it missing. */
  private Usage readFlags() {
    int test = record.u1(0xFF);
    int parameter = record.u1(0);
    if ((test & NOT_EXECUTED) != 0 && parameter == 0) {
      return Usage.DEFAULTS;
    }
    boolean valid = ((test & TEST_FAULTS) | (parameter & PARM_FAULTS)) == 0;
    executed++;
    invalid += valid ? 0 : 1;
    return valid ? Usage.VALUE : Usage.MISSING;
  }

  /** A few invalid results are usual, but some testers set the alarm bit on all. */
  void warn(String file, Warnings warnings) {
    if (10 * invalid > executed) {
      warnings.add(
          Warning.Kind.LOST_DATA,
          "In %s, the tester marked %,d of %,d results with an alarm, or as invalid or unreliable"
              + " (TEST_FLG, PARM_FLG). They count as missing.",
          file,
          invalid,
          executed);
    }
  }

  /** Gives null if the record ends before them. */
  private @Nullable OptionalFields readOptional() {
    if (!record.hasMore()) {
      return null;
    }
    int flags = record.u1(0);
    int scale = record.u1(0);
    record.skipFields(1, 1); // LLM_SCAL, HLM_SCAL
    return new OptionalFields(flags, scale, record.r4(), record.r4());
  }

  /** Notes a test's units and limits. The record must stand at its UNITS. */
  private void define(Test test, @Nullable OptionalFields optional) {
    if (test.definition == null) {
      test.definition = optional == null ? null : optional.define(record.text());
    } else if (test.waferRow != waferRow) {
      SpecLimits first = test.definition.limits();
      SpecLimits own = optional == null ? first : optional.limits(first);
      if (!own.equals(test.changes.isEmpty() ? first : test.changes.lastEntry().getValue())) {
        test.changes.put(waferRow, own);
      }
    }
    test.waferRow = waferRow;
  }

  private void put(Test test, Pin pin, Usage usage, float value, OpenPart part) {
    if (usage == Usage.DEFAULTS) {
      tests.define(test, pin);
    } else {
      int column = tests.column(test, pin, part);
      part.put(column, usage == Usage.VALUE ? value : Float.NaN, tests.size());
    }
  }

  List<TestColumn> tests() {
    return tests.columns();
  }
}
