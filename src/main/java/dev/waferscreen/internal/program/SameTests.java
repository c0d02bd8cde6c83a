package dev.waferscreen.internal.program;

import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Says when differently named columns are one test, in two revisions of a program or in a model and
 * its input. They must have the same step, pin and units, and never occur in one file. Then they
 * match
 *
 * <ul>
 *   <li>by text, if no other test has that text: {@code 102_leak} and {@code 205_Leak};
 *   <li>or by number, if their limits are equal and one text only adds words or names another
 *       tester channel: {@code 102_leak} and {@code 102_leak_25C}.
 * </ul>
 */
public final class SameTests {
  /** A tester channel, such as 10.a1, 11010 or ch7. */
  private static final Pattern CHANNEL = Pattern.compile("\\d+\\.[a-z]*\\d+|\\d{5,}|ch(an)?\\d+");

  private SameTests() {}

  /**
   * The groups of two or more tests that are one, each in the given order.
   *
   * @param files for each test, the files that have it
   */
  public static List<List<TestDefinition>> find(
      List<TestDefinition> tests, Function<TestDefinition, BitSet> files) {
    List<List<TestDefinition>> same = new ArrayList<>();
    Set<TestDefinition> unmatched = new LinkedHashSet<>(tests);
    for (List<TestDefinition> group : groups(tests, name -> String.join(" ", name.words()))) {
      if (canBeOne(group, files)) {
        same.add(group);
        group.forEach(unmatched::remove);
      }
    }
    for (List<TestDefinition> group : groups(unmatched, TestName::number)) {
      if (canBeOne(group, files)
          && group.stream().allMatch(a -> group.stream().allMatch(b -> isRenamed(a, b)))) {
        same.add(group);
      }
    }
    return same;
  }

  private static List<List<TestDefinition>> groups(
      Collection<TestDefinition> tests, Function<TestName, String> matchedBy) {
    Map<List<String>, List<TestDefinition>> groups = new LinkedHashMap<>();
    for (TestDefinition test : tests) {
      TestName name = TestName.of(test.name());
      if (!matchedBy.apply(name).isEmpty()) {
        List<String> key = List.of(matchedBy.apply(name), Names.lower(name.variant()), test.step());
        groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(test);
      }
    }
    return groups.values().stream().filter(group -> group.size() > 1).toList();
  }

  private static boolean canBeOne(
      List<TestDefinition> group, Function<TestDefinition, BitSet> files) {
    BitSet seen = new BitSet();
    for (TestDefinition test : group) {
      if (seen.intersects(files.apply(test)) || !group.stream().allMatch(test::unitsAgree)) {
        return false;
      }
      seen.or(files.apply(test));
    }
    return true;
  }

  private static boolean isRenamed(TestDefinition test, TestDefinition other) {
    List<String> ours = withoutChannels(test);
    List<String> theirs = withoutChannels(other);
    boolean sameLimits =
        (float) test.low() == (float) other.low() && (float) test.high() == (float) other.high();
    return sameLimits && (ours.containsAll(theirs) || theirs.containsAll(ours));
  }

  private static List<String> withoutChannels(TestDefinition test) {
    return TestName.of(test.name()).words().stream()
        .filter(word -> !CHANNEL.matcher(word).matches())
        .toList();
  }
}
