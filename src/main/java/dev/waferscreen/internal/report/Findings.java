package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.ConfidenceIntervals;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.ScoreTable;
import dev.waferscreen.internal.cutoff.TunedOn;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a command found.
 *
 * @param contenders the model first, then any other method and the baseline
 * @param gain null without batches, or without dies to judge their cutoffs on
 * @param fewer models on fewer tests, of the {@code rank} command
 */
public record Findings(
    Run run,
    FittedModel model,
    Batching batching,
    List<Contender> contenders,
    @Nullable BatchGain gain,
    @Nullable ShortlistResult fewer) {
  public static final String PAT = "pat";

  /** The yield losses at which methods are compared, besides their own. */
  private static final List<Double> USUAL_LOSSES = List.of(0.001, 0.01, 0.05);

  /**
   * A method and what it does to the lot.
   *
   * @param scorer null for the baseline
   * @param cutoffs null unless they were tuned on this lot
   */
  public record Contender(
      String name,
      @Nullable Scorer scorer,
      @Nullable Cutoffs cutoffs,
      Evaluation evaluation,
      ConfidenceIntervals intervals) {
    public Contender(
        String name, @Nullable Scorer scorer, @Nullable Cutoffs cutoffs, Evaluation evaluation) {
      this(name, scorer, cutoffs, evaluation, evaluation.judgedIntervals());
    }

    public TunedOn tunedOn() {
      return cutoffs == null ? TunedOn.TUNE : cutoffs.tunedOn();
    }

    boolean hasHoldout() {
      return evaluation.holdout().dies() > 0;
    }

    /** The holdout, or where there is none the tuning dies. */
    public Confusion judged() {
      return hasHoldout() ? evaluation.holdout() : evaluation.tuned();
    }

    public Set<Subset> judgedParts() {
      return hasHoldout() ? Set.of(Subset.HOLDOUT) : tunedOn().parts();
    }

    int tests() {
      return scorer == null ? 0 : scorer.tests().size();
    }

    /** The kappa by which a method and a number of tests are chosen. */
    double tuneKappa() {
      return cutoffs == null ? Double.NaN : cutoffs.outcome().kappa();
    }
  }

  /** Of the {@code steps}, that with {@code chosen} tests is the smallest within the tolerance. */
  public record ShortlistResult(List<Contender> steps, int chosen, double tolerance) {
    List<String> tests() {
      return steps.stream()
          .filter(step -> step.tests() == chosen)
          .map(step -> Objects.requireNonNull(step.scorer).tests())
          .findFirst()
          .orElseThrow();
    }
  }

  Contender chosen() {
    return contenders.get(0);
  }

  Evaluation evaluation() {
    return chosen().evaluation;
  }

  /** Where the best cutoff of a batch probably lies, for those that were tuned on. */
  Function<Evaluation.Batch, ConfidenceIntervals.Range> likelyCutoffs() {
    Map<String, Cutoffs.Batch> tuned = new HashMap<>();
    model.cutoffs().batches().forEach(batch -> tuned.put(batch.key(), batch));
    return batch -> {
      Cutoffs.Batch known = tuned.get(batch.key());
      boolean same = chosen().cutoffs != null || batch.own() || batching.namesOneBatch(batch.key());
      return known != null && same ? known.likely() : ConfidenceIntervals.Range.UNKNOWN;
    };
  }

  /** The batches that stand apart from their lot, by key, each with the reason. */
  Map<String, String> standingOut() {
    return BatchFigures.standingOut(batching, evaluation());
  }

  SubsetCounts counts() {
    return evaluation().scores().counts();
  }

  boolean hasLabels() {
    return chosen().judged().dies() > 0;
  }

  /**
   * The scores behind {@code cutoffs.csv}: those that tuned the model, unless it was only applied
   * to a labelled lot.
   */
  ScoreTable swept() {
    return chosen().cutoffs == null && hasLabels()
        ? judgedScores(chosen())
        : model.cutoffs().scores();
  }

  /**
   * Without a holdout, a model's scores are those that tuned it, so that none is of a die that it
   * fitted.
   */
  ScoreTable judgedScores(Contender contender) {
    return !chosen().hasHoldout() && contender.cutoffs != null
        ? contender.cutoffs.scores()
        : contender.evaluation.scores().of(chosen().judgedParts());
  }

  List<Double> equalLosses() {
    if (chosen().judged().defective() == 0 || chosen().judged().good() == 0) {
      return List.of();
    }
    Stream<Double> own =
        contenders.stream()
            .filter(contender -> contender.equals(chosen()) || contender.name.equals(PAT))
            .map(contender -> contender.judged().yieldLoss());
    return Stream.concat(own, USUAL_LOSSES.stream())
        .filter(loss -> loss < 1)
        .collect(Collectors.toMap(Numbers::percent, loss -> loss, (first, alike) -> first))
        .values()
        .stream()
        .sorted()
        .toList();
  }
}
