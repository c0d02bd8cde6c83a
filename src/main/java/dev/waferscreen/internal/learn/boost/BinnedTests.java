package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.check.MissingValueLeaks;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.method.BestBinRange;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The tests with their bins, and the training dies in those. */
public record BinnedTests(List<String> names, List<BinEdges> edges, BinCounts counts)
    implements Serializable {
  /** One pass. */
  public static BinnedTests count(
      Source<BinnedBlock> dies, List<String> names, List<BinEdges> edges) {
    int[] bins = new BinnedColumns(names, edges).bins();
    return new BinnedTests(names, edges, dies.aggregate(() -> new BinCounts(bins)));
  }

  public BinnedColumns columns() {
    return new BinnedColumns(names, edges);
  }

  /** Bin 0 of each test holds the dies without a value. */
  public MissingValueLeaks missingValues() {
    MissingValueLeaks missing = new MissingValueLeaks(names.size());
    for (int label = 0; label < 2; label++) {
      missing.addDies(label, counts.dies(label));
      for (int test = 0; test < names.size(); test++) {
        missing.addMissing(label, test, counts.of(test, 0, label));
      }
    }
    return missing;
  }

  private Cic cic(BinRule rule) {
    return new Cic(
        List.of(columns().condition(rule)),
        1,
        counts.of(rule.test(), rule::active, Label.DEFECTIVE),
        counts.of(rule.test(), rule::active, Label.GOOD));
  }

  /** Each test alone, by the interval with the largest n_diff. */
  public Ranking ranking() {
    long defective = counts.dies(Label.DEFECTIVE);
    long good = counts.dies(Label.GOOD);
    List<Ranking.Entry> entries = new ArrayList<>();
    List<Ranking.Skipped> skipped = new ArrayList<>();
    for (int test = 0; test < names.size(); test++) {
      long missing = counts.of(test, 0, Label.GOOD) + counts.of(test, 0, Label.DEFECTIVE);
      if (counts.of(test, 0, Label.DEFECTIVE) == defective) {
        skipped.add(new Ranking.Skipped(names.get(test), Ranking.NO_VALUE, missing));
      } else if (isConstant(test)) {
        skipped.add(new Ranking.Skipped(names.get(test), Ranking.CONSTANT, missing));
      } else {
        entries.add(new Ranking.Entry(cic(bestInterval(test)), missing));
      }
    }
    entries.sort(Comparator.comparingLong(entry -> entry.cic().nNeg() - entry.cic().nPos()));
    return new Ranking(entries, skipped, defective, good);
  }

  /**
   * The tests that vary, those first in which some run of bins has most more than its share of the
   * defective dies.
   */
  public List<String> leading() {
    double[] leads = IntStream.range(0, names.size()).mapToDouble(this::lead).toArray();
    return IntStream.range(0, names.size())
        .filter(test -> !isConstant(test))
        .boxed()
        .sorted(Comparator.comparingDouble(test -> -leads[test]))
        .map(names::get)
        .toList();
  }

  /** Kuiper's statistic, over the dies that have a value. */
  private double lead(int test) {
    double defective = (double) Math.max(1, counts.of(test, bin -> bin > 0, Label.DEFECTIVE));
    double good = (double) Math.max(1, counts.of(test, bin -> bin > 0, Label.GOOD));
    double ahead = 0;
    double most = 0;
    double least = 0;
    for (int bin = 1; bin < edges.get(test).bins(); bin++) {
      ahead +=
          counts.of(test, bin, Label.DEFECTIVE) / defective
              - counts.of(test, bin, Label.GOOD) / good;
      most = Math.max(most, ahead);
      least = Math.min(least, ahead);
    }
    return (most - least) * Math.sqrt(defective * good / (defective + good));
  }

  /** Whether all training dies that have a value are in one bin. */
  private boolean isConstant(int test) {
    IntPredicate filled =
        bin -> counts.of(test, bin, Label.GOOD) + counts.of(test, bin, Label.DEFECTIVE) > 0;
    return IntStream.range(1, edges.get(test).bins()).filter(filled).count() < 2;
  }

  private BinRule bestInterval(int test) {
    BestBinRange run =
        BestBinRange.of(
            1,
            edges.get(test).bins(),
            bin -> counts.of(test, bin, Label.DEFECTIVE),
            bin -> counts.of(test, bin, Label.GOOD));
    return new BinRule(test, run.from(), run.to(), true);
  }

  /** The refusal of a method that found nothing. */
  public static InputException noCic() {
    return Refusal.of(
        "Cannot find a Cic: no range of any test holds more than its share of the"
            + " defective training dies. Offer other tests with %s, or more labelled dies.",
        Setting.FEATURES);
  }
}
