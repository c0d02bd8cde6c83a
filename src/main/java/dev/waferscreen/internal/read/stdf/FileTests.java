package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.program.TestDefinition.FormerName;
import dev.waferscreen.internal.read.stdf.records.StdfRecords;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the tests of a file while it is read, and finds the column for each result. */
final class FileTests {
  /** A pin of an MPR. Saved models may know it by its {@code former} name, its channel. */
  record Pin(String name, String former) {
    static final Pin NONE = of("");

    static Pin of(String name) {
      return new Pin(name, name);
    }
  }

  /** This exceeds the limit on tests, since {@link SiteChannels} may yet merge many columns. */
  private static final int MAX_COLUMNS = 10 * SizeLimits.TESTS;

  /** A test under one number and one name. */
  static final class Test {
    private final int id;
    private final long number;

    /** The test that came after it last time. */
    private @Nullable Test next;

    private String name = "";
    private byte[] nameBytes = {};

    /** By pin, a column for each time that one part ran the test. */
    private final Map<String, List<Integer>> columns = new HashMap<>();

    /** Null until a record has the optional fields. */
    @Nullable TestDefinition definition;

    final NavigableMap<Long, SpecLimits> changes = new TreeMap<>();

    /** The first row of the last wafer whose limits were read. */
    long waferRow;

    boolean hasDefaultsRecord;

    List<Pin> pins = List.of();

    private Test(int id, long number) {
      this.id = id;
      this.number = number;
    }
  }

  private record Slot(Test test, Pin pin, int repeat, BitSet sites) {}

  private final Map<Long, List<Test>> byNumber = new HashMap<>();
  private final List<Slot> slots = new ArrayList<>();
  private final Map<Long, String> synopsisNames = new HashMap<>();
  private final StdfRecords record;
  private int testCount;
  private @Nullable Test last;

  FileTests(StdfRecords record) {
    this.record = record;
  }

  /**
   * Reads the name in the current record, and finds its test. Many testers write the name only
   * once. A result without one is the first test under its number that is not yet in {@code seen}.
   */
  Test find(long number, BitSet seen) {
    // Nearly every part runs the tests in the order of the part before it.
    Test test = last == null ? null : last.next;
    if (test == null || test.number != number || !skipsName(test)) {
      test = search(number, seen);
    }
    if (last != null) {
      last.next = test;
    }
    last = test;
    seen.set(test.id);
    return test;
  }

  private boolean skipsName(Test test) {
    return !test.name.isEmpty() && record.skipIf(test.nameBytes);
  }

  private Test search(long number, BitSet seen) {
    List<Test> tests = byNumber.computeIfAbsent(number, unused -> new ArrayList<>(1));
    for (Test test : tests) {
      if (skipsName(test)) {
        return test;
      }
    }
    byte[] nameBytes = record.peekText();
    String name = record.text();
    if (name.isEmpty() && !tests.isEmpty()) {
      for (Test test : tests) {
        if (!seen.get(test.id)) {
          return test;
        }
      }
      return tests.get(tests.size() - 1);
    }
    Test test =
        tests.stream()
            .filter(known -> known.name.equals(name) || known.name.isEmpty())
            .findFirst()
            .orElse(null);
    if (test == null) {
      requireRoom(testCount);
      test = new Test(testCount++, number);
      tests.add(test);
    }
    test.name = name;
    test.nameBytes = nameBytes;
    return test;
  }

  /** The first column of a test and pin that the part has not filled. */
  int column(Test test, Pin pin, OpenPart part) {
    List<Integer> repeats = test.columns.computeIfAbsent(pin.name, unused -> new ArrayList<>(1));
    int free = 0;
    while (free < repeats.size() && part.filled.get(repeats.get(free))) {
      free++;
    }
    if (free == repeats.size()) {
      add(test, pin, repeats);
    }
    int column = repeats.get(free);
    slots.get(column).sites.set(part.site);
    return column;
  }

  /** A record of defaults gives a test its column, and is no run of it. */
  void define(Test test, Pin pin) {
    test.hasDefaultsRecord = true;
    List<Integer> repeats = test.columns.computeIfAbsent(pin.name, unused -> new ArrayList<>(1));
    if (repeats.isEmpty()) {
      add(test, pin, repeats);
    }
  }

  private void add(Test test, Pin pin, List<Integer> repeats) {
    requireRoom(slots.size());
    repeats.add(slots.size());
    slots.add(new Slot(test, pin, repeats.size(), new BitSet()));
  }

  /** Notes the name that a TSR gives, for a test whose results have none. */
  void suggestName(long number, String name) {
    if (!name.isEmpty() && byNumber.containsKey(number)) {
      synopsisNames.putIfAbsent(number, name);
    }
  }

  private void requireRoom(int count) {
    if (count >= MAX_COLUMNS) {
      throw record.damage(
          "the file has more than the limit of " + Numbers.count(SizeLimits.TESTS) + " tests");
    }
  }

  int size() {
    return slots.size();
  }

  List<TestColumn> columns() {
    return SiteChannels.merged(slots.stream().map(this::describe).toList());
  }

  private TestColumn describe(Slot slot) {
    Test test = slot.test;
    String name = test.name.isEmpty() ? synopsisNames.getOrDefault(test.number, "") : test.name;
    TestKey key = new TestKey(test.number, name, slot.pin.name, slot.repeat);
    // Saved models may know the column without the name from its TSR, by its pin's former name, or
    // as the repeat #2 that followed its record of defaults.
    boolean followsDefaults =
        test.hasDefaultsRecord && test.columns.getOrDefault(slot.pin.name, List.of()).size() == 1;
    List<FormerName> former =
        (followsDefaults ? Stream.of(slot.repeat, 2) : Stream.of(slot.repeat))
            .map(repeat -> new TestKey(test.number, test.name, slot.pin.former, repeat))
            .map(formerKey -> new FormerName(formerKey.column(), List.of()))
            .toList();
    TestDefinition definition =
        test.definition == null ? TestDefinition.of("", "") : test.definition;
    return new TestColumn(
        key, definition.named(key.column()).formerly(former), slot.sites, test.changes);
  }
}
