package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The tests of a file, and the column that each result belongs in. */
final class StdfTestCatalog {
  /**
   * A column.
   *
   * @param pin empty for a PTR
   * @param repeat 1, or more where a part runs the same test again
   */
  record Key(long number, String name, String pin, int repeat) implements Serializable {
    String column() {
      return (number
              + (name.isEmpty() ? "" : "_" + name)
              + (pin.isEmpty() ? "" : "[" + pin + "]")
              + (repeat == 1 ? "" : "#" + repeat))
          .replaceAll("([\\s\\p{Cntrl}\\u00a0]|<>)+", "_");
    }

    Key named(String other) {
      return new Key(number, other, pin, repeat);
    }
  }

  /**
   * A column, its test as its first record defines it, and the sites that ran it.
   *
   * @param changes by the row at which a wafer starts, limits that differ from the last wafer's
   */
  record Entry(Key key, TestDefinition spec, BitSet sites, NavigableMap<Long, SpecLimits> changes)
      implements Serializable {}

  /** A pin of an MPR test, with the name that an earlier release gave it. */
  record Pin(String name, String former) {
    static final Pin NONE = of("");

    static Pin of(String name) {
      return new Pin(name, name);
    }
  }

  /** A test has a column for each site here where its name holds the site's channel. */
  private static final int COLUMNS = 10 * SizeLimits.TESTS;

  /** A test under one number and one name. */
  static final class Definition {
    private final int id;
    private final long number;
    private @Nullable Definition next;
    private String name;
    private byte[] nameBytes;
    private final Map<String, List<Integer>> columns = new HashMap<>();

    /** Null until a record has the optional fields. */
    @Nullable TestDefinition spec;

    final NavigableMap<Long, SpecLimits> changes = new TreeMap<>();

    /** The first row of the last wafer whose limits were read. */
    long waferRow;

    boolean hasDefaultsRecord;

    List<Pin> pins = List.of();

    private Definition(int id, long number, String name, byte[] nameBytes) {
      this.number = number;
      this.id = id;
      this.name = name;
      this.nameBytes = nameBytes;
    }
  }

  private record Slot(long number, Definition test, Pin pin, int repeat, BitSet sites) {}

  private final Map<Long, List<Definition>> byNumber = new HashMap<>();
  private final List<Slot> slots = new ArrayList<>();
  private final Map<Long, String> synopses = new HashMap<>();
  private int definitions;
  private @Nullable Definition last;

  /**
   * Reads the name of a result's test. Without one, it is the first under its number that the part
   * has not run.
   */
  Definition find(long number, StdfRecords record, BitSet seen) {
    // Nearly every part runs the tests in the order of the part before it.
    Definition expected = last == null ? null : last.next;
    boolean same =
        expected != null
            && expected.number == number
            && !expected.name.isEmpty()
            && record.skipIf(expected.nameBytes);
    Definition found =
        expected != null && same ? ran(expected, seen) : search(number, record, seen);
    if (last != null) {
      last.next = found;
    }
    last = found;
    return found;
  }

  private Definition search(long number, StdfRecords record, BitSet seen) {
    List<Definition> tests = byNumber.computeIfAbsent(number, unused -> new ArrayList<>(1));
    for (Definition test : tests) {
      if (!test.name.isEmpty() && record.skipIf(test.nameBytes)) {
        return ran(test, seen);
      }
    }
    byte[] nameBytes = record.peekText();
    String name = record.text();
    if (name.isEmpty() && !tests.isEmpty()) {
      for (Definition test : tests) {
        if (!seen.get(test.id)) {
          return ran(test, seen);
        }
      }
      return tests.get(tests.size() - 1);
    }
    for (Definition test : tests) {
      if (test.name.equals(name) || test.name.isEmpty()) {
        test.name = name;
        test.nameBytes = nameBytes;
        return ran(test, seen);
      }
    }
    requireRoom(definitions, record);
    tests.add(new Definition(definitions++, number, name, nameBytes));
    return ran(tests.get(tests.size() - 1), seen);
  }

  private static Definition ran(Definition test, BitSet seen) {
    seen.set(test.id);
    return test;
  }

  /** The first column of a test and pin that the part has not filled. */
  int column(long number, Definition test, Pin pin, OpenPart part, StdfRecords record) {
    List<Integer> repeats = test.columns.computeIfAbsent(pin.name, unused -> new ArrayList<>(1));
    int free = 0;
    while (free < repeats.size() && part.filled.get(repeats.get(free))) {
      free++;
    }
    if (free == repeats.size()) {
      add(number, test, pin, repeats, record);
    }
    int column = repeats.get(free);
    slots.get(column).sites.set(part.site);
    return column;
  }

  /** A record of defaults gives a test its column, and is no run of it. */
  void define(long number, Definition test, Pin pin, StdfRecords record) {
    test.hasDefaultsRecord = true;
    List<Integer> repeats = test.columns.computeIfAbsent(pin.name, unused -> new ArrayList<>(1));
    if (repeats.isEmpty()) {
      add(number, test, pin, repeats, record);
    }
  }

  private void add(
      long number, Definition test, Pin pin, List<Integer> repeats, StdfRecords record) {
    requireRoom(slots.size(), record);
    repeats.add(slots.size());
    slots.add(new Slot(number, test, pin, repeats.size(), new BitSet()));
  }

  /** The name for a test whose results have none. */
  void suggestName(long number, String name) {
    if (!name.isEmpty() && byNumber.containsKey(number)) {
      synopses.putIfAbsent(number, name);
    }
  }

  private static void requireRoom(int count, StdfRecords record) {
    if (count >= COLUMNS) {
      throw record.damage(
          "the file has more than the limit of " + Numbers.count(SizeLimits.TESTS) + " tests");
    }
  }

  int size() {
    return slots.size();
  }

  List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    for (Slot slot : slots) {
      String name =
          slot.test.name.isEmpty() ? synopses.getOrDefault(slot.number, "") : slot.test.name;
      Key key = new Key(slot.number, name, slot.pin.name, slot.repeat);
      // An earlier release read no TSR, preferred a pin's channel, and took defaults for a run.
      List<Key> former =
          new ArrayList<>(
              List.of(new Key(slot.number, slot.test.name, slot.pin.former, slot.repeat)));
      if (slot.test.hasDefaultsRecord
          && slot.test.columns.getOrDefault(slot.pin.name, List.of()).size() == 1) {
        former.add(new Key(slot.number, slot.test.name, slot.pin.former, 2));
      }
      TestDefinition test = slot.test.spec == null ? TestDefinition.of("", "") : slot.test.spec;
      List<TestDefinition.FormerName> names =
          former.stream()
              .map(one -> new TestDefinition.FormerName(one.column(), List.of()))
              .toList();
      entries.add(
          new Entry(key, test.named(key.column()).formerly(names), slot.sites, slot.test.changes));
    }
    return SiteChannels.merged(entries);
  }
}
