package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldMargins;
import dev.waferscreen.internal.learn.boost.Term;
import dev.waferscreen.internal.learn.weighted.ModelComparison.Candidate;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes a model smaller, round by round. The size with the least loss plus a price for each term
 * wins, unless the left-out dies clearly favour the full model.
 *
 * @param targets distilled from the full model, whose probabilities hold less noise than the labels
 * @param objective one that can choose a cutoff from scores
 */
record Pruning(
    PassData<BinnedBlock> dies, BinnedTests tests, Targets targets, Objective objective) {
  /** The share of its terms that a model keeps in each round. */
  private static final double KEPT_SHARE = 0.85;

  /** Two limits are joined if the lighter has this share of the other's weight. */
  private static final double ALIKE = 0.6;

  /** The price of a term, as a share of the null loss. */
  private static final double PRICE = 0.001;

  /**
   * The price is at most this loss, which chance seldom saves. Otherwise a lot with many defects of
   * one kind would give up the rare kinds.
   */
  private static final double MAX_PRICE = 5;

  /** Rounds of pruning without a better size before the search ends. */
  private static final int PATIENCE = 3;

  private record Size(Candidate model, double cost) {}

  Candidate best(List<LogisticFit> full) {
    ModelComparison comparison = new ModelComparison(dies, objective);
    Size largest = size(full);
    Size best = largest;
    List<LogisticFit> fits = full;
    int idle = 0;
    while (idle < PATIENCE && fits.get(0).terms().size() > 1) {
      fits = smaller(fits);
      if (fits.get(0).terms().isEmpty()) {
        break;
      }
      Size next = size(fits);
      idle++;
      if (next.cost < best.cost
          && comparison.zScore(next.model, largest.model) <= ModelComparison.SIGNIFICANT) {
        best = next;
        idle = 0;
      }
    }
    return best.model;
  }

  /** The left-out loss is noisy, and the training loss flatters a large model. Each counts half. */
  private Size size(List<LogisticFit> fits) {
    LogisticFit whole = fits.get(0);
    ScoreTable margins = OutOfFoldMargins.of(dies, fits);
    double training =
        LogisticLoss.of(dies, List.of(whole), targets).get(0).loss * LogisticLoss.UNIT;
    double leftOut = Calibration.loss(margins) / nullLoss(margins.defective(), margins.good());
    double nullLoss =
        nullLoss(tests.counts().dies(Label.DEFECTIVE), tests.counts().dies(Label.GOOD));
    double price = Math.min(PRICE, MAX_PRICE / nullLoss);
    double cutoff = objective.cutoff(margins);
    return new Size(
        new Candidate(fits, cutoff, margins.at(cutoff)),
        (leftOut + training / nullLoss) / 2 + price * whole.terms().size());
  }

  /** The loss of a model that knows only the share of defective dies. */
  private static double nullLoss(long defective, long good) {
    double all = (double) defective + good;
    return defective * StrictMath.log(all / defective) + good * StrictMath.log(all / good);
  }

  /** One round, which takes terms from the fit of all dies and leaves no fold's fit with more. */
  private List<LogisticFit> smaller(List<LogisticFit> fits) {
    BinnedColumns columns = tests.columns();
    Ridge ridge = new Ridge(dies, columns.size(), Ridge.LIGHT_PENALTY, targets);
    int terms = (int) (KEPT_SHARE * fits.get(0).terms().size());
    List<LogisticFit> fewer =
        ridge.pruned(fits.stream().map(fit -> joined(fit, columns)).toList(), terms);
    return ridge.refit(LimitMoves.of(dies, columns, fewer, targets));
  }

  /**
   * Joins a lower and an upper limit of a test into one range, which changes no score of a die with
   * a value. The rest of the heavier limit's weight stays as a light term, which is cheap to prune.
   */
  static LogisticFit joined(LogisticFit fit, BinnedColumns columns) {
    List<Term> terms = new ArrayList<>(fit.terms());
    double intercept = fit.intercept();
    for (int low = 0; low < fit.terms().size(); low++) {
      for (int high = 0; high < fit.terms().size(); high++) {
        BinCondition lower = terms.get(low).first();
        BinCondition upper = terms.get(high).first();
        double ofLower = terms.get(low).weight();
        double ofUpper = terms.get(high).weight();
        double shared = Math.min(ofLower, ofUpper);
        if (shared > ALIKE * Math.max(ofLower, ofUpper)
            && areLowerAndUpperLimit(lower, upper, columns)) {
          BinCondition range = between(lower, upper);
          terms.set(low, new Term(lower, ofLower - shared));
          terms.set(high, new Term(upper, ofUpper - shared));
          terms.add(new Term(range, shared));
          // Of two limits that overlap, every value is past one.
          intercept += range.inside() ? shared : 0;
        }
      }
    }
    return fit.with(terms, intercept).tidied();
  }

  private static boolean areLowerAndUpperLimit(
      BinCondition lower, BinCondition upper, BinnedColumns columns) {
    if (lower.column() != upper.column() || columns.isGuard(lower)) {
      return false;
    }
    BinEdges edges = columns.edges().get(lower.column());
    return lower.from() == 1
        && lower.to() != upper.from()
        && upper.to() == edges.bins()
        && edges.resolves(between(lower, upper));
  }

  /** Active inside the range in which two limits overlap, or outside the gap that they leave. */
  private static BinCondition between(BinCondition lower, BinCondition upper) {
    return upper.from() < lower.to()
        ? new BinCondition(lower.column(), upper.from(), lower.to(), true)
        : new BinCondition(lower.column(), lower.to(), upper.from(), false);
  }
}
