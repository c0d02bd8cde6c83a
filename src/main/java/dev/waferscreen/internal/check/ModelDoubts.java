package dev.waferscreen.internal.check;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Decides whether the figures of a model must not be trusted as they stand. */
public final class ModelDoubts {
  /** Landis and Koch call the agreement below this kappa slight. */
  private static final double WEAK_KAPPA = 0.2;

  /** Fewer defective dies than these show nothing that chance could not. */
  private static final int FEWEST_DEFECTIVE = 5;

  private ModelDoubts() {}

  /** Judges the figures of the kept model, which comes first, and of the methods beside it. */
  public static void checkFigures(List<MethodResult> results, Warnings warnings) {
    MethodResult kept = results.get(0);
    if (kept.judged().dies() == 0) {
      return;
    }
    checkKappa(kept, warnings);
    checkOwnCutoffs(kept.evaluation(), warnings);
    if (!kept.hasHoldout()) {
      warnings.add(
          Warning.Kind.BEST_CASE,
          "No labelled die was held out, so all figures are best-case. For fair ones, score"
              + " another labelled lot.");
    }
    for (MethodResult other : results.subList(1, results.size())) {
      if (!other.isBaseline()
          && other.judged().defective() > 0
          && other.intervals().includesChance()) {
        warnings.add(
            Warning.Kind.OTHER_METHOD,
            "The %s method, which was not kept, cannot be told from chance on this lot.",
            other.method());
      }
    }
  }

  /** Warns if a filter cuts a wafer or lot within which the tests are scaled. */
  public static void checkScaling(
      DriftScaling drift, Predicate<DieKey.Scope> cut, Warnings warnings) {
    if (!drift.isNone() && cut.test(drift.within())) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "--where or --before leaves out a part of a %s, so its tests are scaled by the remaining"
              + " dies. Fit and score with the same filter, or with none.",
          Names.word(drift.within()));
    }
  }

  private static void checkKappa(MethodResult model, Warnings warnings) {
    Confusion judged = model.judged();
    String dies = model.hasHoldout() ? "holdout" : "tuned";
    if (judged.defective() == 0 || judged.good() == 0) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "The %s dies include no %s one, so they cannot tell this model from chance. Score a lot"
              + " with labels of both classes.",
          dies,
          judged.good() == 0 ? "good" : "defective");
    } else if (model.intervals().includesChance()) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "This result cannot be told from chance: the %s kappa is %.3f, and its 95%% interval"
              + " reaches 0 or below. Do not screen with this model.",
          dies,
          judged.kappa());
    } else if (judged.kappa() < WEAK_KAPPA) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "This result is weak: the %s kappa is %.3f, little better than chance. Weigh its overkill"
              + " against what it catches before you scrap dies by it.",
          dies,
          judged.kappa());
    }
  }

  private static void checkOwnCutoffs(Evaluation evaluation, Warnings warnings) {
    List<String> blind =
        evaluation.batches().stream()
            .filter(batch -> batch.own() && batch.flagged() == 0)
            .filter(batch -> batch.tuned().defective() >= FEWEST_DEFECTIVE)
            .map(batch -> KeyText.shown(batch.key()))
            .toList();
    if (!blind.isEmpty()) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "The own cutoffs of %s flag no die, although several dies there are known to be"
              + " defective. With --batch none, all dies share one cutoff.",
          Listing.of(blind));
    }
  }

  /** Among many tests, a search is bound to find one in which a few defective dies look extreme. */
  public static void checkLabelCount(SubsetCounts counts, Warnings warnings) {
    long defective = counts.of(Label.DEFECTIVE) - counts.of(Subset.NOT_MEASURED, Label.DEFECTIVE);
    if (defective < FEWEST_DEFECTIVE) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "With only %s, the model may well rest on a chance test. 'waferscreen screen' needs no"
              + " labels, and says whether it would have caught them.",
          Numbers.of(defective, "defective die"));
    }
  }

  /**
   * After a drift, a model flags far more of a new lot than of the dies that tuned it. The limit is
   * 20% + 3 * the share in tuning, for a lot of at least 50 measured dies.
   */
  public static void checkFlaggedShare(
      FittedModel model, Evaluation evaluation, Warnings warnings) {
    Confusion tuned = model.cutoffs().outcome();
    double usual = (double) (tuned.tp() + tuned.fp()) / tuned.dies();
    SubsetCounts counts = evaluation.scores().counts();
    long measured = counts.all() - counts.of(Subset.NOT_MEASURED);
    double share = (double) evaluation.flagged() / measured;
    if (measured >= 50 && share > 0.2 + 3 * usual) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "The model flags %s of this lot, against %s of the dies that tuned it. A test may have"
              + " drifted or changed: see the histograms, or --explain, before you scrap these"
              + " dies.",
          Numbers.percent(share),
          Numbers.percent(usual));
    }
  }

  /**
   * A scored lot is no holdout if it shares files with the training lot, or a wafer or other batch
   * with the dies that tuned the model.
   */
  public static void checkUnseen(
      FittedModel saved, boolean sharesFiles, Evaluation scored, Warnings warnings) {
    Set<String> tunedOn =
        saved.cutoffs().batches().stream()
            .map(Cutoffs.Batch::key)
            .filter(saved.cutoffs().settings().batching()::namesOneBatch)
            .collect(Collectors.toSet());
    if (scored.holdout().dies() > 0
        && (sharesFiles
            || scored.batches().stream().anyMatch(batch -> tunedOn.contains(batch.key())))) {
      warnings.add(
          Warning.Kind.BEST_CASE,
          "The model was fitted or tuned on some of these dies, so the figures are best-case and no"
              + " true holdout. For fair ones, score a lot that it has not seen.");
    }
  }

  /** A model's own cutoffs hold only for a lot that is divided as the tuning dies were. */
  public static void checkBatching(FittedModel saved, Batching batching, Warnings warnings) {
    Batching tuned = saved.cutoffs().settings().batching();
    if (!batching.equals(tuned) && !saved.cutoffs().own(null).isEmpty()) {
      warnings.add(
          Warning.Kind.CUTOFFS,
          "The model has cutoffs by %s, but this lot is not divided so. Every die gets the overall"
              + " cutoff.",
          tuned);
    }
  }

  /** Takes the model's tests for which no die of the lot has a value. */
  public static void checkEmptyTests(FittedModel model, List<String> empty, Warnings warnings) {
    List<String> needed =
        empty.stream().filter(Predicate.not(model.optionalTests()::contains)).toList();
    if (!needed.isEmpty()) {
      warnings.add(
          Warning.Kind.ABSENT_TEST,
          "No die has a value for these tests, so their Cics can flag nothing: %s. 'waferscreen"
              + " inspect' shows what was read.",
          Listing.of(needed));
    }
  }
}
