package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The page of the commands that learn or apply a model. */
public final class HtmlReport {
  private static final int BATCHES = 500;
  private static final int UNSCROLLED = 50;
  private static final int CICS = 200;
  private static final int HISTOGRAMS = 12;
  private static final int RANKS = 25;

  private final Findings findings;
  private final Pictures pictures;
  private final Page page;

  private HtmlReport(Findings findings, Pictures pictures) {
    this.findings = findings;
    this.pictures = pictures;
    page = new Page(findings.run());
  }

  public static String html(Findings findings, Pictures pictures) {
    return new HtmlReport(findings, pictures).render();
  }

  private String render() {
    List<Evaluation.Batch> batches = BatchFigures.mattering(findings, BATCHES);
    List<HistogramData> tests =
        pictures.tests().stream()
            .filter(test -> test.edges().length > 0)
            .limit(HISTOGRAMS)
            .map(test -> new HistogramData(test, findings.model()))
            .toList();
    addVerdict();
    addBatches(batches);
    addMaps();
    addCics(tests);
    addSettings();
    page.put("echarts", Page.resource("echarts.min.js"));
    page.put("notices", Page.resource("notices.txt"));
    ObjectNode data = ChartData.data(findings, pictures, batches, tests);
    page.layout(pictures.layout(), data);
    return page.render("report", data);
  }

  private void addVerdict() {

    page.put("lot", SummaryText.lot(findings));
    page.put("model", SummaryText.model(findings));
    page.put("sentence", SummaryText.sentence(findings));
    page.put("tuned", SummaryText.tuned(findings));
    page.put("standingOut", BatchText.standingOut(findings));
    page.put("gain", BatchText.gain(findings));
    page.put("bothClasses", !findings.equalLosses().isEmpty());
    page.put("labelled", findings.hasLabels());
    page.put("heldOut", findings.chosen().hasHoldout());

    page.put("tunedHere", findings.chosen().cutoffs() != null);
    page.put(
        "figures",
        SummaryText.figures(findings.chosen()).stream().map(HtmlReport::fields).toList());
    page.put(
        "methods",
        findings.contenders().size() > 1 ? Page.table(DisplayTables.methods(findings)) : null);
    page.put(
        "equalLoss",
        findings.equalLosses().isEmpty() ? null : Page.table(DisplayTables.equalLoss(findings)));
  }

  private void addBatches(List<Evaluation.Batch> shown) {
    int all = findings.evaluation().batches().size();
    page.put("batchWord", SummaryText.batchWord(findings.batching()));
    page.put(
        "batches",
        findings.batching().isNone() ? null : Page.table(DisplayTables.batches(findings, shown)));
    page.put("bands", Page.table(DisplayTables.bands(findings)));
    page.put("allBatches", all == shown.size() ? "" : SummaryText.batches(findings, all));
    page.put("shownBatches", shown.size());
    page.put("manyBatches", shown.size() > UNSCROLLED);
  }

  private void addMaps() {
    Pictures.Maps maps = pictures.maps();
    if (maps == null) {
      page.put("maps", null);
      return;
    }

    page.put("placed", !maps.stack().isEmpty());
    Map<String, String> apart = findings.standingOut();
    List<Map<String, Object>> gallery = new ArrayList<>();
    for (Pictures.Wafer wafer : maps.gallery()) {
      boolean heldOut = wafer.heldOut() && findings.chosen().cutoffs() != null;
      gallery.add(
          Gallery.caption(
              gallery.size(), wafer.key(), heldOut, apart.getOrDefault(wafer.key(), ""), ""));
    }
    page.put("maps", Map.of("whole", maps.whole(), "gallery", gallery));
  }

  private void addCics(List<HistogramData> tests) {
    FittedModel model = findings.model();
    Ranking ranking = model.learned().ranking();
    page.put("cics", Page.table(DisplayTables.cics(model, CICS)));
    page.put("scorecard", Scorecard.suits(model) ? Page.table(ModelText.scorecard(model)) : null);
    page.put("derived", ModelText.derived(model));
    page.put("moreCics", model.scorer().cics().size() > CICS);
    page.put("training", SummaryText.training(ranking));
    List<Map<String, Object>> histograms = new ArrayList<>();
    for (HistogramData one : tests) {
      histograms.add(
          Map.of(
              "index",
              histograms.size(),
              "name",
              one.test().test(),
              "units",
              one.scale().unit(),
              "note",
              one.note()));
    }
    page.put("histograms", histograms);
    page.put("ranking", Page.table(DisplayTables.ranking(model, RANKS)));
    Findings.ShortlistResult fewer = findings.fewer();
    page.put("shortlist", fewer == null ? null : SummaryText.shortlist(fewer));
    page.put("kept", fewer == null ? null : Page.table(DisplayTables.testsKept(fewer)));
  }

  private void addSettings() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("inputs", String.join(", ", findings.run().invocation().inputs()));
    InputSummary input = findings.run().input();
    facts.put("label", Objects.requireNonNullElse(input.label(), ""));
    facts.put("key", String.join(", ", input.key()));
    input
        .leftOutByReason()
        .forEach((why, names) -> facts.put("no test: " + why, Names.list(names)));

    facts.putAll(SummaryJson.settings(findings));
    findings.run().versions().forEach((name, version) -> facts.put(name + " version", version));
    facts.values().removeIf(String::isEmpty);
    List<Map<String, String>> rows = new ArrayList<>();
    facts.forEach((name, value) -> rows.add(Map.of("name", name, "value", value)));
    page.put("facts", rows);
  }

  /** A record's components by name, for the template. */
  private static Map<?, ?> fields(Record record) {
    return Json.MAPPER.convertValue(record, Map.class);
  }
}
