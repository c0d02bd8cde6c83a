package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.TunedOn;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A model's cutoffs: the overall one, and those of the batches that it was tuned on.
 *
 * @param scores the scores of the tuning dies
 * @param evidence the same, and after a retuning with few labels the model's earlier scores too
 * @param batches every batch that was tuned, in order
 * @param fingerprint identifies the table that was tuned on, if some batch's key means nothing in
 *     any other
 */
public record Cutoffs(
    TuneSettings settings,
    TunedOn tunedOn,
    double overall,
    ScoreTable scores,
    ScoreTable evidence,
    List<Batch> batches,
    @Nullable String fingerprint)
    implements Serializable {

  /**
   * A batch's cutoff, which is the overall one unless it is its {@code own}, and the range in which
   * its best cutoff probably lies.
   */
  public record Batch(String key, double cutoff, boolean own, ConfidenceIntervals.Range likely)
      implements Serializable {}

  /** The batches' own cutoffs that hold for a table with the given fingerprint, by key. */
  public Map<String, Double> own(@Nullable String tableFingerprint) {
    boolean sameTable = fingerprint != null && fingerprint.equals(tableFingerprint);
    return batches.stream()
        .filter(
            batch -> batch.own() && (sameTable || settings.batching().namesOneBatch(batch.key())))
        .collect(Collectors.toMap(Batch::key, Batch::cutoff));
  }

  /** What the overall cutoff does to the scores that chose it. */
  public Confusion outcome() {
    return scores.at(overall);
  }

  public Cutoffs withoutBatches() {
    return new Cutoffs(settings, tunedOn, overall, scores, evidence, List.of(), null);
  }

  /** These cutoffs with the fingerprint of the table that they were tuned on. */
  public Cutoffs boundTo(String table) {
    return new Cutoffs(settings, tunedOn, overall, scores, evidence, batches, table);
  }

  /** Whether the overall cutoff still rests partly on the scores of an earlier tuning. */
  public boolean leansOnEarlier() {
    return !evidence.counts().equals(scores.counts());
  }

  /**
   * Whether this model does better at its overall cutoff than another. Only the tuning dies count,
   * so the holdout stays unbiased. The two may have tuned on different mixes of the classes, so
   * both outcomes are rescaled to the other's mix. A model that was tuned in sample always loses to
   * one that was not.
   */
  public boolean beats(Cutoffs other) {
    boolean inSample = tunedOn == TunedOn.TRAINING;
    if (inSample != (other.tunedOn == TunedOn.TRAINING)) {
      return !inSample;
    }
    Objective objective = other.settings.objective();
    return objective.gain(outcomeInMixOf(other)) > objective.gain(other.outcomeInMixOf(other));
  }

  /** Counts in hundredths of a die. Overkill is rounded down, so that a budget stays met. */
  private Confusion outcomeInMixOf(Cutoffs other) {
    long defective = 100 * other.scores.defective();
    long good = 100 * other.scores.good();
    long tp = Math.round(outcome().tpRate() * defective);
    long fp = (long) (outcome().yieldLoss() * good);
    return new Confusion(tp, fp, good - fp, defective - tp);
  }
}
