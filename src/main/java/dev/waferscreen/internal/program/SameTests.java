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
 * The rule for when differently named columns are one test, in two revisions of a program or in a
 * model and a lot. They must be of one step, have the same pin and units, and never stand in one
 * file. Then they are the same if they have the same text, and no other test has it. Failing that,
 * they are the same if they have the same number and limits, and one text only adds words to the
 * other or names another tester channel.
 */
public final class SameTests {
  /** Such as 10.a1, 11010 or ch7. */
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
    Set<TestDefinition> left = new LinkedHashSet<>(tests);
    for (List<TestDefinition> group : groups(tests, name -> String.join(" ", name.words()))) {
      if (canBeOne(group, files)) {
        same.add(group);
        group.forEach(left::remove);
      }
    }
    for (List<TestDefinition> group : groups(left, TestName::number)) {
      if (canBeOne(group, files)
          && group.stream()
              .allMatch(one -> group.stream().allMatch(other -> renamed(one, other)))) {
        same.add(group);
      }
    }
    return same;
  }

  private static List<List<TestDefinition>> groups(
      Collection<TestDefinition> tests, Function<TestName, String> part) {
    Map<List<String>, List<TestDefinition>> groups = new LinkedHashMap<>();
    for (TestDefinition test : tests) {
      TestName name = TestName.of(test.name());
      if (!part.apply(name).isEmpty()) {
        List<String> key = List.of(part.apply(name), Names.lower(name.variant()), test.step());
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

  private static boolean renamed(TestDefinition one, TestDefinition other) {
    List<String> ours = withoutChannels(one);
    List<String> theirs = withoutChannels(other);
    boolean sameLimits =
        (float) one.low() == (float) other.low() && (float) one.high() == (float) other.high();
    return sameLimits && (ours.containsAll(theirs) || theirs.containsAll(ours));
  }

  private static List<String> withoutChannels(TestDefinition test) {
    return TestName.of(test.name()).words().stream()
        .filter(word -> !CHANNEL.matcher(word).matches())
        .toList();
  }
}
