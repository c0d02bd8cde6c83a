package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.ConfidenceIntervals;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.stats.StandingApart;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the wafers or other batches show, in words. */
final class BatchText {
  private BatchText() {}

  /** What their cutoffs gain. Empty where there are none to judge, and none was sought. */
  static String gain(Findings findings) {
    BatchGain gain = findings.gain();
    String word = SummaryText.batchWord(findings.batching());
    TuneSettings settings = findings.model().cutoffs().settings();
    if (gain == null || findings.evaluation().batches().size() < 2) {
      return "";
    }
    if (findings.evaluation().batches().stream().noneMatch(Evaluation.Batch::own)) {
      boolean possible =
          findings.evaluation().batches().stream()
              .anyMatch(
                  one ->
                      Math.min(one.tuned().defective(), one.tuned().good())
                          >= settings.minBatchLabels());
      return settings.objective().kind() == Objective.Kind.FIXED
          ? ""
          : Numbers.format(
              "Cutoffs per %s gain nothing here. All share the overall cutoff, because %s.",
              word,
              possible
                  ? "the tuning dies give no " + word + " clear cause to leave it"
                  : "no " + word + " has enough labelled dies of both classes");
    }
    String verdict =
        switch (gain.verdict()) {
          case HELPS -> "help";
          case NO_CLEAR_GAIN -> "gain nothing that can be told from chance";
          case HARMS -> "do harm";
        };
    String dies =
        switch (gain.basis()) {
          case HOLDOUT -> "On the holdout";
          case FOLDS -> "On dies that did not tune them (five folds)";
          case SCORED -> "On these dies, which flatter them if any tuned them";
        };
    BatchGain.Outcomes sum = gain.sum();
    String advice =
        settings.pooling() == Pooling.NONE ? " Try --pooling auto." : " Try --batch none.";
    return Numbers.format(
        "Cutoffs per %s %s. %s, they catch %s and scrap %s than the overall cutoff: kappa %s"
            + " against %s, a change of %+.3f (95%%: %+.3f to %+.3f).%s",
        word,
        verdict,
        dies,
        change(sum.caught(), "defective die"),
        change(sum.scrapped(), "good one"),
        Numbers.ratio(sum.own().kappa()),
        Numbers.ratio(sum.overall().kappa()),
        gain.kappaGain(),
        gain.kappaInterval().low(),
        gain.kappaInterval().high(),
        gain.verdict() == BatchGain.Verdict.HARMS ? advice : "");
  }

  private static String change(long dies, String noun) {
    return Numbers.of(Math.abs(dies), (dies < 0 ? "fewer " : "more ") + noun);
  }

  static String standingOut(Findings findings) {
    if (!StandingApart.canJudge(findings.evaluation().batches().size(), 0)) {
      return "";
    }
    Map<String, String> apart = findings.standingOut();
    List<String> flagged = having(apart, BatchFigures.MANY_FLAGS);
    List<String> poor = having(apart, BatchFigures.LOW_YIELD);
    List<String> sentences = new ArrayList<>();
    if (!flagged.isEmpty()) {
      sentences.add("Far more dies than usual are flagged on " + listed(findings, flagged));
    }
    if (!poor.isEmpty()) {
      sentences.add("The yield is far lower than usual on " + listed(findings, poor));
    }
    return apart.isEmpty() && !findings.hasLabels()
        ? "No " + SummaryText.batchWord(findings.batching()) + " stands out."
        : String.join(" ", sentences);
  }

  private static List<String> having(Map<String, String> reasons, String reason) {
    return reasons.entrySet().stream()
        .filter(one -> one.getValue().contains(reason))
        .map(one -> KeyText.shown(one.getKey()))
        .toList();
  }

  private static String listed(Findings findings, List<String> names) {
    return SummaryText.batches(findings, names.size()) + ": " + Names.list(names) + ".";
  }

  /** Such as "80 to 140", or a dash. */
  static String likely(ConfidenceIntervals.Range range) {
    return Double.isNaN(range.low())
        ? "-"
        : Stream.of(range.low(), range.high())
            .map(end -> Numbers.limit(Math.rint(1000 * end) / 1000))
            .collect(Collectors.joining(" to "));
  }
}
