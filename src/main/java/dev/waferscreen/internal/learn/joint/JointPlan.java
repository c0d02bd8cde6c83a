package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCounts;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.CicBuilder;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldScorer;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.DieSample;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The features of the joint method, and how dies are binned by them. The columns are the tests,
 * then the place tests, and last the combined tests.
 *
 * @param features those of all training dies, and then those made without each fold
 * @param placeCombinations the combined tests that read the place, which come last of all
 */
record JointPlan(
    List<FoldFeatures> features,
    List<JointColumn> columns,
    PlaceFeatures places,
    List<CombinedTest> placeCombinations)
    implements Serializable {
  /** With this many defective dies, the folds need only select among the tests of the whole. */
  private static final int PLENTY = 1000;

  /** A test is combined with others only if this share of the good dies has it. */
  private static final double MIN_PRESENT = 0.5;

  /** A nearness may compare this many pairs of dies in a pass, unless that leaves it too few. */
  private static final long PAIRS = 100_000_000;

  private static final int FEWEST_REFERENCES = 200;
  private static final int USUAL_REFERENCES = 500;
  private static final int MOST_REFERENCES = 1000;

  /** Where dies lack values, a combined test is cut only above this quantile of the good dies. */
  private static final double UNUSUAL = 0.7;

  /**
   * The tests that some training dies select, and the combined tests fitted to those dies. Each
   * fold has its own, made without it, so that no die is judged by a feature that it helped to
   * shape.
   */
  record FoldFeatures(List<String> tests, List<CombinedTest> combined) implements Serializable {}

  /** From a sample of the training dies, with a value for each of the {@code names}. */
  static JointPlan of(List<DieSample.Die> sample, List<String> names, BinnedTests tests, int most) {
    Set<String> informative = InformativeMissingness.of(sample, names);
    List<FoldFeatures> features = features(sample, names, informative, tests.counts(), most);
    List<JointColumn> columns = new ArrayList<>();
    for (String name : names) {
      if (features.stream().anyMatch(ofFold -> ofFold.tests().contains(name))) {
        BinEdges edges = tests.columns().edges().get(tests.columns().names().indexOf(name));
        columns.add(new JointColumn(name, edges, 0, informative.contains(name)));
      }
    }
    for (int combined = 0; combined < CombinedTestFitter.NAMES.size(); combined++) {
      columns.add(combined(combined, features, sample, Names.indexes(names)));
    }
    return new JointPlan(features, columns, PlaceFeatures.NONE, List.of());
  }

  private static List<FoldFeatures> features(
      List<DieSample.Die> sample,
      List<String> names,
      Set<String> informative,
      BinCounts counts,
      int most) {
    int references = references(counts.dies(Label.GOOD), counts.dies(Label.DEFECTIVE));
    List<FoldFeatures> features = new ArrayList<>();
    List<String> candidates = names;
    for (int fold = BinnedBlock.TUNE; fold < Folds.COUNT; fold++) {
      int leftOut = fold;
      List<DieSample.Die> dies =
          sample.stream().filter(die -> Folds.of(die.number()) != leftOut).toList();
      double minGood = MIN_PRESENT * dies.stream().filter(die -> die.label() == Label.GOOD).count();
      List<SampledTest> tests = new ArrayList<>();
      for (String name : candidates) {
        double needed = informative.contains(name) ? Double.POSITIVE_INFINITY : minGood;
        tests.add(SampledTest.of(dies, name, names.indexOf(name), needed));
      }
      List<SampledTest> selected = FeatureSelection.select(dies, tests, most);
      List<CombinedTest> combined =
          CombinedTestFitter.fit(ScaledSample.of(dies, selected), references);
      features.add(new FoldFeatures(selected.stream().map(SampledTest::name).toList(), combined));
      candidates = counts.dies(Label.DEFECTIVE) < PLENTY ? names : features.get(0).tests();
    }
    return features;
  }

  /**
   * The most dies that a nearness compares a die with. Each class gets half, so there are more
   * where even the rarer one has dies to fill its half.
   */
  static int references(long good, long defective) {
    long wanted =
        Math.max(USUAL_REFERENCES, Math.min(MOST_REFERENCES, 2 * Math.min(good, defective)));
    return (int) Math.max(FEWEST_REFERENCES, Math.min(wanted, PAIRS / (good + defective)));
  }

  /** The column of a combined test, with bins cut on the sample's out-of-fold values. */
  private static JointColumn combined(
      int index,
      List<FoldFeatures> features,
      List<DieSample.Die> sample,
      Map<String, Integer> indexes) {
    DoubleStream.Builder[] values = {DoubleStream.builder(), DoubleStream.builder()};
    boolean gaps = false;
    for (int fold = 0; fold < Folds.COUNT; fold++) {
      CombinedTest test = features.get(fold + 1).combined().get(index);
      int[] read = test.tests().stream().mapToInt(indexes::get).toArray();
      for (DieSample.Die die : sample) {
        if (Folds.of(die.number()) == fold) {
          double[] own = DoubleArrays.at(die.values(), read);
          gaps |= !DoubleStream.of(own).allMatch(Double::isFinite);
          values[die.label()].add(test.value(own));
        }
      }
    }
    double[] good = Sorting.finite(values[Label.GOOD].build().toArray());
    BinEdges edges = new BinEdges(good, Sorting.finite(values[Label.DEFECTIVE].build().toArray()));
    // Missing values pull the result towards 0, so a condition that held there would count them.
    double lowest = good.length == 0 ? 0 : Math.max(0, good[(int) (UNUSUAL * good.length)]);
    return new JointColumn(
        CombinedTestFitter.NAMES.get(index), edges, gaps ? edges.binOf(lowest) + 1 : 2, false);
  }

  /** This plan with place features, whose tests have the given bins. */
  JointPlan with(PlaceFeatures added, List<BinEdges> edges) {
    List<JointColumn> all = new ArrayList<>(columns);
    for (int i = 0; i < edges.size(); i++) {
      PlaceTest place = added.tests().get(i);
      boolean informative =
          columns.stream()
              .anyMatch(test -> test.name().equals(place.test()) && test.informativeMissing());
      all.add(
          all.size() - CombinedTestFitter.NAMES.size(),
          new JointColumn(place.name(), edges.get(i), 0, informative));
    }
    List<CombinedTest> radius = added.radius(edges).stream().toList();
    radius.forEach(test -> all.add(PlaceFeatures.radiusColumn()));
    return new JointPlan(features, all, added, radius);
  }

  /** What a block must have: the tests, and then the place tests. */
  List<String> inputs() {
    int count = columns.size() - CombinedTestFitter.NAMES.size() - placeCombinations.size();
    return columns.stream().limit(count).map(JointColumn::name).toList();
  }

  /** The tests that the model without a fold may read. */
  List<String> tests(int fold) {
    return features.get(fold + 1).tests();
  }

  /** The combined tests of the model without a fold, in the order of their columns. */
  private List<CombinedTest> combined(int fold) {
    return Stream.concat(features.get(fold + 1).combined().stream(), placeCombinations.stream())
        .toList();
  }

  /** Takes a block of the {@link #inputs}. Each die's combined tests were made without its fold. */
  BinnedBlock binned(Block block) {
    return new BinnedBlock(block, dies -> bins(block, dies));
  }

  private byte[][] bins(Block block, int[] dies) {
    Map<String, Integer> inputs = Names.indexes(inputs());
    byte[][] bins = new byte[columns.size()][dies.length];
    for (int column = 0; column < inputs.size(); column++) {
      bins[column] = columns.get(column).edges().binsOf(block.values(column), dies);
    }
    for (int fold = BinnedBlock.TUNE; fold < Folds.COUNT; fold++) {
      int leftOut = fold;
      int[] inFold =
          IntStream.range(0, dies.length)
              .filter(i -> Folds.of(block.number(dies[i])) == leftOut)
              .toArray();
      Block ofFold = block.only(IntStream.of(inFold).map(i -> dies[i]).toArray());
      int column = inputs.size();
      for (CombinedTest test : combined(fold)) {
        double[] values = test.values(ofFold, inputs);
        for (int i = 0; i < inFold.length; i++) {
          bins[column][inFold[i]] = (byte) columns.get(column).edges().binOf(values[i]);
        }
        column++;
      }
    }
    return bins;
  }

  /** Turns fits into Cics, whose hits are counted in one pass over the given dies. */
  OutOfFoldScorer models(PassData<BinnedBlock> dies, List<LogisticFit> fits) {
    return CicBuilder.build(
        dies,
        JointColumn.all(columns),
        fits,
        fold -> new DerivedTests(combined(fold), places.tests()));
  }
}
