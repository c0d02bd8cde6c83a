package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.ConfidenceIntervals.Range;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** What the batches' own cutoffs gain over the overall one, on dies that did not tune them. */
public record BatchCutoffGain(Basis basis, Objective objective, Map<String, Outcomes> batches) {
  /** The dies on which the gain was measured. */
  public enum Basis {
    /** Held-out dies of the batches that have a cutoff of their own. */
    HOLDOUT,
    /** The tuning dies, each at the cutoffs that were tuned without its fold. */
    FOLDS,
    /** The labelled dies that a saved model scores. */
    SCORED
  }

  /** Whether the gain is more than two standard errors from 0. */
  public enum Conclusion {
    HELPS,
    NO_CLEAR_GAIN,
    HARMS
  }

  /**
   * The same dies, once at their batch's cutoff and once at the overall one. The two counts are of
   * the dies on which those cutoffs disagree.
   */
  public record Outcomes(Confusion own, Confusion overall, long defective, long good)
      implements Serializable {
    public static final Outcomes EMPTY = of(Confusion.EMPTY, Confusion.EMPTY);

    /** For dies that all meet the same two cutoffs. */
    public static Outcomes of(Confusion own, Confusion overall) {
      return new Outcomes(
          own, overall, Math.abs(own.tp() - overall.tp()), Math.abs(own.fp() - overall.fp()));
    }

    Outcomes plus(Outcomes other) {
      return new Outcomes(
          own.plus(other.own),
          overall.plus(other.overall),
          defective + other.defective,
          good + other.good);
    }

    /** How many more defective dies are caught. */
    public long caught() {
      return own.tp() - overall.tp();
    }

    /** How many more good dies are scrapped. */
    public long scrapped() {
      return own.fp() - overall.fp();
    }
  }

  /** Empty unless held-out dies of both classes lie in batches with a cutoff of their own. */
  public static Optional<BatchCutoffGain> ofHoldout(
      Basis basis, Objective objective, Evaluation all) {
    Map<String, Outcomes> batches = new LinkedHashMap<>();
    Confusion onOwn = Confusion.EMPTY;
    for (Evaluation.Batch batch : all.batches()) {
      batches.put(batch.key(), Outcomes.of(batch.holdout(), batch.holdoutAtOverall()));
      onOwn = batch.own() ? onOwn.plus(batch.holdout()) : onOwn;
    }
    return Math.min(onOwn.defective(), onOwn.good()) == 0
        ? Optional.empty()
        : Optional.of(new BatchCutoffGain(basis, objective, batches));
  }

  public Outcomes of(String key) {
    return batches.getOrDefault(key, Outcomes.EMPTY);
  }

  public Outcomes sum() {
    return batches.values().stream().reduce(Outcomes.EMPTY, Outcomes::plus);
  }

  public double kappaGain() {
    return sum().own.kappa() - sum().overall.kappa();
  }

  public Range kappaInterval() {
    return interval(Confusion::kappa);
  }

  /** By cost or accuracy where that is the objective, and otherwise by kappa. */
  public Conclusion conclusion() {
    Range gain = objective.isBudget() ? kappaInterval() : interval(objective::gain);
    return gain.low() > 0
        ? Conclusion.HELPS
        : gain.high() < 0 ? Conclusion.HARMS : Conclusion.NO_CLEAR_GAIN;
  }

  /**
   * The gain in a figure, plus and minus two standard errors. As in McNemar's test, only the dies
   * on which the cutoffs disagree add noise. It holds for these batches, and not for others like
   * them.
   */
  private Range interval(ToDoubleFunction<Confusion> figure) {
    Outcomes sum = sum();
    double base = figure.applyAsDouble(sum.overall);
    double ofCatch = figure.applyAsDouble(sum.overall.flagging(1, 0)) - base;
    double ofScrap = figure.applyAsDouble(sum.overall.flagging(0, 1)) - base;
    double margin = 2 * Math.sqrt(ofCatch * ofCatch * sum.defective + ofScrap * ofScrap * sum.good);
    double gain = figure.applyAsDouble(sum.own) - base;
    return new Range(gain - margin, gain + margin);
  }
}
