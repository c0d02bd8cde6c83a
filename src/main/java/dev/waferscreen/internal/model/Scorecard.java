package dev.waferscreen.internal.model;

import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/**
 * A model of single-test Cics as a scorecard: for each test, the points of all its Cics summed over
 * ranges that do not overlap.
 */
public final class Scorecard {
  /** The values {@code [low, high)} and their points. */
  public record Range(double low, double high, long points) {}

  /** A test with the ranges that give points, in rising order. */
  public record Line(TestDefinition test, List<Range> ranges) {
    public long most() {
      return ranges.stream().mapToLong(Range::points).max().orElse(0);
    }

    /** Such as {@code < 3 nA: +40; 34 nA to 50 nA: +60}. */
    public String describe() {
      return ranges.stream()
          .map(range -> describe(range) + ": +" + range.points)
          .collect(Collectors.joining("; "));
    }

    private String describe(Range range) {
      DoubleFunction<String> number = SiPrefixes.apart(range.low, range.high, test.units());
      String low = number.apply(range.low);
      String high = number.apply(range.high);
      if (range.high == Math.nextUp(range.low)) {
        return "= " + low;
      }
      if (range.low == Double.NEGATIVE_INFINITY) {
        return range.high == Double.POSITIVE_INFINITY ? "any value" : "< " + high;
      }
      return range.high == Double.POSITIVE_INFINITY ? ">= " + low : low + " to " + high;
    }
  }

  /** A guard, its points for each test, and how many tests it watches. */
  public record Guard(GuardRule rule, int points, int tests) {
    public String name() {
      return "Guard on " + Numbers.of(tests, "test");
    }

    public String describe() {
      return Numbers.format(
          "About %s times as far from the good median as the farthest good die%s: +%d each",
          Numbers.limit(rule.multiple()),
          rule.everyTest() ? "" : ", on a side where a defect has shown",
          points);
    }
  }

  private Scorecard() {}

  /** The paper's Cics all have one point, and say more as a list with their hits. */
  public static boolean appliesTo(FittedModel model) {
    return model.scorer().isPlain() && model.calibration() != null;
  }

  /**
   * The model's features, ordered by the points that their Cics give the defective training dies,
   * the most first. The paper's method keeps its own order.
   */
  public static List<String> featuresByPoints(FittedModel model) {
    Map<String, Long> given = new HashMap<>();
    for (Cic cic : model.scorer().cics()) {
      long points = model.calibration() == null ? 0 : cic.points() * cic.nPos();
      cic.conditions().forEach(condition -> given.merge(condition.test(), points, Long::sum));
    }
    return model.scorer().features().stream()
        .sorted(Comparator.comparingLong(test -> -given.getOrDefault(test, 0L)))
        .toList();
  }

  /** The guards, each of which the model holds as a Cic on every test that it watches. */
  public static List<Guard> guards(Scorer scorer) {
    Map<GuardRule, Guard> guards = new LinkedHashMap<>();
    for (Cic cic : scorer.cics()) {
      GuardRule rule = cic.guard();
      if (rule != null) {
        guards.merge(
            rule,
            new Guard(rule, cic.points(), 1),
            (all, next) -> new Guard(rule, all.points, all.tests + 1));
      }
    }
    return List.copyOf(guards.values());
  }

  /** A line for each test, without the {@link #guards}. */
  public static List<Line> of(FittedModel model) {
    Map<String, List<Cic>> byTest =
        model.scorer().cics().stream()
            .filter(cic -> cic.guard() == null)
            .collect(Collectors.groupingBy(cic -> cic.first().test()));
    return featuresByPoints(model).stream()
        .filter(byTest::containsKey)
        .map(test -> new Line(model.test(test), ranges(byTest.getOrDefault(test, List.of()))))
        .toList();
  }

  static List<Range> ranges(List<Cic> cics) {
    TreeSet<Double> cuts =
        new TreeSet<>(List.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    cics.forEach(cic -> cuts.addAll(List.of(cic.first().low(), cic.first().high())));
    List<Range> ranges = new ArrayList<>();
    for (double low : cuts.headSet(Double.POSITIVE_INFINITY)) {
      long points =
          cics.stream()
              .filter(cic -> cic.first().holds(Math.max(low, -Double.MAX_VALUE)))
              .mapToLong(Cic::points)
              .sum();
      boolean extendsLast = !ranges.isEmpty() && ranges.get(ranges.size() - 1).points == points;
      ranges.add(
          new Range(
              extendsLast ? ranges.remove(ranges.size() - 1).low : low,
              Objects.requireNonNull(cuts.higher(low)),
              points));
    }
    return ranges.stream().filter(range -> range.points > 0).toList();
  }
}
