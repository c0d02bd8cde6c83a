package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.program.TestDefinition.FormerName;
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
import org.apache.commons.lang3.StringUtils;

/**
 * Merges the tests whose name or pin holds the tester channel of each site, such as {@code idd VDD
 * 10.a1} on one site and {@code idd VDD 11.a1} on the next. They are one test if they have one
 * number, differ in one word with a digit, and no site ran two of them.
 */
final class SiteChannels {
  private static final Pattern WORD_WITH_DIGIT =
      Pattern.compile("[^\\s_:/,()<>\\[\\]]*\\d[^\\s_:/,()<>\\[\\]]*");
  private static final int PIN = -1;

  /** A key without its likely channel, which stood at an index of its name, or else in its PIN. */
  private record Stem(TestKey key, int removedAt) {}

  private SiteChannels() {}

  /** Gives the same columns, of which those that are one test now have one key. */
  static List<TestColumn> merged(List<TestColumn> columns) {
    Map<Stem, Map<BitSet, List<Integer>>> candidates = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      BitSet sites = columns.get(i).sites();
      for (Stem stem : sites.isEmpty() ? List.<Stem>of() : stems(columns.get(i).key())) {
        candidates
            .computeIfAbsent(stem, unused -> new LinkedHashMap<>())
            .computeIfAbsent(sites, unused -> new ArrayList<>())
            .add(i);
      }
    }
    List<TestColumn> merged = new ArrayList<>(columns);
    Set<TestKey> taken = new HashSet<>(columns.stream().map(TestColumn::key).toList());
    BitSet done = new BitSet();
    candidates.forEach(
        (stem, bySites) -> {
          if (bySites.size() < 2
              || !areDisjoint(bySites.keySet())
              || bySites.values().stream().flatMap(List::stream).anyMatch(done::get)) {
            return;
          }
          // Where each site ran several, as for several pins, all sites ran them in one order.
          Map<Integer, TestKey> keys = new HashMap<>();
          for (List<Integer> ofSite : bySites.values()) {
            for (int rank = 0; rank < ofSite.size(); rank++) {
              TestKey key = keys.computeIfAbsent(rank, first -> freeKey(stem, first, taken));
              merged.set(ofSite.get(rank), renamed(columns.get(ofSite.get(rank)), key));
              done.set(ofSite.get(rank));
            }
          }
        });
    return merged;
  }

  private static List<Stem> stems(TestKey key) {
    List<Stem> stems = new ArrayList<>();
    for (Matcher word = WORD_WITH_DIGIT.matcher(key.name()); word.find(); ) {
      String before = StringUtils.stripEnd(key.name().substring(0, word.start()), " _:/,");
      String after = key.name().substring(word.end());
      String name = before.isEmpty() ? StringUtils.stripStart(after, " _:/,") : before + after;
      stems.add(new Stem(key.named(name.replaceFirst("\\(\\)|\\[]", "").strip()), word.start()));
    }
    if (WORD_WITH_DIGIT.matcher(key.pin()).find()) {
      stems.add(new Stem(key.with("", key.repeat()), PIN));
    }
    return stems;
  }

  private static boolean areDisjoint(Set<BitSet> sites) {
    BitSet all = new BitSet();
    sites.forEach(all::or);
    return all.cardinality() == sites.stream().mapToInt(BitSet::cardinality).sum();
  }

  private static TestKey freeKey(Stem stem, int rank, Set<TestKey> taken) {
    String pin = stem.removedAt == PIN ? Integer.toString(rank + 1) : stem.key.pin();
    TestKey key = stem.key.with(pin, stem.key.repeat());
    while (!taken.add(key)) {
      key = key.with(pin, key.repeat() + 1);
    }
    return key;
  }

  /** The old names stay known, each for its own sites, since a saved model may use them. */
  private static TestColumn renamed(TestColumn column, TestKey key) {
    TestDefinition test = column.test();
    List<Integer> sites = column.sites().stream().boxed().toList();
    List<FormerName> former = new ArrayList<>(List.of(new FormerName(test.name(), sites)));
    test.lineage().former().forEach(old -> former.add(new FormerName(old.name(), sites)));
    TestDefinition plain = new TestDefinition(key.column(), test.units(), test.low(), test.high());
    return new TestColumn(key, plain.formerly(former), column.sites(), column.changes());
  }
}
