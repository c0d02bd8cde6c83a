package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a die its score (the paper's Algorithms 3 and 8), for one die or for a block of them.
 *
 * <p>The <i>inputs</i> are what it must be given: measured tests, and then place tests. The
 * <i>features</i> are what its conditions read: inputs, and combined tests that it computes itself.
 */
public final class Scorer implements Serializable {

  /** The input at the index {@code sources[0]}, or a combination of those at {@code sources}. */
  private record Feature(int[] sources, @Nullable CombinedTest combined) implements Serializable {
    double value(double[] inputs) {
      return combined == null
          ? inputs[sources[0]]
          : combined.value(DoubleArrays.at(inputs, sources));
    }
  }

  private final List<Cic> cics;
  private final Indicator indicator;
  private final long[][] patterns;
  private final DerivedTests derived;
  private final List<String> tests;
  private final List<String> inputs;
  private final List<String> featureNames;
  private final Feature[] byIndex;

  /** The conditions of each Cic, in arrays that spare each die the look-ups. */
  private final Condition[][] conditions;

  /** By Cic and condition, the index of its feature. */
  private final int[][] featuresOfCic;

  /** A scorer that adds up the points of the active Cics. */
  public Scorer(List<Cic> cics) {
    this(cics, Indicator.COUNT, List.of(), DerivedTests.NONE);
  }

  /**
   * Bit {@code i} of a reference pattern tells whether Cic {@code i} is active in it. Of the {@code
   * offered} derived tests, only those that a condition reads are kept.
   */
  public Scorer(
      List<Cic> cics, Indicator indicator, Collection<BitSet> patterns, DerivedTests offered) {
    this.cics = List.copyOf(cics);
    this.indicator = indicator;
    int words = (cics.size() + Long.SIZE - 1) / Long.SIZE;
    this.patterns =
        patterns.stream()
            .map(pattern -> Arrays.copyOf(pattern.toLongArray(), words))
            .sorted(Arrays::compare)
            .toArray(long[][]::new);
    conditions =
        cics.stream()
            .map(cic -> cic.conditions().toArray(Condition[]::new))
            .toArray(Condition[][]::new);
    featureNames =
        Stream.of(conditions).flatMap(Stream::of).map(Condition::test).distinct().toList();
    Map<String, Integer> features = Names.indexes(featureNames);
    featuresOfCic =
        Stream.of(conditions)
            .map(ofCic -> Stream.of(ofCic).map(Condition::test).mapToInt(features::get).toArray())
            .toArray(int[][]::new);
    derived = offered.named(features.keySet());
    tests = featureNames.stream().map(derived::tests).flatMap(List::stream).distinct().toList();
    inputs = Stream.concat(tests.stream(), derived.places().stream().map(PlaceTest::name)).toList();
    Map<String, Integer> indexes = Names.indexes(inputs);
    byIndex = new Feature[featureNames.size()];
    for (int i = 0; i < byIndex.length; i++) {
      CombinedTest combined = derived.combined(featureNames.get(i)).orElse(null);
      List<String> read = combined == null ? List.of(featureNames.get(i)) : combined.tests();
      byIndex[i] = new Feature(read.stream().mapToInt(indexes::get).toArray(), combined);
    }
  }

  public DerivedTests derived() {
    return derived;
  }

  /** Whether it has only what the first version of the formats can hold: limits on single tests. */
  public boolean isPlain() {
    return derived.isEmpty() && cics.stream().allMatch(cic -> cic.further().isEmpty());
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

  /** The {@link #tests} and then the place tests. A die's values are given in this order. */
  public List<String> inputs() {
    return inputs;
  }

  public List<String> features() {
    return featureNames;
  }

  /** The same dies with the features as their tests, given the index of each input in the block. */
  public Block features(Block block, Map<String, Integer> indexes) {
    return new BlockView(block) {
      private final Map<String, double[]> computed = new HashMap<>();

      @Override
      public double[] values(int feature) {
        CombinedTest combined = byIndex[feature].combined;
        return combined == null
            ? block.values(Objects.requireNonNull(indexes.get(featureNames.get(feature))))
            : computed.computeIfAbsent(combined.name(), name -> combined.values(block, indexes));
      }
    };
  }

  public double value(String feature, double[] values) {
    return byIndex[featureNames.indexOf(feature)].value(values);
  }

  /** The tests that raise a die's combined test most; none for any other feature. */
  public List<String> mainContributors(String feature, double[] values) {
    Feature read = byIndex[featureNames.indexOf(feature)];
    return read.combined == null
        ? List.of()
        : read.combined.mainContributors(DoubleArrays.at(values, read.sources));
  }

  /** The conditions that read one test, from all Cics. */
  public List<Condition> conditionsOn(String test) {
    return cics.stream()
        .flatMap(cic -> cic.conditions().stream())
        .filter(condition -> condition.test().equals(test))
        .toList();
  }

  public boolean givesWholeScores() {
    return indicator == Indicator.COUNT;
  }

  /** The paper's A_C: which Cics are active for a die. */
  public BitSet activity(double[] given) {
    double[] values = given;
    if (!derived.isEmpty()) {
      values = new double[byIndex.length];
      Arrays.setAll(values, feature -> byIndex[feature].value(given));
    }
    BitSet active = new BitSet(featuresOfCic.length);
    for (int i = 0; i < featuresOfCic.length; i++) {
      boolean all = true;
      for (int k = 0; k < featuresOfCic[i].length; k++) {
        all &= conditions[i][k].holds(values[featuresOfCic[i][k]]);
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

  /** The score of every die of a block, given the index of each input in it. */
  public double[] scores(Block block, Map<String, Integer> indexes) {
    if (indicator != Indicator.COUNT) {
      Map<BitSet, Double> known = new HashMap<>();
      return Stream.of(activities(block, indexes))
          .mapToDouble(die -> known.computeIfAbsent(die, this::score))
          .toArray();
    }
    double[] scores = new double[block.size()];
    Block read = features(block, indexes);
    Map<String, Integer> own = Names.indexes(featureNames);
    for (int i = 0; i < cics.size(); i++) {
      Cic cic = cics.get(i);
      if (cic.further().isEmpty()) {
        addPoints(scores, read.values(featuresOfCic[i][0]), cic.first(), cic.points());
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
  public static boolean[] active(Cic cic, Block block, Map<String, Integer> indexes) {
    boolean[] active = new boolean[block.size()];
    Arrays.fill(active, true);
    for (Condition condition : cic.conditions()) {
      narrow(
          active, block.values(Objects.requireNonNull(indexes.get(condition.test()))), condition);
    }
    return active;
  }

  /** The {@link #activity} of every die of a block. */
  public BitSet[] activities(Block block, Map<String, Integer> indexes) {
    BitSet[] activities = new BitSet[block.size()];
    Arrays.setAll(activities, die -> new BitSet(cics.size()));
    Block read = features(block, indexes);
    Map<String, Integer> own = Names.indexes(featureNames);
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
}
