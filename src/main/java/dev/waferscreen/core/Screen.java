package dev.waferscreen.core;

import dev.waferscreen.core.cutoff.Calibration;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.core.cutoff.ScoreTable;
import dev.waferscreen.core.cutoff.TunedOn;
import dev.waferscreen.core.paper.Ranking;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A fitted model: Cics, an indicator and cutoffs.
 *
 * @param calibration from score to probability; the paper's method has none
 */
public record Screen(
    Learned learned,
    Cutoffs cutoffs,
    @Nullable Calibration calibration,
    Inputs inputs,
    Map<String, String> provenance)
    implements Serializable {
  /**
   * What retuning leaves alone.
   *
   * @param warnings what learning noticed in the dies
   */
  public record Learned(Method method, Scorer scorer, Ranking ranking, List<String> warnings)
      implements Serializable {}

  /**
   * What a model reads.
   *
   * @param tests every test that was offered, in order
   * @param specs of the tests that have any, before scaling
   */
  public record Inputs(List<String> tests, Map<String, Spec> specs, Drift drift)
      implements Serializable {
    /** A test as the Cics see it. */
    public Spec spec(String test) {
      return drift.isNone() ? specs.getOrDefault(test, Spec.NONE) : Spec.SIGMAS;
    }
  }

  public static Screen of(Learned learned, Cutoffs cutoffs, Inputs inputs) {
    Calibration calibration =
        learned.method() == Method.WEIGHTED ? Calibration.of(cutoffs.scores()) : null;
    return new Screen(learned, cutoffs, calibration, inputs, Map.of());
  }

  public Method method() {
    return learned.method();
  }

  public Scorer scorer() {
    return learned.scorer();
  }

  public Screen with(Cutoffs retuned) {
    return of(learned, retuned, inputs).noting(provenance);
  }

  /** This model with further entries in its provenance. */
  public Screen noting(Map<String, String> notes) {
    Map<String, String> all = new TreeMap<>(provenance);
    all.putAll(notes);
    return new Screen(learned, cutoffs, calibration, inputs, all);
  }

  /** What a user must know before trusting this model. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(learned.warnings());
    if (cutoffs.tunedOn() == TunedOn.TRAINING) {
      warnings.add(
          "One class has no labelled die left to tune on, so the cutoff was tuned on the training"
              + " dies too. The tuned figures say little about new dies.");
    }
    ScoreTable scores = cutoffs.scores();
    if (scores.defectiveMean() < scores.goodMean()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "Defective dies score lower than good ones on average (Av1 %.3f < Av0 %.3f): the Cics"
                  + " do not mark this defect.",
              scores.defectiveMean(),
              scores.goodMean()));
    }
    if (cutoffs.overall() == ScoreTable.FLAG_NOTHING) {
      warnings.add(
          "No cutoff does better than flagging nothing, so the overall cutoff flags nothing.");
    }
    return warnings;
  }
}
