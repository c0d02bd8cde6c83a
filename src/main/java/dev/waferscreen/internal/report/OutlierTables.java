package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The CSV files of the {@code screen} command. */
public final class OutlierTables {
  private static final Batching WAFERS = Batching.of(DieKey.Scope.WAFER);

  private OutlierTables() {}

  /** By file name. */
  public static Map<String, Table> of(OutlierFindings findings) {
    Map<String, Table> tables = new TreeMap<>();
    tables.put(
        "batches.csv", batches(findings, List.copyOf(findings.outcome().wafers().entrySet())));
    tables.put("rules.csv", rules(findings));
    tables.put("limits.csv", limits(findings));
    tables.put("tests.csv", new TestTable(findings).csv());
    if (findings.patterns().hasMaps()) {
      tables.put("patterns.csv", new PatternReport(findings.patterns()).csv());
    }
    if (findings.known() != null) {
      tables.put("known_defects.csv", known(findings));
    }
    return tables;
  }

  static Table batches(OutlierFindings findings, List<Map.Entry<String, Outcome.Wafer>> wafers) {
    Map<String, List<WaferYields.Apart>> apart = findings.holds().byWafer();
    Table.Builder<Map.Entry<String, Outcome.Wafer>> table =
        Table.of(wafers)
            .key(WAFERS, Map.Entry::getKey)
            .count("dies", one -> one.getValue().dies())
            .count("passed", one -> one.getValue().passed())
            .count("screened", one -> one.getValue().screened())
            .count("flagged", one -> one.getValue().flagged())
            .finite("yield", one -> findings.holds().yields().passing(one.getKey()))
            .finite(
                "flagged_share",
                one -> (double) one.getValue().flagged() / one.getValue().screened())
            .flag("stands_out", one -> apart.containsKey(one.getKey()))
            .text(
                "why",
                one ->
                    apart.containsKey(one.getKey())
                        ? OutlierText.why(apart.get(one.getKey()))
                        : null);
    for (Rule rule : Rule.ALL) {
      table.count(
          "flagged_" + rule.word(),
          one ->
              findings.settings().rules().contains(rule)
                  ? one.getValue().byRule()[rule.place()]
                  : null);
    }
    WaferPatterns patterns = findings.patterns();
    return table
        .text("pattern", one -> patterns.on(one.getKey()).word())
        .finite("pattern_confidence", one -> patterns.on(one.getKey()).confidence())
        .text("pattern_unnamed_because", one -> patterns.on(one.getKey()).why())
        .build();
  }

  /** One rule under one allowance, or without a rule all together. */
  private record Cost(Allowance allowance, String rule, long flagged, long only) {}

  static Table rules(OutlierFindings findings) {
    Outcome outcome = findings.outcome();
    List<Cost> rows = new ArrayList<>();
    for (Allowance allowance : findings.allowances()) {
      findings
          .settings()
          .rules()
          .forEach(
              rule ->
                  rows.add(
                      new Cost(
                          allowance,
                          rule.word(),
                          outcome.flagged(allowance, rule),
                          outcome.flaggedOnly(allowance, rule))));
      rows.add(new Cost(allowance, "all", outcome.flagged(allowance), outcome.flagged(allowance)));
    }
    return Table.of(rows)
        .finite("budget", row -> row.allowance.budget())
        .flag("chosen", row -> row.allowance.equals(findings.settings().allowance()))
        .text("rule", Cost::rule)
        .count("flagged", Cost::flagged)
        .finite("yield_loss", row -> findings.share(row.flagged))
        .count("flagged_beyond_others", Cost::only)
        .finite("yield_loss_beyond_others", row -> findings.share(row.only))
        .build();
  }

  private static Table limits(OutlierFindings findings) {
    return Table.of(findings.figures().limits())
        .text("rule", one -> one.getKey().rule().word())
        .text("test", one -> findings.test(one.getKey().test()))
        .text("units", one -> findings.tests().get(one.getKey().test()).units())
        .count("flagged", one -> findings.figures().flagged(one.getKey()))
        .finite("sigmas_min", one -> one.getValue().sigmas().least())
        .finite("sigmas_max", one -> one.getValue().sigmas().most())
        .finite("low_min", one -> one.getValue().low().least())
        .finite("low_max", one -> one.getValue().low().most())
        .finite("high_min", one -> one.getValue().high().least())
        .finite("high_max", one -> one.getValue().high().most())
        .count("gaps", one -> (long) one.getValue().gaps())
        .build();
  }

  private record Seen(KnownDefects.Die die, KnownDefects.Standing by) {}

  static Table known(OutlierFindings findings) {
    List<Seen> rows =
        findings.knownDefects().stream()
            .flatMap(die -> die.standings().stream().map(by -> new Seen(die, by)))
            .toList();
    return Table.of(rows)
        .key(WAFERS, row -> row.die.wafer())
        .finite("x", row -> row.die.x())
        .finite("y", row -> row.die.y())
        .text("die", row -> findings.name(row.die))
        .flag("flagged", row -> row.die.flagged())
        .text("rule", row -> row.by.rule().word())
        .finite("score", row -> row.by.score())
        .count("rank", row -> row.by.rank())
        .finite("yield_loss", row -> row.by.yieldLoss())
        .text("test", row -> findings.test(row.by.test()))
        .finite("good_singled_out", row -> row.die.singledOut())
        .build();
  }
}
