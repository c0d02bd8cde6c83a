package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Ridge logistic regression without negative weights, by Newton's method. A move that does not
 * lower the loss is cut to a quarter and tried again. All fits share their passes.
 *
 * @param tests the number of tests; a term on a later column is a {@link Guard}'s
 */
record Ridge(PassData<BinnedBlock> dies, int tests, double penalty, Targets targets) {
  /** While a model grows, this spreads the weight over many terms. */
  static final double PENALTY = 2;

  /** For the few terms that pruning leaves, each of which stands for several. */
  static final double LIGHT_PENALTY = 0.3;

  /** A guard's penalty is at most this, so that it can flag a die alone. */
  static final double GUARD_PENALTY = 0.5;

  private static final int MAX_PASSES = 8;

  /** No pass moves a weight further, since Newton's method overshoots where defects are rare. */
  private static final double MAX_MOVE = 4;

  /** A refit ends when a move promises less than this share of the loss. */
  private static final double TOLERANCE = 2e-3;

  /** The fits with their best weights, and without the terms that get none. */
  List<LogisticFit> refit(List<LogisticFit> fits) {
    List<Descent> all = fits.stream().map(Descent::new).toList();
    List<Descent> open = all;
    for (int pass = 0; pass < MAX_PASSES && !open.isEmpty(); pass++) {
      List<QuadraticLoss> around = around(open.stream().map(descent -> descent.trial).toList());
      for (int i = 0; i < open.size(); i++) {
        open.get(i).advance(around.get(i), pass);
      }
      open = open.stream().filter(descent -> !descent.done).toList();
    }
    return all.stream().map(descent -> descent.fit.tidied()).toList();
  }

  /** The fits cut down to a number of terms, with weights that are near their best. */
  List<LogisticFit> pruned(List<LogisticFit> fits, int terms) {
    List<QuadraticLoss> around = around(fits);
    return IntStream.range(0, fits.size())
        .mapToObj(i -> fits.get(i).with(around.get(i).pruned(terms)).tidied())
        .toList();
  }

  private List<QuadraticLoss> around(List<LogisticFit> fits) {
    List<LogisticLoss.Sums> sums = LogisticLoss.of(dies, fits, targets);
    return IntStream.range(0, fits.size())
        .mapToObj(
            i -> new QuadraticLoss(fits.get(i).weights(), penalties(fits.get(i)), sums.get(i)))
        .toList();
  }

  private double[] penalties(LogisticFit fit) {
    return fit.terms().stream()
        .mapToDouble(
            term -> term.first().column() < tests ? penalty : Math.min(penalty, GUARD_PENALTY))
        .toArray();
  }

  /** The state of one fit's optimization: the best weights so far, and those to try next. */
  private static final class Descent {
    private LogisticFit fit;
    private LogisticFit trial;
    private double loss = Double.POSITIVE_INFINITY;
    private boolean done;

    Descent(LogisticFit start) {
      fit = start;
      trial = start;
    }

    void advance(QuadraticLoss around, int pass) {
      double[] at = trial.weights();
      if (around.loss() >= loss) {
        trial = towards(at, 0.25);
        return;
      }
      fit = trial;
      loss = around.loss();
      double[] target = at.clone();
      double promise = around.solve(target);
      double move = MathArrays.distanceInf(target, at);
      done = (promise < TOLERANCE * loss && pass > 0) || move < 1e-6;
      trial = towards(target, Math.min(1, MAX_MOVE / move));
    }

    private LogisticFit towards(double[] target, double share) {
      double[] weights = fit.weights();
      Arrays.setAll(
          weights, i -> share == 1 ? target[i] : weights[i] + share * (target[i] - weights[i]));
      return fit.with(weights);
    }
  }
}
