package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.die.Part.SourceStep;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides which files belong to one test step, and names the steps. Two that tested the same dies
 * are one step, so that the later is a retest, if both of these hold:
 *
 * <ul>
 *   <li>They have the same code. Or only one has a code, and at least half of the dies that the
 *       later one repeats had failed.
 *   <li>They share at least half of their tests, or the later one repeats only dies that had
 *       failed.
 * </ul>
 *
 * @param order the steps that share a die with another step, in the order in which they were run
 * @param later those of them that follow another step on some die
 */
record StepNames(Map<SourceStep, String> names, List<String> order, Set<String> later)
    implements Serializable {
  static final StepNames NONE = new StepNames(Map.of(), List.of(), Set.of());

  /**
   * Goes through the files in time, and names each after those that tested its dies before.
   *
   * @param certain the runs whose shared keys are certainly the same dies; only their overlaps
   *     count
   * @param tests the tests of each source
   */
  static StepNames of(
      RepeatCounts counts, Predicate<Part.Run> certain, IntFunction<Set<String>> tests) {
    Map<SourceStep, Long> starts = starts(counts);
    Comparator<SourceStep> inTime =
        Comparator.<SourceStep>comparingLong(rows -> starts.getOrDefault(rows, 0L))
            .thenComparing(rows -> TestSteps.isFinalTest(rows.step()))
            .thenComparingInt(rows -> counts.stepPositions.getOrDefault(rows, 0))
            .thenComparingInt(SourceStep::source)
            .thenComparing(SourceStep::step, KeyText.ORDER);
    // For each, the earlier ones that share dies with it, the latest first.
    Map<SourceStep, Map<SourceStep, RepeatCounts.Counts>> before = new HashMap<>();
    counts.overlaps.forEach(
        (pair, shared) -> {
          if (certain.test(pair.earlier()) && certain.test(pair.later())) {
            List<SourceStep> both =
                Stream.of(pair.earlier(), pair.later())
                    .map(Part.Run::sourceStep)
                    .sorted(inTime)
                    .toList();
            before
                .computeIfAbsent(both.get(1), unused -> new TreeMap<>(inTime.reversed()))
                .computeIfAbsent(both.get(0), unused -> new RepeatCounts.Counts())
                .plus(shared);
          }
        });
    Map<SourceStep, String> names = new LinkedHashMap<>();
    Set<List<String>> stepPairs = new HashSet<>();
    SortedSet<SourceStep> paired = new TreeSet<>(inTime);
    for (SourceStep rows : starts.keySet().stream().sorted(inTime).toList()) {
      Map<SourceStep, RepeatCounts.Counts> earlier = before.getOrDefault(rows, Map.of());
      String name = name(rows, earlier, names, tests);
      names.put(rows, name);
      for (SourceStep other : earlier.keySet()) {
        String otherName = names.getOrDefault(other, name);
        if (!otherName.equals(name)) {
          stepPairs.add(List.of(otherName, name));
          paired.addAll(List.of(other, rows));
        }
      }
    }
    // A wafer that had only one program, and no code, gets the step that this program is elsewhere.
    for (SourceStep rows : starts.keySet()) {
      if (rows.step().isEmpty() && !paired.contains(rows)) {
        List<String> alike =
            paired.stream()
                .filter(other -> other.step().isEmpty() && shareTests(rows, other, tests))
                .map(names::get)
                .toList();
        if (!alike.isEmpty() && !alike.contains(names.get(rows))) {
          names.put(rows, alike.get(0));
        }
      }
    }
    return ordered(names, stepPairs);
  }

  /** Rows without a time follow those of the files before them, and a final test follows all. */
  private static Map<SourceStep, Long> starts(RepeatCounts counts) {
    Map<SourceStep, Long> starts =
        new TreeMap<>(Comparator.comparingInt(SourceStep::source).thenComparing(SourceStep::step));
    counts.runs.forEach((run, seen) -> starts.merge(run.sourceStep(), seen.earliest, Math::min));
    long latest = 0;
    for (Map.Entry<SourceStep, Long> start : starts.entrySet()) {
      latest = Math.max(latest, start.getValue());
      if (start.getValue() == 0) {
        start.setValue(TestSteps.isFinalTest(start.getKey().step()) ? Long.MAX_VALUE : latest);
      }
    }
    return starts;
  }

  /** The name of the step that these rows retest, or else the first free one for their code. */
  private static String name(
      SourceStep rows,
      Map<SourceStep, RepeatCounts.Counts> earlier,
      Map<SourceStep, String> names,
      IntFunction<Set<String>> tests) {
    List<String> ofOnlyFails = new ArrayList<>();
    for (Map.Entry<SourceStep, RepeatCounts.Counts> other : earlier.entrySet()) {
      String name = names.getOrDefault(other.getKey(), "");
      RepeatCounts.Counts shared = other.getValue();
      if (codesMatch(rows.step(), other.getKey().step(), name, shared)) {
        if (shareTests(rows, other.getKey(), tests)) {
          return name;
        } else if (shared.afterFail == shared.repeats) {
          ofOnlyFails.add(name);
        }
      }
    }
    Set<String> taken = earlier.keySet().stream().map(names::get).collect(Collectors.toSet());
    int n = 1;
    while (taken.contains(TestSteps.withNumber(rows.step(), n))) {
      n++;
    }
    return ofOnlyFails.isEmpty() ? TestSteps.withNumber(rows.step(), n) : ofOnlyFails.get(0);
  }

  private static boolean shareTests(
      SourceStep rows, SourceStep other, IntFunction<Set<String>> tests) {
    Set<String> ours = tests.apply(rows.source());
    Set<String> theirs = tests.apply(other.source());
    long shared = ours.stream().filter(theirs::contains).count();
    return 2 * shared >= Math.min(ours.size(), theirs.size());
  }

  /** A lot table gives a stored name as the code, so a code may also equal the other's name. */
  private static boolean codesMatch(
      String code, String otherCode, String otherName, RepeatCounts.Counts shared) {
    String stem = TestSteps.withoutNumber(otherName);
    boolean oneHasNone =
        code.isEmpty() || (stem.isEmpty() && TestSteps.withoutNumber(code).equals(code));
    return List.of(otherCode, otherName, stem).contains(code)
        || (oneHasNone && 2 * shared.afterFail >= shared.repeats);
  }

  private static StepNames ordered(Map<SourceStep, String> names, Set<List<String>> stepPairs) {
    Set<String> paired = stepPairs.stream().flatMap(List::stream).collect(Collectors.toSet());
    List<String> order = names.values().stream().distinct().filter(paired::contains).toList();
    Set<String> later = new HashSet<>();
    stepPairs.forEach(
        pair -> later.add(Collections.max(pair, Comparator.comparingInt(order::indexOf))));
    if (order.isEmpty()) {
      // A step needs a made-up name only beside another.
      names.replaceAll(
          (rows, name) -> name.equals(TestSteps.withNumber("", 1)) ? rows.step() : name);
    }
    return new StepNames(names, order, later);
  }

  String of(SourceStep rows) {
    String usual = order.isEmpty() ? rows.step() : TestSteps.withNumber(rows.step(), 1);
    return names.getOrDefault(rows, usual);
  }

  /** Whether the rows need these names in place of the codes that the files gave them. */
  boolean changesRows() {
    return !order.isEmpty()
        || names.keySet().stream().anyMatch(rows -> !rows.step().equals(of(rows)));
  }
}
