package dev.waferscreen.internal.metrics;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The outcome of a model's cutoffs batch by batch, with the scores of the whole table. */
public record Evaluation(SubsetScores scores, List<Batch> batches) {
  /**
   * One batch at the cutoff that scoring gives it.
   *
   * @param own whether that cutoff is the batch's own, and not the overall one
   * @param tunedAtOverall what the overall cutoff would do to its tuning dies
   */
  public record Batch(
      String key,
      long dies,
      long notMeasured,
      long defective,
      long good,
      long flagged,
      double cutoff,
      boolean own,
      Confusion tuned,
      Confusion tunedAtOverall,
      Confusion holdout,
      Confusion holdoutAtOverall)
      implements Serializable {
    public static Batch of(
        String key, SubsetScores scores, @Nullable Double own, double overall, TunedOn tunedOn) {
      double cutoff = own == null ? overall : own;
      SubsetCounts counts = scores.counts();
      ScoreTable tune = scores.of(tunedOn.subsets());
      ScoreTable holdout = scores.of(Set.of(Subset.HOLDOUT));
      return new Batch(
          key,
          counts.all(),
          counts.of(Subset.NOT_MEASURED),
          counts.of(Label.DEFECTIVE),
          counts.of(Label.GOOD),
          scores.flagged(cutoff),
          cutoff,
          own != null,
          tune.at(cutoff),
          tune.at(overall),
          holdout.at(cutoff),
          holdout.at(overall));
    }

    /**
     * The batch's yield by its labels. It is NaN if most dies have no label, since someone may have
     * picked those that do.
     */
    public double goodShare() {
      return 2 * (good + defective) < dies - notMeasured
          ? Double.NaN
          : (double) good / (good + defective);
    }

    public double flaggedShare() {
      return (double) flagged / (dies - notMeasured);
    }
  }

  public Confusion tuned() {
    return sum(Batch::tuned);
  }

  public Confusion tunedAtOverall() {
    return sum(Batch::tunedAtOverall);
  }

  public Confusion holdout() {
    return sum(Batch::holdout);
  }

  public long flagged() {
    return batches.stream().mapToLong(Batch::flagged).sum();
  }

  /** The intervals of the holdout's figures, or without a holdout those of the tuning dies. */
  public ConfidenceIntervals judgedIntervals() {
    Function<Batch, Confusion> judged = holdout().dies() > 0 ? Batch::holdout : Batch::tuned;
    return ConfidenceIntervals.of(
        sum(judged), batches.stream().map(judged).filter(batch -> batch.dies() > 0).toList());
  }

  private Confusion sum(Function<Batch, Confusion> figures) {
    return batches.stream().map(figures).reduce(Confusion.EMPTY, Confusion::plus);
  }
}
