package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.GuardRule;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.model.Scorer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the terms that a search has fitted into Cics, with real units and whole points. */
public final class CicBuilder {
  /** The points of the heaviest term. */
  private static final int TOP_POINTS = 100;

  private final BinnedColumns columns;
  private final IntFunction<DerivedTests> derived;
  private final double heaviest;

  private CicBuilder(BinnedColumns columns, IntFunction<DerivedTests> derived, LogisticFit whole) {
    this.columns = columns;
    this.derived = derived;
    heaviest =
        whole.terms().stream().mapToDouble(Term::weight).max().orElseThrow(BinnedTests::noCic);
  }

  /**
   * Takes one pass, to count the training dies for which each Cic is active.
   *
   * @param fits the fit of all training dies, and then that of each fold
   * @param derived by the fold that a model leaves out, what it may read besides the tests
   */
  public static OutOfFoldScorer build(
      PassData<BinnedBlock> dies,
      BinnedColumns columns,
      List<LogisticFit> fits,
      IntFunction<DerivedTests> derived) {
    LogisticFit whole = fits.get(0).tidied();
    CicBuilder builder = new CicBuilder(columns, derived, whole);
    List<OutOfFoldScorer.Fold> folds =
        fits.stream().skip(1).map(fit -> builder.fold(fit.tidied(), whole)).toList();
    return OutOfFoldScorer.of(builder.whole(dies, whole), folds, columns);
  }

  private int points(double logOdds) {
    return (int) Math.round(TOP_POINTS * logOdds / heaviest);
  }

  /** The heaviest Cic comes first. A guard gives a Cic for each test that it watches. */
  private Scorer whole(PassData<BinnedBlock> dies, LogisticFit fit) {
    List<Term> terms = new ArrayList<>();
    List<@Nullable GuardRule> guards = new ArrayList<>();
    for (Term term : fit.terms()) {
      if (columns.isGuard(term.first())) {
        for (BinCondition condition : columns.onTests(term.first())) {
          terms.add(new Term(condition, term.weight()));
          guards.add(guardTerm(term).rule());
        }
      } else {
        terms.add(term);
        guards.add(null);
      }
    }
    long[][] hits =
        BlockSums.of(
            dies, () -> new long[terms.size()][2], (sums, block) -> countHits(sums, block, terms));
    return scorer(
        IntStream.range(0, hits.length)
            .mapToObj(i -> cic(terms.get(i), hits[i], guards.get(i)))
            .sorted(Comparator.comparingInt(Cic::points).thenComparingLong(Cic::nPos).reversed()),
        fit);
  }

  private static void countHits(long[][] hits, BinnedBlock block, List<Term> terms) {
    int[] training = BinnedBlock.indexes(block.training);
    for (int term = 0; term < hits.length; term++) {
      for (int die : block.meeting(terms.get(term).conditions(), training)) {
        hits[term][block.labels[die]]++;
      }
    }
  }

  private OutOfFoldScorer.Fold fold(LogisticFit fit, LogisticFit whole) {
    Predicate<Term> isGuard = term -> columns.isGuard(term.first());
    Stream<Cic> cics =
        fit.terms().stream().filter(isGuard.negate()).map(term -> cic(term, new long[2], null));
    return new OutOfFoldScorer.Fold(
        scorer(cics, fit),
        fit.terms().stream().filter(isGuard).map(this::guardTerm).toList(),
        points(fit.base() - whole.base()));
  }

  private OutOfFoldScorer.GuardTerm guardTerm(Term term) {
    return new OutOfFoldScorer.GuardTerm(
        Guard.at(term.first().column(), columns.size()),
        Guard.level(term.first().from()),
        points(term.weight()));
  }

  private Cic cic(Term term, long[] hits, @Nullable GuardRule guard) {
    List<Condition> conditions = term.conditions().stream().map(columns::inRealUnits).toList();
    return new Cic(
        conditions, points(term.weight()), hits[Label.DEFECTIVE], hits[Label.GOOD], guard);
  }

  private Scorer scorer(Stream<Cic> cics, LogisticFit fit) {
    List<Cic> kept = cics.filter(cic -> cic.points() > 0).toList();
    return new Scorer(kept, Indicator.COUNT, List.of(), derived.apply(fit.leftOut()));
  }
}
