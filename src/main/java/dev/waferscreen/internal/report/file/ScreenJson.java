package dev.waferscreen.internal.report.file;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.report.text.ScreenText;
import dev.waferscreen.internal.text.Json;

/** The summary.json of {@code screen}. */
public final class ScreenJson {
  private ScreenJson() {}

  public static ObjectNode of(ScreenFindings findings) {
    RunInfo run = findings.run();
    FlagCounts.Wafer all = findings.counts().all();
    LimitPolicy policy = findings.settings().policy();
    ObjectNode node =
        SummaryJson.start(run, ScreenText.verdict(findings))
            .put("dies", all.dies())
            .put("passed", all.passed())
            .put("screened", all.screened())
            .put("budget_base", all.screened())
            .put("flagged", all.flagged())
            .put("yield_loss", findings.yieldLoss(all.flagged()))
            .put("suspects_not_flagged", all.spared())
            .put("tests", findings.tests().size())
            .put("budget", Json.finite(policy.budget()))
            .put("sigmas", Json.finite(policy.sigmas()));
    node.set("warnings", SummaryJson.texts(run.warnings()));
    node.set("rules", Json.texts(findings.settings().rules().stream().map(Rule::word).toList()));
    ObjectNode skipped = node.putObject("skipped_rules");
    findings.skipped().forEach((rule, why) -> skipped.put(rule.word(), why.text()));
    node.set("rule_costs", SummaryJson.rows(ScreenCsv.rules(findings)));
    node.set("wafers_apart", Json.array(findings.holds().wafers(), ScreenJson::waferApart));
    node.set(
        "sites_apart",
        Json.array(findings.holds().sites(), site -> apart(site).put("site", site.name())));
    ArrayNode offsets = node.putArray("site_offsets");
    for (AppliedLimits.SiteOffset offset : findings.limits().offsets()) {
      ObjectNode row = offsets.addObject().put("site", offset.site());
      row.put("test", findings.testName(offset.test())).put("high", offset.high());
    }
    node.set("labelled", SummaryJson.figures(all.labelled()));
    node.set(
        "known_defects",
        findings.known() == null ? null : SummaryJson.rows(ScreenCsv.knownDefects(findings)));
    node.put("batch_count", findings.counts().wafers().size());
    node.set("batches", SummaryJson.rows(ScreenCsv.batches(findings, SummaryJson.BATCHES)));
    ObjectNode patterns = node.putObject("patterns");
    WaferPattern.ALL.forEach(kind -> patterns.put(kind.word(), findings.patterns().count(kind)));
    patterns.put("unnamed", findings.patterns().count(null));
    return SummaryJson.finish(node, run, run.invocation().options());
  }

  private static ObjectNode waferApart(WaferYields.Apart wafer) {
    ObjectNode node = apart(wafer).set("key", Json.texts(KeyText.values(wafer.name())));
    return node.put("pattern", wafer.pattern() == null ? null : wafer.pattern().word());
  }

  private static ObjectNode apart(WaferYields.Apart apart) {
    return Json.object()
        .put("hard_bin", apart.bin().isEmpty() ? null : apart.bin())
        .put("fail_share", apart.share())
        .put("usual_share", Json.finite(apart.usual()))
        .put("sigmas", Json.finite(apart.sigmas()))
        .put("action", apart.isQuarantined() ? "quarantine" : "hold");
  }
}
