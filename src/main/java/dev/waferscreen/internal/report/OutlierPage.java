package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The page of the {@code screen} command. */
final class OutlierPage {
  private static final int WAFERS = 500;
  private static final int LOTS = 200;
  private static final int LIMITS = 300;
  private static final int KNOWN = 200;
  private static final int APART = 25;
  private static final int DIES = 300;
  private static final int DIFFERING = 1000;

  private OutlierPage() {}

  static String html(OutlierFindings findings, Evidence evidence, WaferLayout layout) {
    Page page = new Page(findings.run());
    page.put("lot", OutlierText.lot(findings));
    page.put("sentence", OutlierText.sentence(findings));
    page.put("skipped", OutlierText.skipped(findings));
    page.put("apart", OutlierText.apart(findings, APART));
    page.put("costs", Page.table(OutlierDisplay.costs(findings)));
    page.put(
        "limits",
        findings.figures().limits().isEmpty()
            ? null
            : Page.table(OutlierDisplay.limits(findings, LIMITS)));
    page.put("knownText", findings.known() == null ? null : OutlierText.known(findings));
    page.put(
        "known",
        findings.knownDefects().isEmpty()
            ? null
            : Page.table(OutlierDisplay.known(findings, KNOWN)));
    PatternReport patterns = new PatternReport(findings.patterns());
    page.put("patternText", patterns.text());
    page.put("patterns", findings.patterns().hasMaps() ? Page.table(patterns.display(LOTS)) : null);
    page.put("measured", !findings.tests().isEmpty());
    addWafers(page, findings);
    addTests(page, findings);
    List<FlaggedDies.Die> dies = evidence.dies().stream().limit(DIES).toList();
    page.put("flagged", dies.isEmpty() ? null : Page.table(OutlierDisplay.flagged(findings, dies)));
    page.put("moreFlagged", dies.size() < findings.outcome().all().flagged());
    page.put("fixed", findings.settings().allowance().isFixed());
    ObjectNode data = Json.object();
    addGallery(page, data, findings, evidence);
    evidence.addTo(data, findings);
    page.put("leading", !data.get("leading").isEmpty());
    data.set(
        "rules",
        Json.array(
            Rule.ALL,
            rule ->
                Json.object()
                    .put("title", rule.title())
                    .put("ran", findings.settings().rules().contains(rule))));
    page.layout(layout, data);
    page.put("charts", Page.resource("evidence.js"));
    return page.render("screen", data);
  }

  private static void addWafers(Page page, OutlierFindings findings) {
    Set<String> listed =
        OutlierFindings.ranked(findings.outcome(), findings.holds(), findings.patterns()).stream()
            .limit(WAFERS)
            .map(Gallery.Candidate::key)
            .collect(Collectors.toSet());
    List<Map.Entry<String, Outcome.Wafer>> wafers =
        findings.outcome().wafers().entrySet().stream()
            .filter(wafer -> listed.contains(wafer.getKey()))
            .toList();
    page.put("wafers", Page.table(OutlierDisplay.wafers(findings, wafers)));
  }

  private static void addTests(Page page, OutlierFindings findings) {
    TestTable table = new TestTable(findings);
    Map<Boolean, List<TestSummary>> whole =
        findings.summaries().stream()
            .collect(
                Collectors.partitioningBy(row -> row.wafer().isEmpty() && row.site().isEmpty()));
    List<TestSummary> differing = whole.getOrDefault(false, List.of());
    page.put("tests", Page.table(table.display(whole.getOrDefault(true, List.of()), true)));
    page.put(
        "differing",
        differing.isEmpty()
            ? null
            : Page.table(table.display(differing.stream().limit(DIFFERING).toList(), false)));
    page.put("moreDiffering", differing.size() > DIFFERING);
  }

  private static void addGallery(
      Page page, ObjectNode data, OutlierFindings findings, Evidence evidence) {
    Map<String, List<WaferYields.Apart>> apart = findings.holds().byWafer();
    PatternReport patterns = new PatternReport(findings.patterns());
    boolean mapped = findings.patterns().hasMaps();
    ArrayNode gallery = data.putArray("gallery");
    List<Map<String, Object>> captions = new ArrayList<>();
    for (String key : evidence.wafers()) {
      Outcome.Wafer wafer = findings.outcome().wafers().getOrDefault(key, Outcome.Wafer.EMPTY);
      String why = apart.containsKey(key) ? " " + OutlierText.why(apart.get(key)) + "." : "";
      captions.add(
          Gallery.caption(
              captions.size(),
              key,
              false,
              why.isEmpty() ? "" : "stands apart",
              mapped ? patterns.word(key) : ""));
      gallery
          .addObject()
          .put("name", KeyText.shown(key))
          .put(
              "facts",
              Numbers.format(
                  "%,d of %,d screened dies are flagged.%s%s",
                  wafer.flagged(),
                  wafer.screened(),
                  mapped ? " " + patterns.sentence(key) : "",
                  why))
          .put("apart", apart.containsKey(key))
          .set("map", evidence.map(key));
    }
    page.put("gallery", captions);
    page.put(
        "groupWord",
        evidence.hasPlaces() || findings.run().input().overview().wafers() > 0 ? "Wafer" : "Lot");
    page.put("placed", evidence.hasPlaces());
    page.put("whole", captions.size() == findings.outcome().wafers().size());
  }
}
