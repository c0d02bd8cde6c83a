package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a model's cutoffs do to a table, batch by batch. */
public record Evaluation(SubsetScores scores, List<Batch> batches) {
  /**
   * One batch at the cutoff that scoring gives it.
   *
   * @param tunedAtOverall what the overall cutoff would do to its tune dies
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
      ScoreTable tune = scores.of(tunedOn.parts());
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
     * Its yield by the labels. Unknown if most dies have none, as someone may have picked those.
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

  /** Of the holdout, or where there is none of the tuning dies. */
  public ConfidenceIntervals judgedIntervals() {
    Function<Batch, Confusion> judged = holdout().dies() > 0 ? Batch::holdout : Batch::tuned;
    return ConfidenceIntervals.of(
        sum(judged), batches.stream().map(judged).filter(batch -> batch.dies() > 0).toList());
  }

  private Confusion sum(Function<Batch, Confusion> figures) {
    return batches.stream().map(figures).reduce(Confusion.EMPTY, Confusion::plus);
  }
}
