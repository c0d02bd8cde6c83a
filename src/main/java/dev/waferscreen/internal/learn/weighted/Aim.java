package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.RowDraw;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * What fits aim at, and on which dies.
 *
 * @param guides by fold, the fits by which dies are drawn, so that all passes of a refit see the
 *     same
 * @param taught whether their probabilities soften the labels
 */
record Aim(Map<Integer, LogisticFit> guides, boolean taught, RowDraw draw) implements Serializable {
  /** The share of a taught target that is the guide's probability. The rest is the label. */
  private static final double TAUGHT = 0.7;

  /** Dies of a block, for how many each counts, and the probability that a fit should give it. */
  record Targets(int[] dies, int[] times, double[] targets) {}

  Aim(List<LogisticFit> guides, boolean taught, RowDraw draw) {
    this(guides.stream().collect(Collectors.toMap(LogisticFit::leftOut, fit -> fit)), taught, draw);
  }

  /** Those that a fit learns from. */
  Targets of(BinnedBlock block, LogisticFit fit) {
    LogisticFit guide = Objects.requireNonNull(guides.get(fit.leftOut()));
    RowDraw.Drawn drawn = draw.of(block, guide);
    double[] weights = taught ? block.weights(guide) : new double[0];
    double[] targets = new double[drawn.dies().length];
    for (int i = 0; i < targets.length; i++) {
      int die = drawn.dies()[i];
      targets[i] = block.labels[die];
      if (taught) {
        targets[i] +=
            TAUGHT * (Calibration.logistic(guide.intercept() + weights[die]) - targets[i]);
      }
    }
    return new Targets(drawn.dies(), drawn.times(), targets);
  }
}
