package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.GuardRule;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.numeric.CountArrays;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what a search has learned into Cics in real units, with whole points. */
public final class FittedCics {
  /** The points of the heaviest step. */
  public static final int TOP_POINTS = 100;

  private final BinnedColumns columns;
  private final IntFunction<DerivedTests> derived;
  private final double heaviest;

  /** A Cic that is still on bins. */
  private record PricedTerm(List<BinRule> conditions, int points, @Nullable GuardRule guard) {}

  private FittedCics(BinnedColumns columns, IntFunction<DerivedTests> derived, LogisticFit whole) {
    this.columns = columns;
    this.derived = derived;
    heaviest =
        whole.steps().stream().mapToDouble(Term::weight).max().orElseThrow(BinnedTests::noCic);
  }

  /**
   * One pass, which counts the training dies for which each Cic is active.
   *
   * @param fits the fit of all training dies, and then that of each fold
   * @param derived what the model without a fold may read besides the tests
   */
  public static FoldModels of(
      Source<BinnedBlock> dies,
      BinnedColumns columns,
      List<LogisticFit> fits,
      IntFunction<DerivedTests> derived) {
    LogisticFit whole = fits.get(0).tidied();
    FittedCics cics = new FittedCics(columns, derived, whole);
    List<FoldModels.Fold> folds =
        fits.stream().skip(1).map(fit -> cics.fold(fit.tidied(), whole)).toList();
    return FoldModels.of(cics.whole(dies, whole), folds, columns);
  }

  private int points(double logOdds) {
    return (int) Math.round(TOP_POINTS * logOdds / heaviest);
  }

  /** The heaviest first. A guard gives a Cic for each test that it watches. */
  private Scorer whole(Source<BinnedBlock> dies, LogisticFit fit) {
    List<PricedTerm> terms = new ArrayList<>();
    for (Term step : fit.steps()) {
      int points = points(step.weight());
      if (columns.isGuard(step.first())) {
        GuardRule guard = guarding(step).rule();
        columns
            .onTests(step.first())
            .forEach(one -> terms.add(new PricedTerm(List.of(one), points, guard)));
      } else {
        terms.add(new PricedTerm(step.conditions(), points, null));
      }
    }
    List<List<BinRule>> conditions = terms.stream().map(PricedTerm::conditions).toList();
    long[][] hits = dies.aggregate(() -> new Hits(conditions)).counts;
    return scorer(
        IntStream.range(0, hits.length)
            .mapToObj(i -> cic(terms.get(i), hits[i]))
            .sorted(Comparator.comparingInt(Cic::points).thenComparingLong(Cic::nPos).reversed()),
        fit);
  }

  private FoldModels.Fold fold(LogisticFit fit, LogisticFit whole) {
    Stream<Cic> cics =
        fit.steps().stream()
            .filter(step -> !columns.isGuard(step.first()))
            .map(
                step ->
                    cic(
                        new PricedTerm(step.conditions(), points(step.weight()), null),
                        new long[2]));
    List<FoldModels.Guarding> guards =
        fit.steps().stream()
            .filter(step -> columns.isGuard(step.first()))
            .map(this::guarding)
            .toList();
    return new FoldModels.Fold(scorer(cics, fit), guards, points(fit.base() - whole.base()));
  }

  private FoldModels.Guarding guarding(Term step) {
    return new FoldModels.Guarding(
        Guard.at(step.first().test(), columns.size()),
        Guard.level(step.first().from()),
        points(step.weight()));
  }

  private Cic cic(PricedTerm term, long[] hits) {
    return new Cic(
        term.conditions.stream().map(columns::condition).toList(),
        term.points,
        hits[Label.DEFECTIVE],
        hits[Label.GOOD],
        term.guard);
  }

  private Scorer scorer(Stream<Cic> cics, LogisticFit fit) {
    return new Scorer(
        cics.filter(cic -> cic.points() > 0).toList(),
        Indicator.COUNT,
        List.of(),
        derived.apply(fit.leftOut()));
  }

  private static final class Hits implements Aggregate<BinnedBlock, Hits> {
    private static final long serialVersionUID = 1L;

    private final transient List<List<BinRule>> conditions;

    /** By Cic and label. */
    private final long[][] counts;

    Hits(List<List<BinRule>> conditions) {
      this.conditions = conditions;
      counts = new long[conditions.size()][2];
    }

    @Override
    public void add(BinnedBlock block) {
      int[] training = BinnedBlock.first(block.training);
      for (int cic = 0; cic < counts.length; cic++) {
        for (int die : block.meeting(conditions.get(cic), training)) {
          counts[cic][block.labels[die]]++;
        }
      }
    }

    @Override
    public Hits merge(Hits other) {
      for (int cic = 0; cic < counts.length; cic++) {
        CountArrays.add(counts[cic], other.counts[cic]);
      }
      return this;
    }
  }
}
