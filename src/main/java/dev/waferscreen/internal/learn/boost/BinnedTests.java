package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.check.MissingValueLeaks;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.method.BestBinRange;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.numeric.Sorting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** All tests with their bins, and the counts of training dies that rank each test alone. */
public record BinnedTests(BinnedColumns columns, BinCounts counts) {
  /** Takes one pass. */
  public static BinnedTests count(
      PassData<BinnedBlock> dies, List<String> names, List<BinEdges> edges) {
    BinnedColumns columns = new BinnedColumns(names, edges);
    int[] bins = columns.bins();
    PassData.Step<long[][], BinnedBlock> adder =
        (sums, block) -> BinCounts.add(sums, block, BinnedBlock.indexes(block.training));
    return new BinnedTests(
        columns, new BinCounts(BlockSums.of(dies, () -> BinCounts.zeros(bins), adder)));
  }

  /** Bin 0 of each test holds the dies without a value. */
  public MissingValueLeaks missingValues() {
    MissingValueLeaks missing = new MissingValueLeaks(columns.size());
    for (int label = 0; label < 2; label++) {
      missing.addDies(label, counts.dies(label));
      for (int test = 0; test < columns.size(); test++) {
        missing.addMissing(label, test, counts.of(test, 0, label));
      }
    }
    return missing;
  }

  /** Ranks each test by its interval with the largest n_diff. */
  public Ranking ranking() {
    List<Ranking.Entry> entries = new ArrayList<>();
    List<Ranking.Skipped> skipped = new ArrayList<>();
    for (int test = 0; test < columns.size(); test++) {
      long missing = counts.of(test, 0);
      boolean noValue = counts.withValue(test, Label.DEFECTIVE) == 0;
      if (noValue || isConstant(test)) {
        String reason = noValue ? Ranking.NO_VALUE : Ranking.CONSTANT;
        skipped.add(new Ranking.Skipped(columns.names().get(test), reason, missing));
      } else {
        entries.add(new Ranking.Entry(bestInterval(test), missing));
      }
    }
    entries.sort(Comparator.comparingLong(entry -> -entry.cic().nDiff()));
    return new Ranking(entries, skipped, counts.dies(Label.DEFECTIVE), counts.dies(Label.GOOD));
  }

  private Cic bestInterval(int test) {
    BestBinRange best =
        BestBinRange.of(
            1,
            columns.edges().get(test).bins(),
            bin -> counts.of(test, bin, Label.DEFECTIVE),
            bin -> counts.of(test, bin, Label.GOOD));
    Condition interval = columns.inRealUnits(new BinCondition(test, best.from(), best.to(), true));
    return new Cic(List.of(interval), 1, best.defective(), best.good());
  }

  /** The tests that are not constant, in falling order of how much their two classes differ. */
  public List<String> bySeparation() {
    double[] statistics = IntStream.range(0, columns.size()).mapToDouble(this::kuiper).toArray();
    return Sorting.largest(statistics, statistics.length)
        .filter(test -> !isConstant(test))
        .mapToObj(columns.names()::get)
        .toList();
  }

  /** Kuiper's two-sample statistic over the dies with a value, which also sees a narrow range. */
  private double kuiper(int test) {
    double defective = (double) Math.max(1, counts.withValue(test, Label.DEFECTIVE));
    double good = (double) Math.max(1, counts.withValue(test, Label.GOOD));
    double difference = 0;
    double most = 0;
    double least = 0;
    for (int bin = 1; bin < columns.edges().get(test).bins(); bin++) {
      difference +=
          counts.of(test, bin, Label.DEFECTIVE) / defective
              - counts.of(test, bin, Label.GOOD) / good;
      most = Math.max(most, difference);
      least = Math.min(least, difference);
    }
    return (most - least) * Math.sqrt(defective * good / (defective + good));
  }

  /** Whether all training dies that have a value are in one bin. */
  private boolean isConstant(int test) {
    return FilledBins.of(columns.edges().get(test), bin -> counts.of(test, bin) > 0).size() < 2;
  }

  /** The refusal of a method that found nothing. */
  public static Refusal noCic() {
    return Refusal.of(
        "Cannot find a Cic: no range of any test holds more than its share of the"
            + " defective training dies. Offer other tests with %s, or more labelled dies.",
        Setting.FEATURES);
  }
}
