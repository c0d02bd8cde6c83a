package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes a model smaller, round by round.
 *
 * @param targets distilled from the full model, whose probabilities hold less noise than the labels
 */
record Pruning(PassData<BinnedBlock> dies, BinnedColumns columns, Targets targets) {
  /** The share of its terms that a model keeps in each round. */
  private static final double KEPT_SHARE = 0.85;

  /** Two limits are joined if the lighter has this share of the other's weight. */
  private static final double ALIKE = 0.6;

  /** One round, which takes terms from the fit of all dies and leaves no fold's fit with more. */
  List<LogisticFit> smaller(List<LogisticFit> fits) {
    Ridge ridge = new Ridge(dies, columns.size(), Ridge.LIGHT_PENALTY, targets);
    int terms = (int) (KEPT_SHARE * fits.get(0).terms().size());
    List<LogisticFit> fewer =
        ridge.pruned(fits.stream().map(fit -> joined(fit, columns)).toList(), terms);
    return ridge.refit(LimitMoves.of(dies, columns, fewer, targets));
  }

  /** A fit's loss against the targets, on the dies that it learns from. It takes one pass. */
  double loss(LogisticFit fit) {
    return LogisticLoss.of(dies, List.of(fit), targets).get(0).loss * LogisticLoss.UNIT;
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
