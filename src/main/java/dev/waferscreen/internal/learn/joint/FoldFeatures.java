package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.learn.boost.Envelope;
import dev.waferscreen.internal.model.Axis;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.FarthestTest;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.stats.DieSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The tests and the combined tests that some training dies suggest. Each fold has one that was made
 * without it, so that no die is judged by what it shaped itself.
 */
record FoldFeatures(List<String> tests, List<CombinedTest> combined) implements Serializable {
  /** A test is combined with others only if this share of the good dies has it. */
  private static final double COMMON = 0.5;

  /** One test's values in each class, in rising order. */
  private record Sorted(String name, int place, double[] good, double[] defective) {
    InstrumentCodes codes() {
      return InstrumentCodes.in(good, defective);
    }
  }

  /**
   * Takes sampled dies with a value for each of the {@code names}.
   *
   * @param telling the tests whose mere presence tells of a defect
   */
  static FoldFeatures of(
      List<DieSample.Die> dies,
      List<String> names,
      Set<String> telling,
      Predicate<String> offered,
      int most,
      int references) {
    long good = dies.stream().filter(die -> die.label() == Label.GOOD).count();
    Map<String, Sorted> tests = new LinkedHashMap<>();
    Map<String, Axis> axes = new LinkedHashMap<>();
    for (int place = 0; place < names.size(); place++) {
      String name = names.get(place);
      if (offered.test(name)) {
        Sorted test =
            new Sorted(
                name,
                place,
                DieSample.sorted(dies, place, Label.GOOD),
                DieSample.sorted(dies, place, Label.DEFECTIVE));
        tests.put(name, test);
        if (!telling.contains(name) && test.good.length >= COMMON * good) {
          InstrumentCodes codes = test.codes();
          ScaledSample.axis(name, codes.without(test.good), codes.without(test.defective))
              .ifPresent(axis -> axes.put(name, axis));
        }
      }
    }
    if (tests.size() > most) {
      Set<String> kept = shortlist(dies, tests, List.copyOf(axes.values()), most);
      tests.keySet().retainAll(kept);
      axes.keySet().retainAll(kept);
    }
    List<Sorted> combinable =
        tests.values().stream().filter(test -> axes.containsKey(test.name)).toList();
    return new FoldFeatures(
        List.copyOf(tests.keySet()),
        Combining.fit(
            sample(dies, tests, List.copyOf(axes.values())),
            strengths(combinable),
            reaches(combinable),
            references));
  }

  private static Set<String> shortlist(
      List<DieSample.Die> dies, Map<String, Sorted> tests, List<Axis> axes, int most) {
    List<Sorted> all = List.copyOf(tests.values());
    Stream<String> related =
        TestShortlist.related(sample(dies, tests, axes)).mapToObj(axis -> axes.get(axis).test());
    Stream<String> strong =
        TestShortlist.strongest(strengths(all), most).mapToObj(test -> all.get(test).name);
    return Stream.concat(related.distinct().limit(most / 2), strong)
        .distinct()
        .limit(most)
        .collect(Collectors.toSet());
  }

  private static ScaledSample sample(
      List<DieSample.Die> dies, Map<String, Sorted> tests, List<Axis> axes) {
    List<Sorted> read =
        axes.stream().map(axis -> Objects.requireNonNull(tests.get(axis.test()))).toList();
    return ScaledSample.of(
        dies,
        read.stream().mapToInt(Sorted::place).toArray(),
        axes,
        read.stream().map(Sorted::codes).toList());
  }

  private static double[] strengths(List<Sorted> tests) {
    return tests.stream()
        .mapToDouble(test -> TestShortlist.strength(test.good, test.defective))
        .toArray();
  }

  private static List<FarthestTest.Reach> reaches(List<Sorted> tests) {
    List<FarthestTest.Reach> reaches = new ArrayList<>();
    for (Sorted test : tests) {
      Envelope envelope = Envelope.of(test.good, test.defective);
      if (envelope.isKnown()) {
        reaches.add(
            new FarthestTest.Reach(
                test.name, envelope.middle(), envelope.below().good(), envelope.above().good()));
      }
    }
    return reaches;
  }
}
