package dev.waferscreen.ml.fit;

import dev.waferscreen.core.Part;
import dev.waferscreen.core.Scorer;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.core.cutoff.ScoreTable;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.cutoff.TunedOn;
import dev.waferscreen.ml.split.Split;
import java.util.List;

/** Chooses the overall cutoff and that of every batch, from one aggregation. */
public final class Tuning {
  private Tuning() {}

  /** New cutoffs for a model's Cics, from the tune dies of another split. */
  public static Fitted retune(Screen screen, Split raw, TuneSettings settings) {
    raw.requireBothClasses(Part.TUNE, "retune");
    Split split = raw.reading(Scoring.tests(raw.dies(), screen));
    Tally tally = Tally.of(split.dies(), screen.scorer());
    return new Fitted(
        screen.with(tune(split, screen.scorer(), tally, TunedOn.TUNE, settings)), split, tally);
  }

  /** The tune dies where they hold both classes, else the training dies as well. */
  static TunedOn withoutFolds(Split split) {
    return split.counts().hasBothClasses(Part.TUNE) ? TunedOn.TUNE : TunedOn.TRAINING;
  }

  static Cutoffs tune(
      Split split, Scorer scorer, Tally tally, TunedOn tunedOn, TuneSettings settings) {
    boolean whole = scorer.givesWholeScores();
    Tally.Summary<Cutoffs.Batch> summary =
        tally.summarize(
            (key, scores) -> {
              ScoreTable batch = scores.of(tunedOn.parts());
              boolean own = !settings.batching().isNone() && settings.tunesAlone(batch);
              return new Cutoffs.Batch(key, own ? cutoff(batch, settings, whole) : Double.NaN, own);
            });
    ScoreTable scores = summary.overall.of(tunedOn.parts());
    double overall = cutoff(scores, settings, whole);
    List<Cutoffs.Batch> batches =
        summary.batches().stream()
            .filter(batch -> !settings.batching().isNone())
            .map(batch -> batch.own() ? batch : new Cutoffs.Batch(batch.key(), overall, false))
            .toList();
    boolean boundToTable =
        batches.stream().anyMatch(b -> b.own() && !settings.batching().namesOneBatch(b.key()));
    String fingerprint = boundToTable ? Scoring.fingerprint(split.dies(), scorer) : null;
    return new Cutoffs(settings, tunedOn, overall, scores, batches, fingerprint);
  }

  private static double cutoff(ScoreTable scores, TuneSettings settings, boolean whole) {
    return whole ? settings.objective().wholeCutoff(scores) : settings.objective().cutoff(scores);
  }
}
