package dev.waferscreen.internal.check;

import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorer;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one method does on a lot: a model, or the baseline of part average testing (PAT).
 *
 * @param scorer null for the baseline
 * @param cutoffs null unless they were tuned on this lot
 * @param intervals the 95% intervals of the {@link #judged} figures
 */
public record MethodResult(
    String method,
    @Nullable Scorer scorer,
    @Nullable Cutoffs cutoffs,
    Evaluation evaluation,
    ConfidenceIntervals intervals) {

  /** The result of a model whose cutoffs were tuned on this lot. */
  public static MethodResult tuned(FittedModel model, Evaluation evaluation) {
    return new MethodResult(
        model.method(), model.scorer(), model.cutoffs(), evaluation, evaluation.judgedIntervals());
  }

  /** The result of a saved model that was only applied to this lot. */
  public static MethodResult applied(FittedModel model, Evaluation evaluation) {
    return new MethodResult(
        model.method(), model.scorer(), null, evaluation, evaluation.judgedIntervals());
  }

  public static MethodResult baseline(Evaluation evaluation) {
    return new MethodResult("pat", null, null, evaluation, evaluation.judgedIntervals());
  }

  public boolean isBaseline() {
    return scorer == null;
  }

  public boolean isTunedHere() {
    return cutoffs != null;
  }

  public TunedOn tunedOn() {
    return cutoffs == null ? TunedOn.TUNE : cutoffs.tunedOn();
  }

  public boolean hasHoldout() {
    return evaluation.holdout().dies() > 0;
  }

  /** The figures of the holdout. Without one they are of the tuning dies, and so best-case. */
  public Confusion judged() {
    return hasHoldout() ? evaluation.holdout() : evaluation.tuned();
  }

  public Set<Subset> judgedSubsets() {
    return hasHoldout() ? Set.of(Subset.HOLDOUT) : tunedOn().subsets();
  }

  /** The tests that the model reads. */
  public List<String> tests() {
    return scorer == null ? List.of() : scorer.tests();
  }

  /** The kappa by which a method and its tests are chosen, without a look at the holdout. */
  public double tuneKappa() {
    return cutoffs == null ? Double.NaN : cutoffs.outcome().kappa();
  }
}
