package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Prefixes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads PTR and MPR records into parts. */
final class ResultRecords {
  // The bits of OPT_FLAG. An invalid field leaves the first record's in force.
  private static final int INVALID_SCALE = 0x01;
  private static final int INVALID_LOW = 0x10;
  private static final int INVALID_HIGH = 0x20;
  private static final int NO_LOW = 0x40;
  private static final int NO_HIGH = 0x80;

  /** The RES_SCAL of a fraction that the tester shows in percent. */
  private static final int PERCENT = 2;

  private static final Pattern CHANNEL =
      Pattern.compile("(?i)\\d[\\d._-]*([a-z]{1,2}\\d+)?|ch(an)?_?\\d+");

  /** What a result's flags make of it. */
  private enum Use {
    VALUE,
    MISSING,
    /** The record only gives the test's units and limits. */
    DEFAULTS
  }

  /** A result's fields from OPT_FLAG to HI_LIMIT. Its values are never scaled. */
  private record Stated(int flags, int scale, float low, float high) {
    SpecLimits limits(SpecLimits first) {
      return new SpecLimits(
          (flags & NO_LOW) != 0
              ? TestDefinition.NO_LOW
              : (flags & INVALID_LOW) == 0 && Float.isFinite(low) ? low : first.low(),
          (flags & NO_HIGH) != 0
              ? TestDefinition.NO_HIGH
              : (flags & INVALID_HIGH) == 0 && Float.isFinite(high) ? high : first.high());
    }

    TestDefinition define(String units) {
      SpecLimits limits = limits(SpecLimits.NONE);
      boolean fraction =
          (flags & INVALID_SCALE) == 0
              && scale == PERCENT
              && (units.isEmpty() || units.equals("%"));
      return new TestDefinition(
          "", fraction ? Prefixes.FRACTION : units, limits.low(), limits.high());
    }
  }

  private final StdfRecords record;
  private final StdfTestCatalog catalog = new StdfTestCatalog();
  private final Map<Integer, StdfTestCatalog.Pin> pins = new HashMap<>();
  private long executed;
  private long invalid;
  private long waferRow;

  ResultRecords(StdfRecords record) {
    this.record = record;
  }

  /**
   * A PMR. The logical name comes first, because it is the same on every site. Testers put a pin's
   * name and its channel's number in either of the other two fields.
   */
  void readPin() {
    int index = record.u2(0);
    record.u2(0);
    String channel = record.text();
    String physical = record.text();
    String logical = record.text();
    String first =
        Stream.of(logical, physical, channel, "pin" + index)
            .filter(name -> !name.isEmpty())
            .findFirst()
            .orElseThrow();
    boolean swapped =
        logical.isEmpty()
            && CHANNEL.matcher(physical).matches()
            && !channel.isEmpty()
            && !CHANNEL.matcher(channel).matches();
    pins.put(index, new StdfTestCatalog.Pin(swapped ? channel : first, first));
  }

  /** Each wafer is taken to have the limits of its first result in a test. */
  void startWafer(long row) {
    waferRow = row;
  }

  /** A TSR, which may give the name that a test's results leave off. */
  void readSynopsis() {
    IntStream.range(0, 3).forEach(field -> record.u1(0));
    long number = record.u4();
    IntStream.range(0, 3).forEach(field -> record.u4());
    catalog.suggestName(number, record.text());
  }

  /** Reads a PTR from its flags on, and tells whether the result counts. */
  boolean readSingle(long number, OpenPart part) {
    Use use = use();
    float value = record.r4();
    StdfTestCatalog.Definition test =
        catalog.find(number, record, use == Use.DEFAULTS ? part.defined : part.ran);
    if (test.spec == null || test.waferRow != waferRow) {
      record.text();
      define(test, stated());
    }
    put(number, test, StdfTestCatalog.Pin.NONE, use, value, part);
    return use == Use.VALUE;
  }

  /** The same for an MPR. Results are named by their pins where each has one, and else numbered. */
  boolean readMultiple(long number, OpenPart part) {
    Use use = use();
    int states = record.u2(0);
    int count = record.u2(0);
    record.skip(record.hasMore() ? (states + 1) / 2 : 0);
    record.require(Float.BYTES * count, "MPR");
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = record.r4();
    }
    StdfTestCatalog.Definition test =
        catalog.find(number, record, use == Use.DEFAULTS ? part.defined : part.ran);
    record.text();
    Stated stated = stated();
    record.r4();
    record.r4();
    List<StdfTestCatalog.Pin> own =
        record.hasMore()
            ? IntStream.range(0, states)
                .map(i -> record.u2(0))
                .mapToObj(index -> pins.getOrDefault(index, StdfTestCatalog.Pin.of("pin" + index)))
                .toList()
            : List.of();
    define(test, stated);
    if (test.pins.isEmpty()) {
      test.pins = own;
    }
    List<StdfTestCatalog.Pin> names = own.isEmpty() ? test.pins : own;
    for (int i = 0; i < count; i++) {
      put(
          number,
          test,
          names.size() == count ? names.get(i) : StdfTestCatalog.Pin.of(Integer.toString(i + 1)),
          use,
          values[i],
          part);
    }
    return use == Use.VALUE && count > 0;
  }

  /** A failing result is still a value. */
  private Use use() {
    int test = record.u1(0xFF);
    int parameter = record.u1(0);
    if ((test & 0x10) != 0 && parameter == 0) {
      return Use.DEFAULTS;
    }
    boolean valid = ((test & 0x3F) | (parameter & 0x07)) == 0;
    executed++;
    invalid += valid ? 0 : 1;
    return valid ? Use.VALUE : Use.MISSING;
  }

  /** A few such results are usual, but some testers set the alarm bit on all. */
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

  /** Null where they are left off. */
  private @Nullable Stated stated() {
    if (!record.hasMore()) {
      return null;
    }
    int flags = record.u1(0);
    int scale = record.u1(0);
    record.u1(0);
    record.u1(0);
    return new Stated(flags, scale, record.r4(), record.r4());
  }

  /** The record's next field is its units. */
  private void define(StdfTestCatalog.Definition test, @Nullable Stated stated) {
    if (test.spec == null) {
      test.spec = stated == null ? null : stated.define(record.text());
    } else if (test.waferRow != waferRow) {
      SpecLimits first = test.spec.limits();
      SpecLimits own = stated == null ? first : stated.limits(first);
      if (!own.equals(test.changes.isEmpty() ? first : test.changes.lastEntry().getValue())) {
        test.changes.put(waferRow, own);
      }
    }
    test.waferRow = waferRow;
  }

  private void put(
      long number,
      StdfTestCatalog.Definition test,
      StdfTestCatalog.Pin pin,
      Use use,
      float value,
      OpenPart part) {
    if (use == Use.DEFAULTS) {
      catalog.define(number, test, pin, record);
    } else {
      int column = catalog.column(number, test, pin, part, record);
      part.put(column, use == Use.VALUE ? value : Float.NaN, catalog.size());
    }
  }

  List<StdfTestCatalog.Entry> tests() {
    return catalog.entries();
  }
}
