package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.ConfidenceIntervals;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.table.ModelTables;
import dev.waferscreen.internal.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** The CSV files of a result. */
public final class ResultTables {
  private ResultTables() {}

  /** By file name. */
  public static Map<String, Table> of(Findings findings) {
    FittedModel model = findings.model();
    Map<String, Table> tables = new TreeMap<>();
    tables.put("batches.csv", batches(findings, findings.evaluation().batches()));
    tables.put("cics.csv", ModelTables.cics(model));
    tables.put("ranking.csv", ModelTables.ranking(model.learned().ranking()));
    tables.put("cutoffs.csv", ModelTables.sweep(findings.swept(), model.cutoffs().overall()));
    if (findings.fewer() != null) {
      tables.put("tests_kept.csv", testsKept(findings.fewer()));
    }
    return tables;
  }

  static Table batches(Findings findings, List<Evaluation.Batch> batches) {
    Table.Builder<Evaluation.Batch> table =
        Table.of(batches).key(findings.batching(), Evaluation.Batch::key);
    Function<Evaluation.Batch, ConfidenceIntervals.Range> likely = findings.likelyCutoffs();
    Map<String, String> apart = findings.standingOut();
    BatchGain gain = findings.gain();
    Function<Evaluation.Batch, BatchGain.Outcomes> unseen =
        batch -> gain == null ? BatchGain.Outcomes.EMPTY : gain.of(batch.key());
    long size = findings.batching().size();
    if (size > 0) {
      table.count("first_row", batch -> (Long.parseLong(batch.key()) - 1) * size + 1);
    }
    return table
        .count("dies", Evaluation.Batch::dies)
        .count("not_measured", Evaluation.Batch::notMeasured)
        .count("defective", Evaluation.Batch::defective)
        .count("flagged", Evaluation.Batch::flagged)
        .finite("cutoff", Evaluation.Batch::cutoff)
        .confusion("", Evaluation.Batch::tuned)
        .flag("own_cutoff", Evaluation.Batch::own)
        .confusion("overall_", Evaluation.Batch::tunedAtOverall)
        .confusion("holdout_", Evaluation.Batch::holdout)
        .finite("cutoff_low", batch -> likely.apply(batch).low())
        .finite("cutoff_high", batch -> likely.apply(batch).high())
        .finite("yield", Evaluation.Batch::goodShare)
        .finite("flagged_share", Evaluation.Batch::flaggedShare)
        .flag("stands_out", batch -> apart.containsKey(batch.key()))
        .confusion("unseen_", unseen.andThen(BatchGain.Outcomes::own))
        .confusion("unseen_overall_", unseen.andThen(BatchGain.Outcomes::overall))
        .build();
  }

  static Table testsKept(Findings.ShortlistResult fewer) {
    return Table.of(fewer.steps())
        .count("tests", step -> (long) step.tests())
        .count("cics", step -> (long) Objects.requireNonNull(step.scorer()).cics().size())
        .real("tune_kappa", Findings.Contender::tuneKappa)
        .confusion("holdout_", step -> step.evaluation().holdout())
        .flag("chosen", step -> step.tests() == fewer.chosen())
        .build();
  }
}
