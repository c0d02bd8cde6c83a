package dev.waferscreen.internal.report.html;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.report.picture.FlaggedDies;
import dev.waferscreen.internal.report.picture.ScreenPictures;
import dev.waferscreen.internal.report.text.ScreenText;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.Map;

/** The report of {@code screen}, from screen.mustache. */
public final class ScreenPage {
  private static final int APART = 25;
  private static final int FLAGGED_DIES = 300;
  private static final int DIFFERING = 1000;

  private ScreenPage() {}

  public static String html(ScreenFindings findings, ScreenPictures pictures, WaferLayout layout) {
    Page page = new Page(findings.run(), layout);
    ScreenPageTables tables = new ScreenPageTables(findings);
    page.put("sizes", ScreenText.sizes(findings));
    page.put("sentence", ScreenText.verdict(findings));
    page.put("skipped", ScreenText.skipped(findings));
    page.put("apart", ScreenText.apart(findings, APART));
    page.put("knownText", ScreenText.knownDefects(findings));
    page.put("patternText", ScreenText.patterns(findings.patterns()));
    page.put("fixed", findings.settings().policy().isFixed());
    page.put("costs", tables.costs());
    page.put("limits", tables.limits());
    page.put("known", tables.knownDefects());
    page.put("patterns", findings.patterns().hasMaps() ? tables.patterns() : null);
    page.put("wafers", tables.wafers());

    List<TestSummary> differing =
        findings.summaries().stream().filter(row -> !row.isWhole()).toList();
    page.put("measured", !findings.tests().isEmpty());
    page.put("tests", tables.wholeTests());
    page.put("differing", tables.differingTests(differing.stream().limit(DIFFERING).toList()));
    page.put("moreDiffering", differing.size() > DIFFERING);

    List<FlaggedDies.Flagged> dies = pictures.dies().stream().limit(FLAGGED_DIES).toList();
    page.put("flagged", tables.flagged(dies));
    page.put("moreFlagged", dies.size() < findings.counts().all().flagged());
    addPictures(page, findings, pictures);
    page.put("charts", Page.resource("evidence.js"));
    return page.render("screen");
  }

  private static void addPictures(Page page, ScreenFindings findings, ScreenPictures pictures) {
    pictures.wafers().forEach(key -> addWafer(page, findings, key, pictures.map(key)));
    boolean hasWafers = pictures.hasPlaces() || findings.run().input().overview().wafers() > 0;
    page.put("groupWord", hasWafers ? "Wafer" : "Lot");
    page.put("placed", pictures.hasPlaces());
    page.put("complete", pictures.wafers().size() == findings.counts().wafers().size());
    pictures.addTo(page.data, findings);
    List<Integer> leading = pictures.leading(findings.limits());
    page.put("leading", !leading.isEmpty());
    page.data.putPOJO("leading", leading);
    ArrayNode rules = page.data.putArray("rules");
    for (Rule rule : Rule.ALL) {
      boolean ran = findings.settings().rules().contains(rule);
      rules.addObject().put("title", rule.title()).put("ran", ran);
    }
  }

  private static void addWafer(Page page, ScreenFindings findings, String key, JsonNode map) {
    FlagCounts.Wafer counts = findings.wafer(key);
    NamedPattern named = findings.patterns().on(key);
    boolean mapped = findings.patterns().hasMaps();
    boolean apart = findings.holds().byWafer().containsKey(key);
    String pattern =
        named.pattern() == null
            ? " Its pattern is not named: " + named.why() + "."
            : Numbers.format(
                " Its pattern is %s, with a confidence of %.2f.", named.word(), named.confidence());
    String facts =
        Numbers.format("%,d of %,d screened dies are flagged.", counts.flagged(), counts.screened())
            + (mapped ? pattern : "")
            + (apart ? " " + ScreenText.whyApart(findings.holds(), key) + "." : "");
    Map<String, Object> tags =
        Map.of(
            "why",
            apart ? "stands apart" : "",
            "pattern",
            mapped ? ScreenPageTables.name(named) : "");
    page.addWafer(key, tags, facts, map).put("apart", apart);
  }
}
