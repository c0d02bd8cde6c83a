package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Ridge logistic regression without negative weights, by Newton steps that are cut to a quarter
 * until the loss falls. All fits share their passes.
 *
 * @param tests how many there are; a step on a later column is that of a {@link Guard}
 */
record Ridge(Source<BinnedBlock> dies, int tests, double penalty, Aim aim) {
  /** While a model grows, this spreads the weight over many steps. */
  static final double PENALTY = 2;

  /** For the few steps that pruning leaves, each of which stands for several. */
  static final double LIGHT_PENALTY = 0.3;

  /** Lighter still, so that a guard may flag a die alone. */
  static final double GUARD_PENALTY = 0.5;

  private static final int MAX_PASSES = 8;

  /** No step moves a weight further: Newton overshoots by far where defects are rare. */
  private static final double MAX_MOVE = 4;

  /** A refit ends when a step promises less than this share of the loss. */
  private static final double TOLERANCE = 2e-3;

  /** The fits with their best weights, and without the steps that get none. */
  List<LogisticFit> refit(List<LogisticFit> fits) {
    List<Descent> all = fits.stream().map(Descent::new).toList();
    List<Descent> open = all;
    for (int pass = 0; pass < MAX_PASSES && !open.isEmpty(); pass++) {
      List<Quadratic> around = around(open.stream().map(one -> one.trial).toList());
      for (int i = 0; i < open.size(); i++) {
        open.get(i).step(around.get(i), pass);
      }
      open = open.stream().filter(one -> !one.done).toList();
    }
    return all.stream().map(one -> one.fit.tidied()).toList();
  }

  /** The fits with at most so many steps each, and with weights that are near their best. */
  List<LogisticFit> pruned(List<LogisticFit> fits, int steps) {
    List<Quadratic> around = around(fits);
    return IntStream.range(0, fits.size())
        .mapToObj(i -> fits.get(i).with(around.get(i).pruned(steps)).tidied())
        .toList();
  }

  private List<Quadratic> around(List<LogisticFit> fits) {
    // The pass must not take this record along.
    Aim own = aim;
    List<Losses.Sums> sums = dies.aggregate(() -> new Losses(fits, own)).sums;
    return IntStream.range(0, fits.size())
        .mapToObj(i -> new Quadratic(fits.get(i).weights(), penalties(fits.get(i)), sums.get(i)))
        .toList();
  }

  private double[] penalties(LogisticFit fit) {
    return fit.steps().stream()
        .mapToDouble(
            step -> step.first().test() < tests ? penalty : Math.min(penalty, GUARD_PENALTY))
        .toArray();
  }

  /** One fit on its way down. */
  private static final class Descent {
    private LogisticFit fit;
    private LogisticFit trial;
    private double loss = Double.POSITIVE_INFINITY;
    private boolean done;

    Descent(LogisticFit start) {
      fit = start;
      trial = start;
    }

    void step(Quadratic around, int pass) {
      double[] at = trial.weights();
      if (around.loss() >= loss) {
        trial = towards(at, 0.25);
        return;
      }
      fit = trial;
      loss = around.loss();
      double[] target = at.clone();
      done = around.solve(target) < TOLERANCE * loss && pass > 0;
      double move =
          IntStream.range(0, at.length)
              .mapToDouble(i -> Math.abs(target[i] - at[i]))
              .max()
              .orElse(0);
      done |= move < 1e-6;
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
