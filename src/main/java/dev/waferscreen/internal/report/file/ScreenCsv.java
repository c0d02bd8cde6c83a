package dev.waferscreen.internal.report.file;

import dev.waferscreen.internal.check.CodeWarnings;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.outlier.summary.YieldExcursions;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.report.text.ScreenText;
import dev.waferscreen.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;

/** The CSV files of {@code screen}. */
public final class ScreenCsv {
  private static final Batching BY_WAFER = Batching.of(DieKey.Scope.WAFER);

  private record RankedDefect(KnownDefects.Defect defect, KnownDefects.RuleRank by) {}

  private ScreenCsv() {}

  /** By file name. */
  public static Map<String, Table> of(ScreenFindings findings) {
    Map<String, Table> tables = new TreeMap<>();
    tables.put("batches.csv", batches(findings, Integer.MAX_VALUE));
    tables.put("rules.csv", rules(findings));
    tables.put("limits.csv", limits(findings));
    tables.put("tests.csv", tests(findings));
    if (findings.patterns().hasMaps()) {
      tables.put("patterns.csv", patterns(findings.patterns()));
    }
    if (findings.known() != null) {
      tables.put("known_defects.csv", knownDefects(findings));
    }
    return tables;
  }

  /** A row for each of the first {@code count} wafers. */
  static Table batches(ScreenFindings findings, int count) {

    YieldExcursions holds = findings.holds();
    Table.Builder<String> table =
        Table.of(findings.counts().wafers().keySet().stream().limit(count).toList())
            .key(BY_WAFER, key -> key)
            .count("dies", key -> findings.wafer(key).dies())
            .count("passed", key -> findings.wafer(key).passed())
            .count("screened", key -> findings.wafer(key).screened())
            .count("flagged", key -> findings.wafer(key).flagged())
            .finite("yield", holds.yields()::yieldOf)
            .finite(
                "flagged_share",
                key -> (double) findings.wafer(key).flagged() / findings.wafer(key).screened())
            .flag("stands_out", holds.byWafer()::containsKey)
            .text("why", key -> StringUtils.defaultIfEmpty(ScreenText.whyApart(holds, key), null));
    for (Rule rule : Rule.ALL) {
      boolean ran = findings.settings().rules().contains(rule);
      table.count(
          "flagged_" + rule.word(), key -> ran ? findings.wafer(key).byRule()[rule.index()] : null);
    }
    return table
        .text("pattern", key -> findings.patterns().on(key).word())
        .finite("pattern_confidence", key -> findings.patterns().on(key).confidence())
        .text("pattern_unnamed_because", key -> findings.patterns().on(key).why())
        .build();
  }

  static Table rules(ScreenFindings findings) {
    return Table.of(
            findings.policies().stream().map(findings::costs).flatMap(List::stream).toList())
        .finite("budget", cost -> cost.policy().budget())
        .flag("chosen", cost -> cost.policy().equals(findings.settings().policy()))
        .text("rule", cost -> cost.rule() == null ? "all" : cost.rule().word())
        .count("flagged", ScreenFindings.RuleCost::flagged)
        .finite("yield_loss", cost -> findings.yieldLoss(cost.flagged()))
        .count("flagged_beyond_others", ScreenFindings.RuleCost::alone)
        .finite("yield_loss_beyond_others", cost -> findings.yieldLoss(cost.alone()))
        .build();
  }

  private static Table limits(ScreenFindings findings) {
    return Table.of(findings.limits().all())
        .text("rule", limit -> limit.rule().word())
        .text("test", limit -> findings.testName(limit.test()))
        .text("units", limit -> findings.tests().get(limit.test()).units())
        .count("flagged", findings.limits()::flagged)
        .finite("sigmas_min", limit -> limit.sigmas().least())
        .finite("sigmas_max", limit -> limit.sigmas().most())
        .finite("low_min", limit -> limit.low().least())
        .finite("low_max", limit -> limit.low().most())
        .finite("high_min", limit -> limit.high().least())
        .finite("high_max", limit -> limit.high().most())
        .count("gaps", limit -> (long) limit.gaps())
        .build();
  }

  private static Table tests(ScreenFindings findings) {
    return Table.of(findings.summaries())
        .text("test", row -> findings.testName(row.test()))
        .text("units", row -> findings.tests().get(row.test()).units())
        .key(BY_WAFER, row -> row.wafer().isEmpty() ? KeyText.SEPARATOR : row.wafer())
        .text("site", TestSummary::site)
        .count("dies", row -> row.readings().count())
        .finite("mean", TestSummary::mean)
        .finite("sigma", TestSummary::sigma)
        .finite("low_limit", row -> row.limits().low())
        .finite("high_limit", row -> row.limits().high())
        .finite("cpk", TestSummary::cpk)
        .text("shape", row -> ScreenText.shape(row, ""))
        .finite(
            "smallest_mode", row -> row.shape().modes() > 1 ? row.shape().smallest() : Double.NaN)
        .text("codes", row -> CodeWarnings.list(row.codes()))
        .count("dies_with_code", row -> row.readings().coded())
        .build();
  }

  /** A row for each lot, with its wafers counted by pattern. */
  private static Table patterns(WaferPatterns patterns) {
    Table.Builder<Map.Entry<String, WaferPatterns>> table =
        Table.of(List.copyOf(patterns.byLot().entrySet()))
            .text("lot", Map.Entry::getKey)
            .count("wafers", lot -> (long) lot.getValue().byWafer().size());
    WaferPattern.ALL.forEach(kind -> table.count(kind.word(), lot -> lot.getValue().count(kind)));
    return table.count("unnamed", lot -> lot.getValue().count(null)).build();
  }

  /** A row for each known defect under each rule. */
  static Table knownDefects(ScreenFindings findings) {
    List<RankedDefect> rows = new ArrayList<>();
    for (KnownDefects.Defect defect : findings.knownDefects()) {
      defect.byRule().forEach(by -> rows.add(new RankedDefect(defect, by)));
    }
    return Table.of(rows)
        .key(BY_WAFER, row -> row.defect.die().wafer())
        .finite("x", row -> row.defect.die().x())
        .finite("y", row -> row.defect.die().y())
        .text("die", row -> findings.dieName(row.defect.die()))
        .flag("flagged", row -> row.defect.flagged())
        .text("rule", row -> row.by.rule().word())
        .finite("score", row -> row.by.score())
        .count("rank", row -> row.by.rank())
        .finite("yield_loss", row -> row.by.yieldLoss())
        .text("test", row -> findings.testName(row.by.test()))
        .finite("good_singled_out", row -> row.defect.singledOut())
        .build();
  }
}
