package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.learn.method.BestBinRange;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.numeric.CountArrays;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The second pass: the paper's h+ and h- of every test, as counts. */
public final class Histograms implements Aggregate<TrainingDies, Histograms> {
  private static final long serialVersionUID = 1L;

  private final transient HistogramPlan plan;

  /** By label, test and bin. */
  private final int[][][] counts = new int[2][][];

  /** By label and test, the dies with a code below the readings, and those with one above. */
  private final long[][][] coded;

  private final long[] dies = new long[2];

  public Histograms(HistogramPlan plan) {
    this.plan = plan;
    coded = new long[2][plan.usable().size()][2];
    Arrays.setAll(
        counts,
        label -> plan.usable().stream().map(t -> new int[t.bins().count()]).toArray(int[][]::new));
  }

  @Override
  public void add(TrainingDies training) {
    dies[Label.GOOD] += training.good();
    dies[Label.DEFECTIVE] += training.defective();
    double[] values = new double[training.good() + training.defective()];
    for (int test = 0; test < plan.usable().size(); test++) {
      HistogramBins bins = plan.usable().get(test).bins();
      int first = plan.usable().get(test).column() * values.length;
      training.cells().copy(first, values, 0, values.length);
      InstrumentCodes codes = plan.usable().get(test).codes();
      for (int die = 0; die < values.length; die++) {
        int label = die < training.good() ? Label.GOOD : Label.DEFECTIVE;
        int bin = bins.of(values[die]);
        if (codes.any() && codes.has(values[die])) {
          coded[label][test][values[die] < codes.high() ? 0 : 1]++;
        } else if (bin >= 0) {
          int[] histogram = counts[label][test];
          histogram[bin] = Math.incrementExact(histogram[bin]);
        }
      }
    }
  }

  @Override
  public Histograms merge(Histograms other) {
    for (int label = 0; label < 2; label++) {
      dies[label] += other.dies[label];
      for (int test = 0; test < counts[label].length; test++) {
        int[] ours = counts[label][test];
        int[] theirs = other.counts[label][test];
        Arrays.setAll(ours, bin -> Math.addExact(ours[bin], theirs[bin]));
        CountArrays.add(coded[label][test], other.coded[label][test]);
      }
    }
    return this;
  }

  /**
   * Each test's fullest bin of T+, the lowest of equals, as an interval in raw units. The codes at
   * either end are a bin of their own.
   */
  public Ranking rank(HistogramPlan plan, RankBy rankBy) {
    List<Ranking.Entry> entries = new ArrayList<>();
    List<Ranking.Skipped> skipped = new ArrayList<>(plan.skipped());
    for (int test = 0; test < plan.usable().size(); test++) {
      int[] defective = counts[Label.DEFECTIVE][test];
      int fullest = 0;
      for (int bin = 1; bin < defective.length; bin++) {
        if (defective[bin] > defective[fullest]) {
          fullest = bin;
        }
      }
      HistogramPlan.Usable usable = plan.usable().get(test);
      HistogramBins bins = usable.bins();
      double low = bins.scale().rawTwin(bins.edge(fullest));
      double high = bins.scale().rawTwin(bins.edge(fullest + 1));
      int good = counts[Label.GOOD][test][fullest];
      Cic cic = new Cic(usable.test(), low, high, true, 1, defective[fullest], good);
      for (int end = 0; end < 2; end++) {
        cic = coded[Label.DEFECTIVE][test][end] > cic.nPos() ? ofCodes(usable, test, end) : cic;
      }
      if (cic.nPos() > 0) {
        entries.add(new Ranking.Entry(cic, usable.missing()));
      } else {
        skipped.add(new Ranking.Skipped(usable.test(), Ranking.CONSTANT, usable.missing()));
      }
    }
    long defective = dies[Label.DEFECTIVE];
    long good = dies[Label.GOOD];
    // The sort is stable, so ties go to the earlier column.
    entries.sort(Comparator.comparingLong(entry -> -rankBy.lead(entry.cic(), defective, good)));
    return new Ranking(entries, skipped, defective, good);
  }

  private Cic ofCodes(HistogramPlan.Usable usable, int test, int end) {
    InstrumentCodes codes = usable.codes();
    return new Cic(
        usable.test(),
        end == 0 ? Double.NEGATIVE_INFINITY : codes.high(),
        end == 0 ? Math.nextUp(codes.low()) : Double.POSITIVE_INFINITY,
        true,
        1,
        coded[Label.DEFECTIVE][test][end],
        coded[Label.GOOD][test][end]);
  }

  /** For the leak checks: each test's run of bins with the largest n_diff, in scaled units. */
  List<Cic> bestRanges(HistogramPlan plan) {
    List<Cic> ranges = new ArrayList<>();
    for (int test = 0; test < plan.usable().size(); test++) {
      int[] defective = counts[Label.DEFECTIVE][test];
      int[] good = counts[Label.GOOD][test];
      BestBinRange run = BestBinRange.of(0, good.length, bin -> defective[bin], bin -> good[bin]);
      HistogramPlan.Usable usable = plan.usable().get(test);
      ranges.add(
          new Cic(
              usable.test(),
              usable.bins().edge(run.from()),
              usable.bins().edge(run.to()),
              true,
              1,
              run.defective(),
              run.good()));
    }
    return ranges;
  }
}
