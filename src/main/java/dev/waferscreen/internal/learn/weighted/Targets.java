package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Subsample;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The probabilities that a refit aims at, and the dies that it looks at.
 *
 * @param teachers by fold, the fixed fits that draw the dies, so that all passes see the same ones
 * @param distilled whether a target is 0.3 * label + 0.7 * the teacher's probability (knowledge
 *     distillation), or just the label
 */
record Targets(Map<Integer, LogisticFit> teachers, boolean distilled, Subsample draw)
    implements Serializable {
  private static final double TEACHER_SHARE = 0.7;

  /** Indexes of a block's dies, how many dies each stands for, and its target. */
  record OfBlock(int[] dies, int[] times, double[] probabilities) {}

  Targets(List<LogisticFit> teachers, boolean distilled, Subsample draw) {
    this(
        teachers.stream().collect(Collectors.toMap(LogisticFit::leftOut, fit -> fit)),
        distilled,
        draw);
  }

  /** The targets of the dies that a fit learns from. */
  OfBlock of(BinnedBlock block, LogisticFit fit) {
    LogisticFit teacher = Objects.requireNonNull(teachers.get(fit.leftOut()));
    Subsample.Drawn drawn = draw.of(block, teacher);
    double[] weights = distilled ? block.weights(teacher) : new double[0];
    double[] probabilities = new double[drawn.dies().length];
    for (int i = 0; i < probabilities.length; i++) {
      int die = drawn.dies()[i];
      probabilities[i] = block.labels[die];
      if (distilled) {
        probabilities[i] +=
            TEACHER_SHARE
                * (Calibration.logistic(teacher.intercept() + weights[die]) - probabilities[i]);
      }
    }
    return new OfBlock(drawn.dies(), drawn.times(), probabilities);
  }
}
