package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.ConfidenceIntervals;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/** The result in the words of a yield engineer. */
public final class SummaryText {
  /** Below this, agreement is called slight (Landis and Koch). */
  private static final double WEAK = 0.2;

  private static final int SEVERAL = 5;

  private SummaryText() {}

  /**
   * A figure with its name in {@code summary.json}, what it means, and its 95% interval if it has
   * one.
   */
  record Figure(String key, String name, String value, String meaning, String interval) {
    /** This figure, or the reason why it cannot be known if there is one. */
    Figure unless(String unknown) {
      return unknown.isEmpty() ? this : new Figure(key, name, "unknown", unknown, "");
    }
  }

  static String sentence(Findings findings) {
    Confusion judged = findings.chosen().judged();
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
        findings.chosen().hasHoldout() ? "On the holdout" : "Best-case, on the dies that tuned it";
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

  /** Says why the figures must not be trusted as they stand. The kept model comes first. */
  public static void doubts(List<Findings.Contender> contenders, Warnings warnings) {
    Findings.Contender model = contenders.get(0);
    Confusion judged = model.judged();
    if (judged.dies() == 0) {
      return;
    }
    String dies = model.hasHoldout() ? "holdout" : "tuned";
    String kappa = Numbers.ratio(judged.kappa());
    Warning.Kind weak = Warning.Kind.WEAK_MODEL;
    if (judged.defective() == 0 || judged.good() == 0) {
      warnings.add(
          weak,
          "The %s dies include no %s one, so they cannot tell this model from chance.",
          dies,
          judged.good() == 0 ? "good" : "defective");
    } else if (model.intervals().includesChance()) {
      warnings.add(
          weak,
          "This result cannot be told from chance: the %s kappa is %s, and its 95%% interval"
              + " reaches 0 or below. Do not screen with this model.",
          dies,
          kappa);
    } else if (judged.kappa() < WEAK) {
      warnings.add(
          weak, "This result is weak: the %s kappa is %s, little better than chance.", dies, kappa);
    }
    List<String> blind =
        model.evaluation().batches().stream()
            .filter(one -> one.own() && one.flagged() == 0 && one.tuned().defective() >= SEVERAL)
            .map(one -> KeyText.shown(one.key()))
            .toList();
    if (!blind.isEmpty()) {
      warnings.add(
          weak,
          "The own cutoffs of %s flag no die, although several dies there are known to be"
              + " defective.",
          Names.list(blind));
    }
    if (!model.hasHoldout()) {
      warnings.add(
          Warning.Kind.BEST_CASE, "No labelled die was held out, so all figures are best-case.");
    }
    for (Findings.Contender other : contenders.subList(1, contenders.size())) {
      if (other.scorer() != null
          && other.judged().defective() > 0
          && other.intervals().includesChance()) {
        warnings.add(
            Warning.Kind.OTHER_METHOD,
            "The %s method, which was not kept, cannot be told from chance on this lot.",
            other.name());
      }
    }
  }

  static List<Figure> figures(Findings.Contender model) {
    Confusion judged = model.judged();
    ConfidenceIntervals all = model.intervals();
    String caught = range(model, all.caught(), Numbers::percent);
    String share = Numbers.percent(judged.tpRate()) + " of defective dies";
    String dppm = Numbers.dppm(judged.dppm()) + " DPPM";
    String escapes = range(model, all.dppm(), Numbers::dppm);
    String overkill =
        range(model, all.yieldLoss(), at -> Numbers.count(Math.round(at * judged.good())));
    String loss = range(model, all.yieldLoss(), Numbers::percent);
    String kappa = range(model, all.kappa(), Numbers::ratio);
    String noDefect = judged.defective() == 0 ? "no defective die to judge by" : "";
    String noGood = judged.good() == 0 ? "no good die to judge by" : "";
    return List.of(
        new Figure("tp", "Caught", Numbers.count(judged.tp()), share, caught).unless(noDefect),
        new Figure(
                "fn",
                "Escapes",
                Numbers.count(judged.fn()),
                noGood.isEmpty() ? dppm : "defective dies passed",
                noGood.isEmpty() ? escapes : "")
            .unless(noDefect),
        new Figure("fp", "Overkill", Numbers.count(judged.fp()), "good dies scrapped", overkill)
            .unless(noGood),
        new Figure(
                "yield_loss",
                "Yield loss",
                Numbers.percent(judged.yieldLoss()),
                "of good dies",
                loss)
            .unless(noGood),
        new Figure(
                "kappa", "Kappa", Numbers.ratio(judged.kappa()), "1 is perfect, 0 is chance", kappa)
            .unless(noDefect + noGood));
  }

  /** Empty without a holdout, because an interval of best-case figures would flatter them. */
  static String range(
      Findings.Contender model, ConfidenceIntervals.Range ends, DoubleFunction<String> format) {
    boolean known = model.hasHoldout() && !Double.isNaN(ends.low());
    return known ? format.apply(ends.low()) + " to " + format.apply(ends.high()) : "";
  }

  static String training(Ranking ranking) {
    return Numbers.format(
        "%,d defective and %,d good training dies", ranking.defective(), ranking.good());
  }

  static String lot(Findings findings) {
    long empty = findings.counts().of(Subset.NOT_MEASURED);
    LabelMatches labels = findings.run().input().matches();
    return Numbers.of(findings.counts().all(), "die")
        + (empty == 0 ? "" : " (" + Numbers.count(empty) + " not measured)")
        + ", "
        + Numbers.of(findings.model().inputs().tests().size(), "test")
        + (findings.batching().isNone()
            ? ""
            : ", " + batches(findings, findings.evaluation().batches().size()))
        + "."
        + (labels == null
            ? ""
            : Numbers.format(
                " Labels: %,d matched, %,d unmatched, %,d conflicting.",
                labels.matched(), labels.unmatched(), labels.conflicting()));
  }

  static String batchWord(Batching batching) {
    return Stream.of(DieKey.Scope.WAFER, DieKey.Scope.LOT)
        .filter(scope -> Batching.of(scope).equals(batching))
        .map(Names::word)
        .findFirst()
        .orElse("batch");
  }

  static String batches(Findings findings, long count) {
    return Numbers.of(count, batchWord(findings.batching()));
  }

  static String model(FittedModel screen, long ownCutoffs) {
    Scorer scorer = screen.scorer();
    DriftScaling drift = screen.inputs().drift();
    String size = ModelText.size(scorer);
    if (scorer.indicator() != Indicator.COUNT) {
      size +=
          ", "
              + Names.word(scorer.indicator())
              + " with "
              + Numbers.of(scorer.patterns().size(), "pattern");
    }
    String cutoff = Numbers.cutoff(screen.cutoffs().overall());
    if (ownCutoffs > 0) {
      cutoff +=
          ", own cutoff on "
              + Numbers.of(ownCutoffs, batchWord(screen.cutoffs().settings().batching()));
    }
    String limits = drift.isNone() ? "" : " Limits are in " + drift.meaning() + ".";
    return "Method " + screen.method() + ": " + size + ", overall cutoff " + cutoff + "." + limits;
  }

  static String model(Findings findings) {
    return model(
        findings.model(),
        findings.evaluation().batches().stream().filter(Evaluation.Batch::own).count());
  }

  static String tuned(Findings findings) {
    Confusion tuned = findings.evaluation().tuned();
    return !findings.chosen().hasHoldout() || tuned.dies() == 0
        ? ""
        : Numbers.format(
            "Best-case, on the dies that tuned it: %,d caught, %s, %,d overkill, kappa %s.",
            tuned.tp(), Numbers.of(tuned.fn(), "escape"), tuned.fp(), Numbers.ratio(tuned.kappa()));
  }

  static String shortlist(Findings.ShortlistResult fewer) {
    return Numbers.format(
        "The smallest set within %s kappa of the full model, on the tune dies, has %s: %s.",
        Numbers.limit(fewer.tolerance()),
        Numbers.of(fewer.chosen(), "test"),
        Names.list(fewer.tests()));
  }

  /** Where the user chose no method. */
  static String otherMethod(Findings findings) {
    return findings.chosen().cutoffs() != null
            && findings.contenders().size() > 2
            && findings.model().scorer().isPlain()
            && !findings.run().invocation().options().containsKey("method")
        ? "--method joint also finds defects that show only in a combination of tests."
        : "";
  }

  /**
   * Warns where a model flags far more of a lot than of the dies that tuned it, as it does after a
   * drift.
   */
  public static void doubtFlagged(FittedModel model, Evaluation evaluation, Warnings warnings) {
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
   * Warns where a search through the tests is bound to find one in which the few defective dies
   * look extreme.
   */
  public static void doubtLabels(SubsetCounts counts, Warnings warnings) {
    long defective = counts.of(Label.DEFECTIVE) - counts.of(Subset.NOT_MEASURED, Label.DEFECTIVE);
    if (defective < SEVERAL) {
      warnings.add(
          Warning.Kind.WEAK_MODEL,
          "With only %s, the model may well rest on a chance test. 'waferscreen screen' needs no"
              + " labels, and says whether it would have caught them.",
          Numbers.of(defective, "defective die"));
    }
  }
}
