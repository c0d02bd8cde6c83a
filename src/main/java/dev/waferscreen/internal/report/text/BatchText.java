package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.stats.StandingApart;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/** What a model does on the wafers or other batches of a lot, in words. */
public final class BatchText {
  private BatchText() {}

  /** "wafer", "lot" or "batch". */
  public static String noun(Batching batching) {
    return Stream.of(DieKey.Scope.WAFER, DieKey.Scope.LOT)
        .filter(scope -> Batching.of(scope).equals(batching))
        .map(Names::word)
        .findFirst()
        .orElse("batch");
  }

  public static String count(long batches, Batching batching) {
    return Numbers.of(batches, noun(batching));
  }

  /** What the batches' own cutoffs gain. Empty where there are none, and none was sought. */
  public static String gain(ModelFindings findings) {
    BatchCutoffGain gain = findings.gain();
    if (gain == null || findings.batches().size() < 2) {
      return "";
    }
    String noun = noun(findings.batching());
    TuneSettings settings = findings.model().cutoffs().settings();
    if (findings.batches().stream().noneMatch(Evaluation.Batch::own)) {
      boolean enoughLabels =
          findings.batches().stream()
              .map(Evaluation.Batch::tuned)
              .anyMatch(
                  dies -> Math.min(dies.defective(), dies.good()) >= settings.minBatchLabels());
      String reason =
          enoughLabels
              ? "the tuning dies give no " + noun + " clear cause to leave it"
              : "no " + noun + " has enough labelled dies of both classes";
      return settings.objective().kind() == Objective.Kind.FIXED
          ? ""
          : Numbers.format(
              "Cutoffs per %s gain nothing here. All share the overall cutoff, because %s.",
              noun, reason);
    }
    String advice =
        settings.pooling() == Pooling.NONE ? " Try --pooling auto." : " Try --batch none.";
    return Numbers.format(
        "Cutoffs per %s %s. %s, they catch %s and scrap %s than the overall cutoff: kappa %s"
            + " against %s, a change of %+.3f (95%%: %+.3f to %+.3f).%s",
        noun,
        switch (gain.conclusion()) {
          case HELPS -> "help";
          case NO_CLEAR_GAIN -> "gain nothing that can be told from chance";
          case HARMS -> "do harm";
        },
        switch (gain.basis()) {
          case HOLDOUT -> "On the holdout";
          case FOLDS -> "On dies that did not tune them (five folds)";
          case SCORED -> "On these dies, which flatter them if any tuned them";
        },
        change(gain.sum().caught(), "defective die"),
        change(gain.sum().scrapped(), "good one"),
        Numbers.ratio(gain.sum().own().kappa()),
        Numbers.ratio(gain.sum().overall().kappa()),
        gain.kappaGain(),
        gain.kappaInterval().low(),
        gain.kappaInterval().high(),
        gain.conclusion() == BatchCutoffGain.Conclusion.HARMS ? advice : "");
  }

  private static String change(long dies, String noun) {
    return Numbers.of(Math.abs(dies), (dies < 0 ? "fewer " : "more ") + noun);
  }

  /** Which batches stand apart. It names at most {@code named} for each cause. */
  public static String apart(ModelFindings findings, int named) {
    StringJoiner text = new StringJoiner(" ");
    BiConsumer<String, Set<String>> say =
        (what, keys) -> {
          if (!keys.isEmpty()) {
            String names = Listing.of(keys.stream().map(KeyText::shown).toList()).first(named);
            text.add(what + " on " + count(keys.size(), findings.batching()) + ": " + names + ".");
          }
        };
    say.accept("Far more dies than usual are flagged", findings.apart().manyFlags());
    say.accept("The yield is far lower than usual", findings.apart().lowYield());
    // Without labels, this is all that can be said of the lot's quality.
    if (!findings.hasLabels() && StandingApart.canJudge(findings.batches().size(), 0)) {
      text.setEmptyValue("No " + noun(findings.batching()) + " stands out.");
    }
    return text.toString();
  }

  /** Why one batch stands apart. Empty if it does not. */
  public static String whyApart(BatchesApart apart, String key) {
    if (apart.lowYield().contains(key)) {
      return apart.manyFlags().contains(key) ? "low yield, many flags" : "low yield";
    }
    return apart.manyFlags().contains(key) ? "many flags" : "";
  }

  /** The likely range of a cutoff, such as "80 to 140", or a dash. */
  public static String likely(ConfidenceIntervals.Range range) {
    DoubleFunction<String> end = at -> Numbers.limit(Math.rint(1000 * at) / 1000);
    return Double.isNaN(range.low())
        ? "-"
        : end.apply(range.low()) + " to " + end.apply(range.high());
  }
}
