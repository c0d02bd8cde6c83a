package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.program.TestDefinition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Finds the tests whose name or pin holds the tester channel of each site, such as {@code idd VDD
 * 10.a1} on one site and {@code idd VDD 11.a1} on the next. They have one number, differ in one
 * word with a digit, and no site ran two of them.
 */
final class SiteChannels {
  private static final Pattern WORD =
      Pattern.compile("[^\\s_:/,()<>\\[\\]]*\\d[^\\s_:/,()<>\\[\\]]*");

  /** A key with one word taken out of its name, or else without its pin. */
  private record Blank(StdfTestCatalog.Key rest, int at) {}

  private SiteChannels() {}

  /** The same columns, of which those that are one test now have one key. */
  static List<StdfTestCatalog.Entry> merged(List<StdfTestCatalog.Entry> entries) {
    Map<Blank, List<Integer>> alike = new LinkedHashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      for (Blank blank :
          entries.get(i).sites().isEmpty() ? List.<Blank>of() : blanks(entries.get(i).key())) {
        alike.computeIfAbsent(blank, unused -> new ArrayList<>()).add(i);
      }
    }
    List<StdfTestCatalog.Entry> merged = new ArrayList<>(entries);
    Set<StdfTestCatalog.Key> taken =
        entries.stream()
            .map(StdfTestCatalog.Entry::key)
            .collect(Collectors.toCollection(HashSet::new));
    BitSet done = new BitSet();
    alike.forEach(
        (blank, columns) -> {
          Map<BitSet, List<Integer>> bySites = new LinkedHashMap<>();
          columns.forEach(
              i ->
                  bySites
                      .computeIfAbsent(entries.get(i).sites(), unused -> new ArrayList<>())
                      .add(i));
          if (bySites.size() < 2
              || !areDisjoint(bySites.keySet())
              || columns.stream().anyMatch(done::get)) {
            return;
          }
          // A site that ran several, as for several pins, ran them in the order of the others.
          Map<Integer, StdfTestCatalog.Key> keys = new HashMap<>();
          for (List<Integer> ofSite : bySites.values()) {
            for (int place = 0; place < ofSite.size(); place++) {
              StdfTestCatalog.Key key = keys.computeIfAbsent(place, at -> free(blank, at, taken));
              merged.set(ofSite.get(place), renamed(entries.get(ofSite.get(place)), key));
              done.set(ofSite.get(place));
            }
          }
        });
    return merged;
  }

  private static List<Blank> blanks(StdfTestCatalog.Key key) {
    List<Blank> blanks = new ArrayList<>();
    for (Matcher word = WORD.matcher(key.name()); word.find(); ) {
      String before = StringUtils.stripEnd(key.name().substring(0, word.start()), " _:/,");
      String after = key.name().substring(word.end());
      String name =
          (before.isEmpty() ? StringUtils.stripStart(after, " _:/,") : before + after)
              .replaceFirst("\\(\\)|\\[]", "");
      blanks.add(new Blank(key.named(name.strip()), word.start()));
    }
    if (WORD.matcher(key.pin()).find()) {
      blanks.add(
          new Blank(new StdfTestCatalog.Key(key.number(), key.name(), "", key.repeat()), -1));
    }
    return blanks;
  }

  private static boolean areDisjoint(Set<BitSet> sites) {
    BitSet all = new BitSet();
    sites.forEach(all::or);
    return all.cardinality() == sites.stream().mapToInt(BitSet::cardinality).sum();
  }

  private static StdfTestCatalog.Key free(Blank blank, int place, Set<StdfTestCatalog.Key> taken) {
    StdfTestCatalog.Key key = blank.rest;
    String pin = blank.at < 0 ? Integer.toString(place + 1) : key.pin();
    int repeat = key.repeat();
    while (!taken.add(new StdfTestCatalog.Key(key.number(), key.name(), pin, repeat))) {
      repeat++;
    }
    return new StdfTestCatalog.Key(key.number(), key.name(), pin, repeat);
  }

  private static StdfTestCatalog.Entry renamed(
      StdfTestCatalog.Entry entry, StdfTestCatalog.Key key) {
    TestDefinition test = entry.spec();
    List<Integer> sites = entry.sites().stream().boxed().toList();
    List<TestDefinition.FormerName> former =
        Stream.concat(
                Stream.of(test.name()),
                test.lineage().former().stream().map(TestDefinition.FormerName::name))
            .map(name -> new TestDefinition.FormerName(name, sites))
            .toList();
    TestDefinition plain = new TestDefinition(key.column(), test.units(), test.low(), test.high());
    return new StdfTestCatalog.Entry(key, plain.formerly(former), entry.sites(), entry.changes());
  }
}
