package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.text.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.apache.commons.lang3.StringUtils;

/** The tables that people read. */
final class DisplayTables {
  private DisplayTables() {}

  static DisplayTable figures(Findings findings) {
    boolean heldOut = findings.chosen().hasHoldout();
    return DisplayTable.of(SummaryText.figures(findings.chosen()))
        .text(heldOut ? "Holdout" : "Best-case", SummaryText.Figure::name)
        .text("", SummaryText.Figure::value)
        .text("", SummaryText.Figure::meaning)
        .text(heldOut ? "95% interval" : "", SummaryText.Figure::interval)
        .build();
  }

  static DisplayTable methods(Findings findings) {
    return DisplayTable.of(findings.contenders())
        .text("Method", one -> title(one) + (one.equals(findings.chosen()) ? " (kept)" : ""))
        .ratio("Tune kappa", Findings.Contender::tuneKappa)
        .outcome(Findings.Contender::judged)
        .ratio("Kappa", one -> kappa(one.judged()))
        .text(
            "95% interval",
            one ->
                Double.isNaN(kappa(one.judged()))
                    ? ""
                    : SummaryText.range(one, one.intervals().kappa(), Numbers::ratio))
        .build();
  }

  static DisplayTable equalLoss(Findings findings) {
    DisplayTable.Builder<Findings.Contender> table = DisplayTable.of(findings.contenders());
    table.text("Caught at yield loss", DisplayTables::title);
    for (double loss : findings.equalLosses()) {
      table.percent(Numbers.percent(loss), one -> findings.judgedScores(one).within(loss).tpRate());
    }
    return table.build();
  }

  private static String title(Findings.Contender contender) {
    return contender.name().equals(Findings.PAT) ? "PAT, 6 sigma" : contender.name();
  }

  static DisplayTable cics(FittedModel model, int count) {

    return DisplayTable.of(model.scorer().cics().stream().limit(count).toList())
        .text("Active where", model::describe)
        .count("Points", Cic::points)
        .count("Defective hit", Cic::nPos)
        .count("Good hit", Cic::nNeg)
        .build();
  }

  static DisplayTable ranking(FittedModel model, int count) {
    Ranking ranking = model.learned().ranking();
    return DisplayTable.of(ranking.cics().stream().limit(count).toList())
        .text("Test and its best interval", model::describe)
        .count("n_diff", cic -> cic.nPos() - cic.nNeg())
        .count("n_pos", Cic::nPos)
        .count("n_neg", Cic::nNeg)
        .percent("Share of defective", ranking::defectiveShare)
        .percent("Share of good", ranking::goodShare)
        .build();
  }

  static DisplayTable testsKept(Findings.ShortlistResult fewer) {
    return DisplayTable.of(fewer.steps())
        .text(
            "Tests kept",
            one -> one.tests() + (one.tests() == fewer.chosen() ? " (smallest set)" : ""))
        .ratio("Tune kappa", Findings.Contender::tuneKappa)
        .ratio("Holdout kappa", step -> step.evaluation().holdout().kappa())
        .outcome(step -> step.evaluation().holdout())
        .build();
  }

  /** Only the groups of columns that have dies. */
  static DisplayTable batches(Findings findings, List<Evaluation.Batch> batches) {
    String word = StringUtils.capitalize(SummaryText.batchWord(findings.batching()));
    Map<String, String> apart = findings.standingOut();
    DisplayTable.Builder<Evaluation.Batch> table =
        DisplayTable.of(batches)
            .text(word, batch -> KeyText.shown(batch.key()))
            .count("Dies", Evaluation.Batch::dies)
            .count("Flagged", Evaluation.Batch::flagged)
            .percent("Flagged share", Evaluation.Batch::flaggedShare)
            .text("Cutoff", batch -> Numbers.cutoff(batch.cutoff()) + (batch.own() ? "" : " *"));
    table.text("Likely range", findings.likelyCutoffs().andThen(BatchText::likely));
    if (findings.hasLabels()) {
      table.percent("Yield", Evaluation.Batch::goodShare);
    }
    table.text("Stands apart", batch -> apart.getOrDefault(batch.key(), ""));
    BatchGain gain = findings.gain();
    if (gain != null && batches.stream().anyMatch(Evaluation.Batch::own)) {
      table.text(
          "Unseen dies: more caught",
          batch -> change(gain.of(batch.key()), BatchGain.Outcomes::caught));
      table.text(
          "Unseen dies: more scrapped",
          batch -> change(gain.of(batch.key()), BatchGain.Outcomes::scrapped));
    }
    if (findings.hasLabels()) {
      Function<Evaluation.Batch, Confusion> judged =
          batch -> batch.holdout().dies() > 0 ? batch.holdout() : batch.tuned();
      table
          .text(
              "Judged on",
              batch ->
                  batch.holdout().dies() > 0
                      ? "holdout"
                      : batch.tuned().dies() > 0 ? "best-case" : "-")
          .text("Caught", judged.andThen(some -> count(some, some.tp())))
          .text("Escapes", judged.andThen(some -> count(some, some.fn())))
          .text("Overkill", judged.andThen(some -> count(some, some.fp())))
          .ratio("Kappa", batch -> kappa(judged.apply(batch)));
    }
    return table.build();
  }

  /** Undefined for dies of one class, where the formula gives 0. */
  private static double kappa(Confusion figures) {
    return Math.min(figures.defective(), figures.good()) == 0 ? Double.NaN : figures.kappa();
  }

  private static String change(BatchGain.Outcomes unseen, ToLongFunction<BatchGain.Outcomes> dies) {
    long more = dies.applyAsLong(unseen);
    return (more > 0 ? "+" : "") + count(unseen.own(), more);
  }

  private static String count(Confusion figures, long count) {
    return figures.dies() == 0 ? "-" : Numbers.count(count);
  }

  static DisplayTable bands(Findings findings) {
    Map<String, BatchFigures.Kappas> rows = new LinkedHashMap<>();
    BiConsumer<String, Function<Evaluation.Batch, Confusion>> add =
        (name, of) ->
            BatchFigures.kappas(findings.evaluation(), of).ifPresent(k -> rows.put(name, k));
    add.accept("Cutoffs in use (best-case)", Evaluation.Batch::tuned);
    add.accept("Overall cutoff (best-case)", Evaluation.Batch::tunedAtOverall);
    add.accept("Holdout", Evaluation.Batch::holdout);
    DisplayTable.Builder<Map.Entry<String, BatchFigures.Kappas>> table =
        DisplayTable.of(List.copyOf(rows.entrySet()))
            .text("Kappa", Map.Entry::getKey)
            .ratio("Highest", row -> row.getValue().highest())
            .ratio("Lowest", row -> row.getValue().lowest());
    for (String band : BatchFigures.BAND_NAMES) {
      table.count("Count at " + band, row -> row.getValue().bands().getOrDefault(band, 0L));
    }
    return table.build();
  }
}
