package dev.waferscreen.internal.report.html;

import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.report.data.KappaBands;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.text.BatchText;
import dev.waferscreen.internal.report.text.DisplayTable;
import dev.waferscreen.internal.report.text.Figure;
import dev.waferscreen.internal.text.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.apache.commons.lang3.StringUtils;

/** The tables on the page of a model. */
final class ModelPageTables {
  private static final int RANKS = 25;

  private ModelPageTables() {}

  static DisplayTable methods(ModelFindings findings) {
    return DisplayTable.of(findings.methods())
        .text("Method", method -> name(method) + (method.equals(findings.kept()) ? " (kept)" : ""))
        .ratio("Tune kappa", MethodResult::tuneKappa)
        .confusion(MethodResult::judged)
        .ratio("Kappa", method -> kappa(method.judged()))
        .text("95% interval", ModelPageTables::kappaInterval)
        .build();
  }

  private static String kappaInterval(MethodResult method) {
    return Double.isNaN(kappa(method.judged()))
        ? ""
        : Figure.interval(method, method.intervals().kappa(), Numbers::ratio);
  }

  static DisplayTable equalLoss(ModelFindings findings) {
    DisplayTable.Builder<MethodResult> table = DisplayTable.of(findings.methods());
    table.text("Caught at yield loss", ModelPageTables::name);
    for (double loss : findings.equalLosses()) {
      table.percent(Numbers.percent(loss), row -> findings.judgedScores(row).within(loss).tpRate());
    }
    return table.build();
  }

  private static String name(MethodResult method) {
    return method.isBaseline() ? "PAT, 6 sigma" : method.method();
  }

  static DisplayTable ranking(FittedModel model) {
    Ranking ranking = model.learned().ranking();
    return DisplayTable.ofFirst(RANKS, ranking.cics())
        .text("Test and its best interval", model::describe)
        .count("n_diff", Cic::nDiff)
        .count("n_pos", Cic::nPos)
        .count("n_neg", Cic::nNeg)
        .percent("Share of defective", ranking::defectiveShare)
        .percent("Share of good", ranking::goodShare)
        .build();
  }

  static DisplayTable testsKept(ModelFindings.ShortlistResult shortlist) {
    return DisplayTable.of(shortlist.models())
        .text(
            "Tests kept",
            model -> model.tests().size() + (shortlist.isChosen(model) ? " (smallest set)" : ""))
        .ratio("Tune kappa", MethodResult::tuneKappa)
        .ratio("Holdout kappa", model -> model.evaluation().holdout().kappa())
        .confusion(model -> model.evaluation().holdout())
        .build();
  }

  /** A column that would be empty for this lot is left out. */
  static DisplayTable batches(ModelFindings findings, List<Evaluation.Batch> batches) {
    String noun = StringUtils.capitalize(BatchText.noun(findings.batching()));
    DisplayTable.Builder<Evaluation.Batch> table =
        DisplayTable.of(batches)
            .text(noun, batch -> KeyText.shown(batch.key()))
            .count("Dies", Evaluation.Batch::dies)
            .count("Flagged", Evaluation.Batch::flagged)
            .percent("Flagged share", Evaluation.Batch::flaggedShare)
            .text("Cutoff", batch -> Numbers.cutoff(batch.cutoff()) + (batch.own() ? "" : " *"))
            .text("Likely range", batch -> BatchText.likely(findings.likelyCutoff(batch)));
    if (findings.hasLabels()) {
      table.percent("Yield", Evaluation.Batch::goodShare);
    }
    table.text("Stands apart", batch -> BatchText.whyApart(findings.apart(), batch.key()));
    if (findings.gain() != null && batches.stream().anyMatch(Evaluation.Batch::own)) {
      table.text(
          "Unseen dies: more caught",
          batch -> change(findings.unseen(batch), BatchCutoffGain.Outcomes::caught));
      table.text(
          "Unseen dies: more scrapped",
          batch -> change(findings.unseen(batch), BatchCutoffGain.Outcomes::scrapped));
    }
    if (findings.hasLabels()) {
      table
          .text("Judged on", ModelPageTables::judgedOn)
          .text("Caught", batch -> count(judged(batch), judged(batch).tp()))
          .text("Escapes", batch -> count(judged(batch), judged(batch).fn()))
          .text("Overkill", batch -> count(judged(batch), judged(batch).fp()))
          .ratio("Kappa", batch -> kappa(judged(batch)));
    }
    return table.build();
  }

  private static Confusion judged(Evaluation.Batch batch) {
    return batch.holdout().dies() > 0 ? batch.holdout() : batch.tuned();
  }

  private static String judgedOn(Evaluation.Batch batch) {
    return batch.holdout().dies() > 0 ? "holdout" : batch.tuned().dies() > 0 ? "best-case" : "-";
  }

  /** Undefined for dies of one class, where the formula gives 0. */
  private static double kappa(Confusion figures) {
    return Math.min(figures.defective(), figures.good()) == 0 ? Double.NaN : figures.kappa();
  }

  private static String change(
      BatchCutoffGain.Outcomes unseen, ToLongFunction<BatchCutoffGain.Outcomes> dies) {
    long more = dies.applyAsLong(unseen);
    return (more > 0 ? "+" : "") + count(unseen.own(), more);
  }

  private static String count(Confusion figures, long count) {
    return figures.dies() == 0 ? "-" : Numbers.count(count);
  }

  static DisplayTable kappaBands(Evaluation evaluation) {
    Map<String, KappaBands> rows = new LinkedHashMap<>();
    BiConsumer<String, Function<Evaluation.Batch, Confusion>> add =
        (name, figures) -> KappaBands.of(evaluation, figures).ifPresent(row -> rows.put(name, row));
    add.accept("Cutoffs in use (best-case)", Evaluation.Batch::tuned);
    add.accept("Overall cutoff (best-case)", Evaluation.Batch::tunedAtOverall);
    add.accept("Holdout", Evaluation.Batch::holdout);
    DisplayTable.Builder<Map.Entry<String, KappaBands>> table =
        DisplayTable.of(rows.entrySet())
            .text("Kappa", Map.Entry::getKey)
            .ratio("Highest", row -> row.getValue().highest())
            .ratio("Lowest", row -> row.getValue().lowest());
    for (String band : KappaBands.NAMES) {
      table.count("Count at " + band, row -> row.getValue().bands().getOrDefault(band, 0L));
    }
    return table.build();
  }
}
