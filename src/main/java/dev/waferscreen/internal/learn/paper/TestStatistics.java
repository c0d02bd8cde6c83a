package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.check.MissingValueLeaks;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.numeric.Extremes;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Moments;
import dev.waferscreen.internal.numeric.PackedValues;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** The first pass: each test's mean and standard deviation, and its range in T+. */
final class TestStatistics implements Aggregate<TestStatistics.Read, TestStatistics> {

  /** The values of a block's training dies, test by test: the good dies, then the defective. */
  record TrainingDies(int good, int defective, PackedValues cells) implements Serializable {}

  /** What the second pass reads of a block. The last of a partition also has its statistics. */
  record Read(TrainingDies dies, @Nullable TestStatistics partition) implements Serializable {}

  private final ScaleEstimator estimator;
  private final Moments[] moments;
  private final double[] defectiveMin;
  private final double[] defectiveMax;
  private final MissingValueLeaks missingByClass;
  private final Extremes[] extremes;
  private final List<InstrumentCodes> known;
  private long dies;

  /** Leaves out the codes that an earlier pass has found in each test. */
  TestStatistics(List<InstrumentCodes> known, ScaleEstimator estimator) {
    int tests = known.size();
    this.known = known;
    extremes = Stream.generate(Extremes::new).limit(tests).toArray(Extremes[]::new);
    this.estimator = estimator;
    missingByClass = new MissingValueLeaks(tests);
    moments = Stream.generate(Moments::new).limit(tests).toArray(Moments[]::new);
    defectiveMin = new double[tests];
    defectiveMax = new double[tests];
    Arrays.fill(defectiveMin, Double.POSITIVE_INFINITY);
    Arrays.fill(defectiveMax, Double.NEGATIVE_INFINITY);
  }

  Iterator<Read> readAll(Iterator<Block> blocks) {
    return LazyIterators.lazily(
        blocks, rest -> List.of(new Read(read(rest.next()), rest.hasNext() ? null : this)));
  }

  /** Counts a block in, and returns what the second pass needs of it. */
  TrainingDies read(Block block) {
    int[] used = block.dies(die -> estimator.uses(block.subset(die)));
    int[] defective = block.training(Label.DEFECTIVE);
    int[][] byLabel = new int[2][];
    for (int label = 0; label < 2; label++) {
      int wanted = label;
      byLabel[label] =
          block.dies(die -> block.label(die) == wanted && estimator.uses(block.subset(die)));
      missingByClass.addDies(label, byLabel[label].length);
    }
    dies += used.length;
    int[] training = ArrayUtils.addAll(block.training(Label.GOOD), defective);
    PackedValues.Builder kept = new PackedValues.Builder(training.length * moments.length);
    for (int test = 0; test < moments.length; test++) {
      double[] values = block.values(test);
      extremes[test].add(values, used);
      double[] readings = known.get(test).masked(values);
      if (moments[test].add(readings, used) > 0) {
        countMissing(test, values, byLabel);
      }
      for (int die : defective) {
        if (Double.isFinite(readings[die])) {
          widen(test, readings[die], readings[die]);
        }
      }
      kept.add(values, training);
    }
    return new TrainingDies(training.length - defective.length, defective.length, kept.build());
  }

  private void countMissing(int test, double[] values, int[][] byLabel) {
    for (int label = 0; label < 2; label++) {
      int missing = 0;
      for (int die : byLabel[label]) {
        missing += Double.isFinite(values[die]) ? 0 : 1;
      }
      missingByClass.addMissing(label, test, missing);
    }
  }

  List<InstrumentCodes> codes() {
    return Stream.of(extremes).map(Extremes::codes).toList();
  }

  MissingValueLeaks missingByClass() {
    return missingByClass;
  }

  @Override
  public void add(Read read) {
    if (read.partition != null) {
      merge(read.partition);
    }
  }

  @Override
  public TestStatistics merge(TestStatistics other) {
    dies += other.dies;
    missingByClass.merge(other.missingByClass);
    for (int test = 0; test < moments.length; test++) {
      moments[test].merge(other.moments[test]);
      extremes[test].merge(other.extremes[test]);
      widen(test, other.defectiveMin[test], other.defectiveMax[test]);
    }
    return this;
  }

  private void widen(int test, double min, double max) {
    defectiveMin[test] = Math.min(defectiveMin[test], min);
    defectiveMax[test] = Math.max(defectiveMax[test], max);
  }

  /** Lays out the bins of each test that can be a Cic, and says why the others cannot. */
  HistogramPlan plan(List<String> tests, PaperMethod settings) {
    List<HistogramPlan.Usable> usable = new ArrayList<>();
    List<Ranking.Skipped> skipped = new ArrayList<>();
    for (int test = 0; test < moments.length; test++) {
      Moments all = moments[test];
      InstrumentCodes codes = known.get(test);
      long missing = dies - all.count() - (codes.any() ? extremes[test].diesWith(codes) : 0);
      boolean constant = all.count() > 0 && !all.varies();
      boolean noValue = defectiveMin[test] > defectiveMax[test];
      HistogramBins bins = HistogramBins.NONE;
      boolean canBeCic = codes.any() && all.count() > 0;
      if (!constant && !noValue) {
        Scale scale = new Scale(all.mean(), all.sd(estimator.correction), settings.digits());
        bins = HistogramBins.over(scale, defectiveMin[test], defectiveMax[test], settings.bins());
        canBeCic = Double.isFinite(bins.width()) && Double.isFinite(scale.sd());
      }
      if (canBeCic) {
        usable.add(new HistogramPlan.Usable(tests.get(test), test, bins, codes, missing));
      } else {
        String reason = constant ? Ranking.CONSTANT : noValue ? Ranking.NO_VALUE : Ranking.TOO_WIDE;
        skipped.add(new Ranking.Skipped(tests.get(test), reason, missing));
      }
    }
    return new HistogramPlan(usable, skipped);
  }
}
