package dev.waferscreen.internal.report.file;

import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.table.ModelTables;
import dev.waferscreen.internal.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The CSV files of {@code run}, {@code fit}, {@code rank} and {@code score}. */
public final class ModelCsv {
  private ModelCsv() {}

  /** By file name. */
  public static Map<String, Table> of(ModelFindings findings) {
    FittedModel model = findings.model();
    Map<String, Table> tables = new TreeMap<>();
    tables.put("batches.csv", batches(findings, Integer.MAX_VALUE));
    tables.put("cics.csv", ModelTables.cics(model));
    tables.put("ranking.csv", ModelTables.ranking(model.learned().ranking()));
    tables.put("cutoffs.csv", ModelTables.sweep(findings.sweptScores(), model.cutoffs().overall()));
    if (findings.shortlist() != null) {
      tables.put("tests_kept.csv", testsKept(findings.shortlist()));
    }
    return tables;
  }

  /** A row for each of the first {@code count} batches. */
  static Table batches(ModelFindings findings, int count) {
    List<Evaluation.Batch> batches = findings.batches().stream().limit(count).toList();
    Table.Builder<Evaluation.Batch> table =
        Table.of(batches).key(findings.batching(), Evaluation.Batch::key);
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
        .finite("cutoff_low", batch -> findings.likelyCutoff(batch).low())
        .finite("cutoff_high", batch -> findings.likelyCutoff(batch).high())
        .finite("yield", Evaluation.Batch::goodShare)
        .finite("flagged_share", Evaluation.Batch::flaggedShare)
        .flag("stands_out", batch -> findings.apart().contains(batch.key()))
        .confusion("unseen_", batch -> findings.unseen(batch).own())
        .confusion("unseen_overall_", batch -> findings.unseen(batch).overall())
        .build();
  }

  static Table testsKept(ModelFindings.ShortlistResult shortlist) {
    return Table.of(shortlist.models())
        .count("tests", model -> (long) model.tests().size())
        .count("cics", model -> (long) Objects.requireNonNull(model.scorer()).cics().size())
        .real("tune_kappa", MethodResult::tuneKappa)
        .confusion("holdout_", model -> model.evaluation().holdout())
        .flag("chosen", shortlist::isChosen)
        .build();
  }
}
