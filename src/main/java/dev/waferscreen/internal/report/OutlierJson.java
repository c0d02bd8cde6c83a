package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.text.Json;

/** The {@code summary.json} of the {@code screen} command. */
public final class OutlierJson {

  private OutlierJson() {}

  public static ObjectNode of(OutlierFindings findings) {
    Run run = findings.run();
    Outcome.Wafer all = findings.outcome().all();
    Allowance allowance = findings.settings().allowance();
    ObjectNode node =
        run.summary(OutlierText.sentence(findings))
            .put("dies", all.dies())
            .put("passed", all.passed())
            .put("screened", all.screened())
            .put("budget_base", all.screened())
            .put("flagged", all.flagged())
            .put("yield_loss", findings.share(all.flagged()))
            .put("suspects_not_flagged", all.spared())
            .put("tests", findings.tests().size())
            .put("budget", Json.finite(allowance.budget()))
            .put("sigmas", Json.finite(allowance.sigmas()));
    node.set("warnings", run.warningTexts());
    node.set("rules", Json.texts(findings.settings().rules().stream().map(Rule::word).toList()));
    ObjectNode skipped = node.putObject("skipped_rules");
    findings.skipped().forEach((rule, why) -> skipped.put(rule.word(), why));
    node.set("rule_costs", SummaryJson.rows(OutlierTables.rules(findings)));
    node.set(
        "wafers_apart",
        Json.array(
            findings.holds().wafers(),
            one ->
                apart(one)
                    .<ObjectNode>set("key", Json.texts(KeyText.values(one.name())))
                    .put("pattern", one.pattern() == null ? null : one.pattern().word())));
    node.set(
        "sites_apart",
        Json.array(findings.holds().sites(), one -> apart(one).put("site", one.name())));
    node.set(
        "site_offsets",
        Json.array(
            findings.figures().offsets(),
            one ->
                Json.object()
                    .put("site", one.site())
                    .put("test", findings.test(one.test()))
                    .put("high", one.high())));
    node.set("labelled", SummaryJson.figures(all.labelled()));
    node.set(
        "known_defects",
        findings.known() == null ? null : SummaryJson.rows(OutlierTables.known(findings)));
    node.put("batch_count", findings.outcome().wafers().size());
    node.set(
        "batches",
        SummaryJson.rows(
            OutlierTables.batches(
                findings,
                findings.outcome().wafers().entrySet().stream()
                    .limit(SummaryJson.BATCHES)
                    .toList())));
    ObjectNode patterns = node.putObject("patterns");
    WaferPattern.ALL.forEach(one -> patterns.put(one.word(), findings.patterns().count(one)));
    patterns.put("unnamed", findings.patterns().count(null));
    return run.describe(node, run.invocation().options());
  }

  private static ObjectNode apart(WaferYields.Apart one) {
    return Json.object()
        .put("hard_bin", one.bin().isEmpty() ? null : one.bin())
        .put("fail_share", one.share())
        .put("usual_share", Json.finite(one.usual()))
        .put("sigmas", Json.finite(one.sigmas()))
        .put("action", one.isQuarantined() ? "quarantine" : "hold");
  }
}
