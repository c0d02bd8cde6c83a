package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Algorithms 3 and 8: the indicator value of a die, from the values of the Cics' tests alone. */
public final class Scorer implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<Cic> cics;
  private final Indicator indicator;
  private final long[][] patterns;
  private final DerivedTests derived;
  private final List<String> tests;
  private final List<String> inputs;
  private final List<String> judged;

  /** For each of {@link #judged}, the places among the {@link #inputs} of what it is made from. */
  private final int[][] sources;

  /** By Cic and condition, the place of its test in {@link #judged}. */
  private final int[][] testsOfCic;

  /** By Cic. These arrays spare each die the look-ups. */
  private final Condition[][] conditions;

  /** For each of {@link #judged}, what combines it, if anything does. */
  private final @Nullable CombinedTest[] combining;

  /** A scorer that adds up the points of the active Cics. */
  public Scorer(List<Cic> cics) {
    this(cics, Indicator.COUNT, List.of());
  }

  /** Bit {@code i} of a reference pattern tells whether Cic {@code i} is active in it. */
  public Scorer(List<Cic> cics, Indicator indicator, Collection<BitSet> patterns) {
    this(cics, indicator, patterns, DerivedTests.NONE);
  }

  /** Of what is {@code offered} it keeps that which a condition names. */
  public Scorer(
      List<Cic> cics, Indicator indicator, Collection<BitSet> patterns, DerivedTests offered) {
    this.cics = List.copyOf(cics);
    this.indicator = indicator;
    this.patterns =
        patterns.stream()
            .map(pattern -> Arrays.copyOf(pattern.toLongArray(), words(cics.size())))
            .sorted(Arrays::compare)
            .toArray(long[][]::new);
    Map<String, Integer> places = new LinkedHashMap<>();
    ToIntFunction<Condition> place =
        one -> places.computeIfAbsent(one.test(), test -> places.size());
    this.testsOfCic =
        cics.stream()
            .map(cic -> cic.conditions().stream().mapToInt(place).toArray())
            .toArray(int[][]::new);
    judged = List.copyOf(places.keySet());
    DerivedTests used = offered.named(places.keySet());
    derived = used;
    tests = judged.stream().flatMap(name -> used.tests(name).stream()).distinct().toList();
    inputs = Stream.concat(tests.stream(), used.places().stream().map(PlaceTest::name)).toList();
    conditions =
        cics.stream()
            .map(cic -> cic.conditions().toArray(Condition[]::new))
            .toArray(Condition[][]::new);
    combining =
        judged.stream().map(name -> used.combined(name).orElse(null)).toArray(CombinedTest[]::new);
    Map<String, Integer> inputPlaces = Names.indexes(inputs);
    sources =
        judged.stream()
            .map(name -> used.combined(name).map(CombinedTest::tests).orElse(List.of(name)))
            .map(names -> names.stream().mapToInt(inputPlaces::get).toArray())
            .toArray(int[][]::new);
  }

  public DerivedTests derived() {
    return derived;
  }

  /** Whether it has only what the first version of the formats can hold: limits on single tests. */
  public boolean isPlain() {
    return derived.combined().isEmpty()
        && derived.places().isEmpty()
        && cics.stream().allMatch(cic -> cic.further().isEmpty());
  }

  public List<Cic> cics() {
    return cics;
  }

  public Indicator indicator() {
    return indicator;
  }

  public List<BitSet> patterns() {
    return Arrays.stream(patterns).map(BitSet::valueOf).toList();
  }

  /** The distinct tests that a score reads, also through combined ones. */
  public List<String> tests() {
    return tests;
  }

  /** The {@link #tests} and then those of the place: the order in which methods take values. */
  public List<String> inputs() {
    return inputs;
  }

  /** What the conditions name. */
  public List<String> judged() {
    return judged;
  }

  /** A die's value for one of the {@link #judged}. */
  public double value(String name, double[] values) {
    return value(judged.indexOf(name), values);
  }

  private double value(int place, double[] values) {
    CombinedTest combined = combining[place];
    return combined == null ? values[sources[place][0]] : combined.value(pick(place, values));
  }

  private double[] pick(int place, double[] values) {
    double[] picked = new double[sources[place].length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[sources[place][i]];
    }
    return picked;
  }

  /** The tests that put a die where it is on one of the {@link #judged}; none for a plain test. */
  public List<String> behind(String name, double[] values) {
    return derived
        .combined(name)
        .map(one -> one.leading(pick(judged.indexOf(name), values)))
        .orElse(List.of());
  }

  /**
   * The same dies with the {@link #judged} as their tests, from a block in which each input has its
   * place.
   */
  public Block judged(Block block, Map<String, Integer> places) {
    return new BlockView(block) {
      private final Map<String, double[]> combined = new HashMap<>();

      @Override
      public double[] values(int test) {
        CombinedTest one = combining[test];
        return one == null
            ? block.values(Objects.requireNonNull(places.get(judged.get(test))))
            : combined.computeIfAbsent(one.name(), unused -> one.values(block, places));
      }
    };
  }

  /** The conditions that read one test, from all Cics. */
  public List<Condition> conditionsOn(String test) {
    return cics.stream()
        .flatMap(cic -> cic.conditions().stream())
        .filter(one -> one.test().equals(test))
        .toList();
  }

  public boolean givesWholeScores() {
    return indicator == Indicator.COUNT;
  }

  /** The paper's A_C: which Cics are active for a die. */
  public BitSet activity(double[] given) {
    double[] values = given;
    if (!derived.combined().isEmpty() || !derived.places().isEmpty()) {
      values = new double[judged.size()];
      for (int place = 0; place < values.length; place++) {
        values[place] = value(place, given);
      }
    }
    BitSet active = new BitSet(testsOfCic.length);
    for (int i = 0; i < testsOfCic.length; i++) {
      boolean all = true;
      for (int k = 0; k < testsOfCic[i].length; k++) {
        all &= conditions[i][k].holds(values[testsOfCic[i][k]]);
      }
      if (all) {
        active.set(i);
      }
    }
    return active;
  }

  public double score(double[] values) {
    return score(activity(values));
  }

  private double score(BitSet active) {
    if (indicator != Indicator.COUNT) {
      return active.isEmpty() ? 0 : (double) overlap(active) / active.cardinality();
    }
    long points = 0;
    for (int i = active.nextSetBit(0); i >= 0; i = active.nextSetBit(i + 1)) {
      points += cics.get(i).points();
    }
    return (double) points;
  }

  /** The score of every die of a block, in which each test has its place. */
  public double[] scores(Block block, Map<String, Integer> places) {
    if (indicator != Indicator.COUNT) {
      Map<BitSet, Double> known = new HashMap<>();
      return Stream.of(activities(block, places))
          .mapToDouble(die -> known.computeIfAbsent(die, this::score))
          .toArray();
    }
    double[] scores = new double[block.size()];
    Block read = judged(block, places);
    Map<String, Integer> own = Names.indexes(judged);
    for (Cic cic : cics) {
      if (cic.conditions().size() == 1) {
        addPoints(
            scores,
            read.values(Objects.requireNonNull(own.get(cic.first().test()))),
            cic.first(),
            cic.points());
      } else {
        boolean[] active = active(cic, read, own);
        for (int die = 0; die < scores.length; die++) {
          scores[die] += active[die] ? cic.points() : 0;
        }
      }
    }
    return scores;
  }

  private static void addPoints(double[] scores, double[] values, Condition condition, int points) {
    for (int die = 0; die < scores.length; die++) {
      scores[die] += condition.holds(values[die]) ? points : 0;
    }
  }

  private static void narrow(boolean[] active, double[] values, Condition condition) {
    for (int die = 0; die < active.length; die++) {
      active[die] &= condition.holds(values[die]);
    }
  }

  /** Whether a Cic is active for each die of a block. */
  public static boolean[] active(Cic cic, Block block, Map<String, Integer> places) {
    boolean[] active = new boolean[block.size()];
    Arrays.fill(active, true);
    for (Condition condition : cic.conditions()) {
      narrow(active, block.values(Objects.requireNonNull(places.get(condition.test()))), condition);
    }
    return active;
  }

  /** The {@link #activity} of every die of a block. */
  public BitSet[] activities(Block block, Map<String, Integer> places) {
    BitSet[] activities = new BitSet[block.size()];
    Arrays.setAll(activities, die -> new BitSet(cics.size()));
    Block read = judged(block, places);
    Map<String, Integer> own = Names.indexes(judged);
    for (int i = 0; i < cics.size(); i++) {
      boolean[] active = active(cics.get(i), read, own);
      for (int die = 0; die < activities.length; die++) {
        if (active[die]) {
          activities[die].set(i);
        }
      }
    }
    return activities;
  }

  /** The largest (Qmax) or smallest (Qmin) inner product with a reference pattern. */
  private int overlap(BitSet active) {
    long[] die = active.toLongArray();
    boolean largest = indicator == Indicator.QMAX;
    int bound = largest ? active.cardinality() : 0;
    int best = largest ? 0 : active.cardinality();
    for (int p = 0; p < patterns.length && best != bound; p++) {
      int shared = 0;
      for (int word = 0; word < die.length; word++) {
        shared += Long.bitCount(die[word] & patterns[p][word]);
      }
      best = largest ? Math.max(best, shared) : Math.min(best, shared);
    }
    return best;
  }

  private static int words(int bits) {
    return (bits + Long.SIZE - 1) / Long.SIZE;
  }
}
