package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinCounts;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.FittedCics;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.FoldModels;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.stats.DieSample;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the dies are binned by. The columns are the tests, those of the place, and the combined
 * ones.
 *
 * @param toolkits that of all training dies, and then that of each fold
 * @param ofPlace the combined tests that read the place, which come last
 */
record JointPlan(
    List<FoldFeatures> toolkits,
    List<JointColumn> columns,
    Places places,
    List<CombinedTest> ofPlace)
    implements Serializable {
  /** With so many defective dies, the choice of the tests hardly depends on any fold. */
  private static final int PLENTY = 1000;

  /** A nearness may compare this many pairs of dies in a pass, unless that leaves it too few. */
  private static final long PAIRS = 100_000_000;

  private static final int FEWEST_REFERENCES = 200;
  private static final int USUAL_REFERENCES = 500;
  private static final int MOST_REFERENCES = 1000;

  /** One in so many Cics may read each nearness, and one in so many the other combined tests. */
  private static final int NEAR_PART = 10;

  private static final int COMBINED_PART = 8;

  /** Where dies lack values, a combined test counts only above this share of the good ones. */
  private static final double UNUSUAL = 0.7;

  /** From a sample of the training dies, with a value for each of the {@code names}. */
  static JointPlan of(List<DieSample.Die> sample, List<String> names, BinnedTests tests, int most) {
    Map<String, Integer> all = Names.indexes(tests.names());
    BinCounts counts = tests.counts();
    Set<String> telling = InformativeMissingness.of(sample, names);
    int references = references(counts.dies(Label.GOOD), counts.dies(Label.DEFECTIVE));
    FoldFeatures whole = FoldFeatures.of(sample, names, telling, name -> true, most, references);
    Predicate<String> offered =
        name -> counts.dies(Label.DEFECTIVE) < PLENTY || whole.tests().contains(name);
    List<FoldFeatures> toolkits = new ArrayList<>(List.of(whole));
    for (int fold = 0; fold < Folds.COUNT; fold++) {
      int left = fold;
      toolkits.add(
          FoldFeatures.of(
              sample.stream().filter(die -> Folds.of(die.number()) != left).toList(),
              names,
              telling,
              offered,
              most,
              references));
    }
    List<JointColumn> columns = new ArrayList<>();
    for (String name : names) {
      if (toolkits.stream().anyMatch(toolkit -> toolkit.tests().contains(name))) {
        columns.add(
            new JointColumn(
                name,
                tests.edges().get(Objects.requireNonNull(all.get(name))),
                0,
                telling.contains(name)));
      }
    }
    for (int combined = 0; combined < Combining.NAMES.size(); combined++) {
      columns.add(combined(combined, toolkits, sample, Names.indexes(names)));
    }
    return new JointPlan(toolkits, columns, Places.NONE, List.of());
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

  /** Bins the values that the sampled dies have without their own fold. */
  private static JointColumn combined(
      int index,
      List<FoldFeatures> toolkits,
      List<DieSample.Die> sample,
      Map<String, Integer> places) {
    DoubleStream.Builder[] values = {DoubleStream.builder(), DoubleStream.builder()};
    boolean gaps = false;
    for (int fold = 0; fold < Folds.COUNT; fold++) {
      CombinedTest test = toolkits.get(fold + 1).combined().get(index);
      int[] read = test.tests().stream().mapToInt(places::get).toArray();
      for (DieSample.Die die : sample) {
        if (Folds.of(die.number()) == fold) {
          double[] own = IntStream.of(read).mapToDouble(place -> die.values()[place]).toArray();
          gaps |= !DoubleStream.of(own).allMatch(Double::isFinite);
          values[die.label()].add(test.value(own) + 0.0);
        }
      }
    }
    double[] good = values[Label.GOOD].build().filter(Double::isFinite).sorted().toArray();
    BinEdges edges =
        new BinEdges(
            good, values[Label.DEFECTIVE].build().filter(Double::isFinite).sorted().toArray());
    // Gaps pull a value to 0, so a condition that held there would count them.
    double lowest = good.length == 0 ? 0 : Math.max(0, good[(int) (UNUSUAL * good.length)]);
    return new JointColumn(
        Combining.NAMES.get(index), edges, gaps ? edges.binOf(lowest) + 1 : 2, false);
  }

  /** This plan with places, whose tests have these bins. */
  JointPlan with(Places added, List<BinEdges> edges) {
    List<JointColumn> all = new ArrayList<>(columns);
    for (int i = 0; i < edges.size(); i++) {
      PlaceTest place = added.tests().get(i);
      boolean telling =
          columns.stream()
              .anyMatch(column -> column.name().equals(place.test()) && column.telling());
      all.add(
          all.size() - Combining.NAMES.size(),
          new JointColumn(place.name(), edges.get(i), 0, telling));
    }
    List<CombinedTest> radius = added.radius(edges).stream().toList();
    radius.forEach(test -> all.add(Places.radiusColumn()));
    return new JointPlan(toolkits, all, added, radius);
  }

  /** What a block must have: the tests, and then those of the place. */
  List<String> inputs() {
    return columns.subList(0, firstCombined()).stream().map(JointColumn::name).toList();
  }

  private int firstCombined() {
    return columns.size() - Combining.NAMES.size() - ofPlace.size();
  }

  /** The tests that the model without a fold may read. */
  List<String> tests(int fold) {
    return toolkits.get(fold + 1).tests();
  }

  /** Its combined tests, in the order of their columns. */
  List<CombinedTest> combined(int fold) {
    return Stream.concat(toolkits.get(fold + 1).combined().stream(), ofPlace.stream()).toList();
  }

  private int[] columns(List<String> names) {
    Set<String> wanted = Set.copyOf(names);
    return IntStream.range(0, columns.size())
        .filter(at -> wanted.contains(columns.get(at).name()))
        .toArray();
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
      int left = fold;
      int[] some =
          IntStream.range(0, dies.length)
              .filter(i -> Folds.of(block.number(dies[i])) == left)
              .toArray();
      Block ofFold = block.only(IntStream.of(some).map(i -> dies[i]).toArray());
      int column = inputs.size();
      for (CombinedTest test : combined(fold)) {
        double[] values = test.values(ofFold, inputs);
        for (int i = 0; i < some.length; i++) {
          bins[column][some[i]] = (byte) columns.get(column).edges().binOf(values[i]);
        }
        column++;
      }
    }
    return bins;
  }

  /**
   * The fit of all training dies and that of each of so many folds, from what {@link #binned}
   * gives. A combined test tells so much that one search of all columns would stop before it had
   * learned what the single tests add. So four searches each read their own, and are blended.
   */
  List<LogisticFit> learn(BinnedBlock dies, int folds, JointMethod settings) {
    JointBoosting boosting = JointBoosting.of(dies, columns);
    FoldFits start = boosting.start(folds);
    Blend blend = Blend.on(boosting.dies(), start);
    BiFunction<List<String>, Integer, FoldFits> search =
        (names, steps) -> boosting.grow(start, fold -> columns(names), steps);
    int ofNear = settings.useNearness() ? settings.maxCics() / NEAR_PART : 0;
    FoldFits near =
        blend.of(
            search.apply(List.of(Combining.NEARNESS), ofNear),
            search.apply(List.of(Combining.PLAIN_NEARNESS), ofNear));
    List<String> others =
        List.of(Combining.DISTANCE, Combining.SHIFT, Combining.LIKENESS, Combining.REACH);
    FoldFits combined = search.apply(others, settings.maxCics() / COMBINED_PART);
    // With too few Cics to divide, the search of the single tests reads these too.
    List<String> further =
        both(places.offered(), settings.maxCics() < COMBINED_PART ? others : List.of());
    FoldFits single =
        boosting.grow(
            start,
            fold -> columns(both(tests(fold), further)),
            settings.maxCics() - near.whole().steps().size() - combined.whole().steps().size());
    return blend.of(blend.of(single, combined), near).fits();
  }

  private static List<String> both(List<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  /** One pass over the dies that count as the Cics' hits. */
  FoldModels models(Source<BinnedBlock> dies, List<LogisticFit> fits) {
    return FittedCics.of(
        dies,
        JointColumn.all(columns),
        fits,
        fold -> new DerivedTests(combined(fold), places.tests()));
  }
}
