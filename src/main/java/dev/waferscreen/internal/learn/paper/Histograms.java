package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.learn.method.BestBinRange;
import dev.waferscreen.internal.learn.paper.TestStatistics.TrainingDies;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The second pass: each test's histograms of the defective and the good training dies (h+, h-). */
final class Histograms implements Aggregate<TrainingDies, Histograms> {

  private final transient HistogramPlan plan;

  /** By label, test and bin. */
  private final int[][][] counts = new int[2][][];

  /** By label and test, the dies with a code below the readings, and those with one above. */
  private final long[][][] coded;

  private final long[] dies = new long[2];

  Histograms(HistogramPlan plan) {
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
      HistogramPlan.Usable usable = plan.usable().get(test);
      HistogramBins bins = usable.bins();
      InstrumentCodes codes = usable.codes();
      training.cells().copy(usable.column() * values.length, values, 0, values.length);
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
        Counters.add(coded[label][test], other.coded[label][test]);
      }
    }
    return this;
  }

  /** Ranks the tests by their fullest bins. It takes the plan, which the counts do not carry. */
  Ranking rank(HistogramPlan plan, RankBy rankBy) {
    List<Ranking.Entry> entries = new ArrayList<>();
    List<Ranking.Skipped> skipped = new ArrayList<>(plan.skipped());
    for (int test = 0; test < plan.usable().size(); test++) {
      HistogramPlan.Usable usable = plan.usable().get(test);
      Cic cic = fullestBin(usable, test);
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

  /**
   * The bin with the most defective dies, in raw units, and in a tie the lowest. The codes at
   * either end are a bin of their own, which loses a tie.
   */
  private Cic fullestBin(HistogramPlan.Usable usable, int test) {
    int[] defective = counts[Label.DEFECTIVE][test];
    int fullest = 0;
    for (int bin = 1; bin < defective.length; bin++) {
      fullest = defective[bin] > defective[fullest] ? bin : fullest;
    }
    HistogramBins bins = usable.bins();
    double low = bins.scale().rawEdge(bins.edge(fullest));
    double high = bins.scale().rawEdge(bins.edge(fullest + 1));
    Cic best = usable.cic(low, high, defective[fullest], counts[Label.GOOD][test][fullest]);
    for (int end = 0; end < 2; end++) {
      if (coded[Label.DEFECTIVE][test][end] > best.nPos()) {
        low = end == 0 ? Double.NEGATIVE_INFINITY : usable.codes().high();
        high = end == 0 ? Math.nextUp(usable.codes().low()) : Double.POSITIVE_INFINITY;
        best =
            usable.cic(low, high, coded[Label.DEFECTIVE][test][end], coded[Label.GOOD][test][end]);
      }
    }
    return best;
  }

  /** For the leak checks: each test's range of bins with the largest n_diff, in scaled units. */
  List<Cic> bestRanges(HistogramPlan plan) {
    List<Cic> ranges = new ArrayList<>();
    for (HistogramPlan.Usable usable : plan.usable()) {
      int[] defective = counts[Label.DEFECTIVE][ranges.size()];
      int[] good = counts[Label.GOOD][ranges.size()];
      BestBinRange best = BestBinRange.of(0, good.length, bin -> defective[bin], bin -> good[bin]);
      HistogramBins bins = usable.bins();
      ranges.add(
          usable.cic(bins.edge(best.from()), bins.edge(best.to()), best.defective(), best.good()));
    }
    return ranges;
  }
}
