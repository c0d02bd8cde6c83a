package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.program.TestSteps;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which step each layer of rows belongs to. Two layers that tested the same dies are one step if
 * they have the same code and mostly the same tests, or the same code and the later tested only
 * dies that had failed. Where only one of them has a code, the later must also have tested mostly
 * dies that had failed.
 *
 * @param order the steps that meet another on some die, as they were run
 * @param later those of them that follow another on some die
 */
record StepNames(Map<Part.SourceStep, String> names, List<String> order, Set<String> later)
    implements Serializable {
  static final StepNames NONE = new StepNames(Map.of(), List.of(), Set.of());

  /** Takes the overlaps of runs whose shared keys are certainly the same dies. */
  static StepNames of(
      RepeatCounts counts, Predicate<Part.Run> certain, IntFunction<Set<String>> tests) {
    Map<Part.SourceStep, Long> start = starts(counts);
    Comparator<Part.SourceStep> inTime =
        Comparator.<Part.SourceStep>comparingLong(layer -> start.getOrDefault(layer, 0L))
            .thenComparing(layer -> TestSteps.isFinalTest(layer.step()))
            .thenComparingInt(layer -> counts.stepPlaces.getOrDefault(layer, 0))
            .thenComparingInt(Part.SourceStep::source)
            .thenComparing(Part.SourceStep::step, KeyText.ORDER);
    Map<Part.SourceStep, Map<Part.SourceStep, RepeatCounts.Counts>> before = new HashMap<>();
    counts.overlaps.forEach(
        (pair, seen) -> {
          if (certain.test(pair.earlier()) && certain.test(pair.later())) {
            List<Part.SourceStep> both =
                Stream.of(pair.earlier().layer(), pair.later().layer()).sorted(inTime).toList();
            before
                .computeIfAbsent(both.get(1), unused -> new TreeMap<>(inTime.reversed()))
                .computeIfAbsent(both.get(0), unused -> new RepeatCounts.Counts())
                .plus(seen);
          }
        });
    Map<Part.SourceStep, String> names = new LinkedHashMap<>();
    Set<List<String>> meetings = new HashSet<>();
    Set<Part.SourceStep> meeting = new HashSet<>();
    for (Part.SourceStep layer : start.keySet().stream().sorted(inTime).toList()) {
      Map<Part.SourceStep, RepeatCounts.Counts> earlier = before.getOrDefault(layer, Map.of());
      Set<String> taken = earlier.keySet().stream().map(names::get).collect(Collectors.toSet());
      List<Part.SourceStep> alike =
          earlier.keySet().stream()
              .filter(
                  other ->
                      hasCodeOf(
                          layer,
                          other,
                          names.getOrDefault(other, ""),
                          Objects.requireNonNull(earlier.get(other))))
              .toList();
      Predicate<Part.SourceStep> onlyFails =
          other ->
              Objects.requireNonNull(earlier.get(other)).afterFail
                  == Objects.requireNonNull(earlier.get(other)).repeats;
      String name =
          Stream.concat(
                  alike.stream().filter(other -> shareTests(layer, other, tests)),
                  alike.stream().filter(onlyFails))
              .map(other -> names.getOrDefault(other, ""))
              .findFirst()
              .orElseGet(() -> free(layer.step(), taken));
      names.put(layer, name);
      for (Part.SourceStep other : earlier.keySet()) {
        String otherName = names.getOrDefault(other, name);
        if (!otherName.equals(name)) {
          meetings.add(List.of(otherName, name));
          meeting.addAll(List.of(other, layer));
        }
      }
    }
    // A wafer that had only one of the programs, and no code, has the step that this program is.
    List<Part.SourceStep> known = meeting.stream().sorted(inTime).toList();
    Map<Part.SourceStep, String> first = Map.copyOf(names);
    names.replaceAll(
        (layer, name) -> {
          if (!layer.step().isEmpty() || meeting.contains(layer)) {
            return name;
          }
          List<String> alike =
              known.stream()
                  .filter(other -> other.step().isEmpty() && shareTests(layer, other, tests))
                  .map(other -> first.getOrDefault(other, name))
                  .toList();
          return alike.isEmpty() || alike.contains(name) ? name : alike.get(0);
        });
    return ordered(names, meetings);
  }

  /** A layer without a time follows those of the files before it, and a final test follows all. */
  private static Map<Part.SourceStep, Long> starts(RepeatCounts counts) {
    Map<Part.SourceStep, Long> start = new HashMap<>();
    counts.runs.forEach((run, seen) -> start.merge(run.layer(), seen.earliest, Math::min));
    long latest = 0;
    for (Part.SourceStep layer :
        start.keySet().stream()
            .sorted(Comparator.comparingInt(Part.SourceStep::source).thenComparing(Part.SourceStep::step))
            .toList()) {
      long time = start.getOrDefault(layer, 0L);
      latest = Math.max(latest, time);
      if (time == 0) {
        start.put(layer, TestSteps.isFinalTest(layer.step()) ? Long.MAX_VALUE : latest);
      }
    }
    return start;
  }

  private static boolean shareTests(
      Part.SourceStep layer, Part.SourceStep other, IntFunction<Set<String>> tests) {
    Set<String> ours = tests.apply(layer.source());
    Set<String> theirs = tests.apply(other.source());
    return 2 * ours.stream().filter(theirs::contains).count()
        >= Math.min(ours.size(), theirs.size());
  }

  private static boolean hasCodeOf(
      Part.SourceStep layer, Part.SourceStep other, String name, RepeatCounts.Counts shared) {
    String code = layer.step();
    if (code.equals(name) || code.equals(other.step()) || code.equals(TestSteps.given(name))) {
      return true;
    }
    boolean oneHasNone =
        code.isEmpty() || (TestSteps.given(name).isEmpty() && TestSteps.given(code).equals(code));
    return oneHasNone && 2 * shared.afterFail >= shared.repeats;
  }

  private static String free(String code, Set<String> taken) {
    return IntStream.iterate(1, place -> place + 1)
        .mapToObj(place -> TestSteps.nth(code, place))
        .filter(name -> !taken.contains(name))
        .findFirst()
        .orElseThrow();
  }

  private static StepNames ordered(Map<Part.SourceStep, String> names, Set<List<String>> meetings) {
    Set<String> met = meetings.stream().flatMap(List::stream).collect(Collectors.toSet());
    List<String> order = names.values().stream().distinct().filter(met::contains).toList();
    Set<String> later = new HashSet<>();
    meetings.forEach(
        pair -> later.add(Collections.max(pair, Comparator.comparingInt(order::indexOf))));
    if (order.isEmpty()) {
      // A step needs a made-up name only beside another.
      names.replaceAll((layer, name) -> name.equals(TestSteps.nth("", 1)) ? layer.step() : name);
    }
    return new StepNames(names, order, later);
  }

  String of(Part.SourceStep layer) {
    return names.getOrDefault(
        layer, order.isEmpty() ? layer.step() : TestSteps.nth(layer.step(), 1));
  }
}
