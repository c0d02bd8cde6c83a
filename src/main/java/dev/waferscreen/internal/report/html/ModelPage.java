package dev.waferscreen.internal.report.html;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.report.data.InputSummary;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.data.WaferPriority;
import dev.waferscreen.internal.report.picture.ChartNumbers;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.report.picture.TestHistogram;
import dev.waferscreen.internal.report.text.BatchText;
import dev.waferscreen.internal.report.text.CicText;
import dev.waferscreen.internal.report.text.Figure;
import dev.waferscreen.internal.report.text.InputText;
import dev.waferscreen.internal.report.text.ModelText;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The report of {@code run}, {@code rank} and {@code score}, from report.mustache. */
public final class ModelPage {
  /** A table with more batches than this gets a scroll bar. */
  private static final int UNSCROLLED = 50;

  private static final int CICS = 200;
  private static final int HISTOGRAMS = 12;

  private final ModelFindings findings;
  private final Page page;

  private ModelPage(ModelFindings findings, WaferLayout layout) {
    this.findings = findings;
    page = new Page(findings.run(), layout);
  }

  public static String html(ModelFindings findings, ModelPictures pictures, WaferLayout layout) {
    ModelPage report = new ModelPage(findings, layout);
    report.addVerdict();
    report.addBatches();
    if (pictures.maps() != null) {
      ModelGallery.add(report.page, findings, pictures.maps());
    }
    TradeOffCharts.add(report.page.data, findings);
    report.addCics();
    report.addHistograms(pictures.tests());
    report.addSettings();
    report.page.put("echarts", Page.resource("echarts.min.js"));
    report.page.put("licences", Page.resource("notices.txt"));
    return report.page.render("report");
  }

  private void addVerdict() {
    page.put("sizes", ModelText.sizes(findings));
    page.put("sentence", ModelText.verdict(findings));
    page.put("bestCase", ModelText.bestCase(findings));
    page.put("standingOut", BatchText.apart(findings, Listing.IN_FILES));
    page.put("gain", BatchText.gain(findings));
    page.put("labelled", findings.hasLabels());
    page.put("heldOut", findings.kept().hasHoldout());
    page.put("tunedHere", findings.kept().isTunedHere());
    page.put("figures", Figure.of(findings.kept()));
    page.put("methods", findings.methods().size() > 1 ? ModelPageTables.methods(findings) : null);
    page.put(
        "equalLoss", findings.equalLosses().isEmpty() ? null : ModelPageTables.equalLoss(findings));
  }

  private void addBatches() {
    List<Evaluation.Batch> all = findings.batches();
    Set<String> listed = WaferPriority.listed(all.stream().map(this::priority));
    List<Evaluation.Batch> shown =
        all.stream().filter(batch -> listed.contains(batch.key())).toList();
    page.put("batchWord", BatchText.noun(findings.batching()));
    page.put(
        "batches", findings.batching().isNone() ? null : ModelPageTables.batches(findings, shown));
    page.put("bands", ModelPageTables.kappaBands(findings.evaluation()));
    page.put(
        "allBatches",
        all.size() == shown.size() ? "" : BatchText.count(all.size(), findings.batching()));
    page.put("shownBatches", shown.size());
    page.put("manyBatches", shown.size() > UNSCROLLED);
    page.data.set("batches", Json.array(shown, this::bars));
  }

  private WaferPriority priority(Evaluation.Batch batch) {
    boolean apart = findings.apart().contains(batch.key());
    long errors = batch.tuned().plus(batch.holdout()).errors();
    return new WaferPriority(batch.key(), batch.dies(), apart, errors, batch.flagged());
  }

  private JsonNode bars(Evaluation.Batch batch) {
    ConfidenceIntervals.Range likely = findings.likelyCutoff(batch);
    return Json.object()
        .<ObjectNode>set("key", Json.texts(KeyText.values(batch.key())))
        .put("name", KeyText.shown(batch.key()))
        .put("cutoff", ChartNumbers.brief(batch.cutoff()))
        .put("own", batch.own())
        .put("apart", findings.apart().contains(batch.key()))
        .put("flagged", ChartNumbers.brief(batch.flaggedShare()))
        .put("defective", ChartNumbers.brief(1 - batch.goodShare()))
        .set("likely", ChartNumbers.of(likely.low(), likely.high()));
  }

  private void addCics() {
    FittedModel model = findings.model();
    page.put("cics", CicText.cics(model, CICS));
    page.put("moreCics", model.scorer().cics().size() > CICS);
    page.put("hits", CicText.hits(model));
    page.put("scorecard", Scorecard.appliesTo(model) ? CicText.scorecard(model) : null);
    page.put("derived", CicText.derivedTests(model));
    page.put("ranking", ModelPageTables.ranking(model));
    if (findings.shortlist() != null) {
      page.put("shortlist", ModelText.shortlist(findings.shortlist(), Integer.MAX_VALUE));
      page.put("kept", ModelPageTables.testsKept(findings.shortlist()));
    }
  }

  private void addHistograms(List<TestHistogram> tests) {
    List<Map<String, Object>> captions = new ArrayList<>();
    ArrayNode charts = page.data.putArray("tests");
    for (TestHistogram test : tests) {
      if (test.edges().length > 0 && charts.size() < HISTOGRAMS) {
        HistogramChart chart = new HistogramChart(test, findings.model());
        captions.add(
            Map.of(
                "index",
                charts.size(),
                "name",
                test.test(),
                "units",
                chart.scale().unit(),
                "note",
                chart.note()));
        charts.add(chart.toJson());
      }
    }
    page.put("histograms", captions);
  }

  private void addSettings() {
    InputSummary input = findings.run().input();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("inputs", String.join(", ", findings.run().invocation().inputs()));
    facts.put("label", Objects.requireNonNullElse(input.label(), ""));
    facts.put("key", String.join(", ", input.key()));
    InputText.leftOutByReason(input)
        .forEach((why, names) -> facts.put("no test: " + why, Names.list(names)));
    facts.putAll(findings.settings());
    findings.run().versions().forEach((name, version) -> facts.put(name + " version", version));
    facts.values().removeIf(String::isEmpty);
    List<Map<String, String>> rows = new ArrayList<>();
    facts.forEach((name, value) -> rows.add(Map.of("name", name, "value", value)));
    page.put("facts", rows);
  }
}
