package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Numbers;

/** A model's result in the words of a yield engineer. */
public final class ModelText {
  private ModelText() {}

  /** What the model catches and scraps, in one or two sentences. */
  public static String verdict(ModelFindings findings) {
    Confusion judged = findings.kept().judged();
    if (!findings.hasLabels()) {
      long measured = findings.counts().all() - findings.counts().of(Subset.NOT_MEASURED);
      long flagged = findings.evaluation().flagged();
      return Numbers.format(
          "Flagged %,d of %s (%s). The lot has no labels, so escapes and overkill are unknown.",
          flagged,
          Numbers.of(measured, "measured die"),
          Numbers.percent((double) flagged / measured));
    }
    String dies =
        findings.kept().hasHoldout() ? "On the holdout" : "Best-case, on the dies that tuned it";
    if (judged.defective() == 0) {
      return Numbers.format(
          "%s, the model scraps %,d of %s. None there is defective, so what it catches is unknown.",
          dies, judged.fp(), Numbers.of(judged.good(), "good die"));
    }
    String defective = Numbers.of(judged.defective(), "defective die");
    if (judged.good() == 0) {
      return Numbers.format(
          "%s, the model catches %,d of %s. None there is good, so what it scraps is unknown.",
          dies, judged.tp(), defective);
    }
    return Numbers.format(
        "%s, the model catches %,d of %s and scraps %,d of %s.",
        dies, judged.tp(), defective, judged.fp(), Numbers.of(judged.good(), "good one"));
  }

  /** The figures of the tuning dies, to set beside those of a holdout. Empty without either. */
  public static String bestCase(ModelFindings findings) {
    Confusion tuned = findings.evaluation().tuned();
    return !findings.kept().hasHoldout() || tuned.dies() == 0
        ? ""
        : Numbers.format(
            "Best-case, on the dies that tuned it: %,d caught, %s, %,d overkill, kappa %s.",
            tuned.tp(), Numbers.of(tuned.fn(), "escape"), tuned.fp(), Numbers.ratio(tuned.kappa()));
  }

  /** The size of the lot, and of the model. */
  public static String sizes(ModelFindings findings) {
    long empty = findings.counts().of(Subset.NOT_MEASURED);
    LabelMatches labels = findings.run().input().matches();
    return Numbers.format(
        "%s%s, %s%s.%s %s",
        Numbers.of(findings.counts().all(), "die"),
        empty == 0 ? "" : " (" + Numbers.count(empty) + " not measured)",
        Numbers.of(findings.model().inputs().tests().size(), "test"),
        findings.batching().isNone()
            ? ""
            : ", " + BatchText.count(findings.batches().size(), findings.batching()),
        labels == null
            ? ""
            : Numbers.format(
                " Labels: %,d matched, %,d unmatched, %,d conflicting.",
                labels.matched(), labels.unmatched(), labels.conflicting()),
        CicText.headline(
            findings.model(), findings.batches().stream().filter(Evaluation.Batch::own).count()));
  }

  /** It names at most {@code named} of the tests. */
  public static String shortlist(ModelFindings.ShortlistResult shortlist, int named) {
    return Numbers.format(
        "The smallest set within %s kappa of the full model, on the tune dies, has %s: %s.",
        Numbers.limit(shortlist.tolerance()),
        Numbers.of(shortlist.chosen().size(), "test"),
        Listing.of(shortlist.chosen()).first(named));
  }
}
