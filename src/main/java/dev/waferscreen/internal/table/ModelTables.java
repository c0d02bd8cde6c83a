package dev.waferscreen.internal.table;

import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.GuardRule;
import dev.waferscreen.internal.model.Ranking;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables that describe a model: its Cics, its ranking of the tests, and its cutoffs. */
public final class ModelTables {
  /** The tables that a user can ask a model for by name. */
  public enum Name {
    CICS,
    RANKING,
    BATCH_CUTOFFS,
    CUTOFFS,
    WARNINGS
  }

  private ModelTables() {}

  public static Table of(FittedModel model, Name name) {
    return switch (name) {
      case CICS -> cics(model);
      case RANKING -> ranking(model.learned().ranking());
      case BATCH_CUTOFFS -> batchCutoffs(model.cutoffs());
      case CUTOFFS -> sweep(model.cutoffs().scores(), model.cutoffs().overall());
      case WARNINGS -> Table.of(model.warnings()).text("warning", Warning::text).build();
    };
  }

  /** A row for each Cic. A joint model's further conditions and a guard's multiple add a column. */
  public static Table cics(FittedModel model) {
    List<Cic> cics = model.scorer().cics();
    Table.Builder<Cic> table =
        Table.of(cics)
            .text("test", cic -> cic.first().test())
            .finite("low", cic -> cic.first().low())
            .finite("high", cic -> cic.first().high())
            .text("units", cic -> model.test(cic.first().test()).units())
            .flag("inside", cic -> cic.first().inside())
            .count("points", cic -> (long) cic.points())
            .count("n_pos", Cic::nPos)
            .count("n_neg", Cic::nNeg);
    if (model.method().equals("joint") || !model.scorer().isPlain()) {
      table.text("and", cic -> Cic.describe(cic.further(), test -> ""));
    }
    if (cics.stream().anyMatch(cic -> cic.guard() != null)) {
      table.real(
          "guard", cic -> Optional.ofNullable(cic.guard()).map(GuardRule::multiple).orElse(null));
    }
    return table.build();
  }

  /** A ranked test, or a skipped one. */
  private record RankRow(
      @Nullable Long rank, String test, @Nullable Cic cic, long missing, @Nullable String skipped) {
    <V> @Nullable V ofCic(Function<Cic, V> value) {
      return cic == null ? null : value.apply(cic);
    }
  }

  public static Table ranking(Ranking ranking) {
    List<RankRow> rows = new ArrayList<>();
    for (Ranking.Entry entry : ranking.entries()) {
      Cic cic = entry.cic();
      rows.add(new RankRow(rows.size() + 1L, cic.first().test(), cic, entry.missing(), null));
    }
    for (Ranking.Skipped test : ranking.skipped()) {
      rows.add(new RankRow(null, test.test(), null, test.missing(), test.reason()));
    }
    return Table.of(rows)
        .count("rank", RankRow::rank)
        .text("test", RankRow::test)
        .count("n_diff", row -> row.ofCic(Cic::nDiff))
        .count("n_pos", row -> row.ofCic(Cic::nPos))
        .count("n_neg", row -> row.ofCic(Cic::nNeg))
        .real("defective_share", row -> row.ofCic(ranking::defectiveShare))
        .real("good_share", row -> row.ofCic(ranking::goodShare))
        .real("low", row -> row.ofCic(cic -> cic.first().low()))
        .real("high", row -> row.ofCic(cic -> cic.first().high()))
        .count("missing", RankRow::missing)
        .text("skipped", RankRow::skipped)
        .build();
  }

  public static Table batchCutoffs(Cutoffs cutoffs) {
    return Table.of(cutoffs.batches())
        .key(cutoffs.settings().batching(), Cutoffs.Batch::key)
        .finite("cutoff", Cutoffs.Batch::cutoff)
        .flag("own_cutoff", Cutoffs.Batch::own)
        .finite("cutoff_low", batch -> batch.likely().low())
        .finite("cutoff_high", batch -> batch.likely().high())
        .build();
  }

  /** Quality at every distinct score, lowest first, and last with nothing flagged. */
  public static Table sweep(ScoreTable scores, double chosen) {
    List<ScoreTable.Point> points = new ArrayList<>(scores.sweep());
    Collections.reverse(points);
    Confusion outcome = scores.at(chosen);
    return Table.of(points)
        .finite("cutoff", ScoreTable.Point::cutoff)
        .figures(ScoreTable.Point::confusion)
        .flag("chosen", point -> point.confusion().equals(outcome))
        .build();
  }
}
