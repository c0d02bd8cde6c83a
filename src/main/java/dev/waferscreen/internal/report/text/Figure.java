package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * One of a model's five headline figures, as the terminal and the page show it. The key is its name
 * in summary.json, and the interval, if it has one, is at 95%.
 */
public record Figure(String key, String name, String value, String meaning, String interval) {
  public static List<Figure> of(MethodResult model) {
    Confusion judged = model.judged();
    ConfidenceIntervals all = model.intervals();
    String noDefect = judged.defective() == 0 ? "no defective die to judge by" : "";
    String noGood = judged.good() == 0 ? "no good die to judge by" : "";

    String share = Numbers.percent(judged.tpRate()) + " of defective dies";
    String shares = interval(model, all.caught(), Numbers::percent);
    String dppm =
        noGood.isEmpty() ? Numbers.dppm(judged.dppm()) + " DPPM" : "defective dies passed";
    String dppms = noGood.isEmpty() ? interval(model, all.dppm(), Numbers::dppm) : "";
    String overkills =
        interval(model, all.yieldLoss(), at -> Numbers.count(Math.round(at * judged.good())));
    String loss = Numbers.percent(judged.yieldLoss());
    String losses = interval(model, all.yieldLoss(), Numbers::percent);
    String kappa = Numbers.ratio(judged.kappa());
    String kappas = interval(model, all.kappa(), Numbers::ratio);
    return List.of(
        new Figure("tp", "Caught", Numbers.count(judged.tp()), share, shares).unless(noDefect),
        new Figure("fn", "Escapes", Numbers.count(judged.fn()), dppm, dppms).unless(noDefect),
        new Figure("fp", "Overkill", Numbers.count(judged.fp()), "good dies scrapped", overkills)
            .unless(noGood),
        new Figure("yield_loss", "Yield loss", loss, "of good dies", losses).unless(noGood),
        new Figure("kappa", "Kappa", kappa, "1 is perfect, 0 is chance", kappas)
            .unless(noDefect + noGood));
  }

  /** Empty without a holdout, because an interval of best-case figures would flatter them. */
  public static String interval(
      MethodResult model, ConfidenceIntervals.Range ends, DoubleFunction<String> format) {
    boolean known = model.hasHoldout() && !Double.isNaN(ends.low());
    return known ? format.apply(ends.low()) + " to " + format.apply(ends.high()) : "";
  }

  /** With a reason why this figure cannot be known, that reason takes its place. */
  private Figure unless(String reason) {
    return reason.isEmpty() ? this : new Figure(key, name, "unknown", reason, "");
  }
}
