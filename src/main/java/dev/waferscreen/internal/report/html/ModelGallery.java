package dev.waferscreen.internal.report.html;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.ScoreExplainer;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.picture.ChartNumbers;
import dev.waferscreen.internal.report.picture.DieGrid;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.report.picture.WaferPicture;
import dev.waferscreen.internal.report.text.BatchText;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The wafer maps on the page of a model, with the Cics behind each flagged die. */
final class ModelGallery {
  /** With more flagged dies than this on its maps, the page keeps one reason for each. */
  private static final int FULLY_EXPLAINED = 20_000;

  private final ModelFindings findings;
  private final int mostReasons;

  /** By its index, the text and the points of each Cic that some reason names. */
  private final ObjectNode cics = Json.object();

  private ModelGallery(ModelFindings findings, int mostReasons) {
    this.findings = findings;
    this.mostReasons = mostReasons;
  }

  static void add(Page page, ModelFindings findings, ModelPictures.Maps maps) {
    long explained =
        maps.gallery().stream().mapToLong(wafer -> wafer.picture().grid().explained()).sum();
    ModelGallery gallery =
        new ModelGallery(findings, explained > FULLY_EXPLAINED ? 1 : Integer.MAX_VALUE);
    Map<String, Evaluation.Batch> batches = new HashMap<>();
    if (findings.batching().equals(Batching.of(DieKey.Scope.WAFER))) {
      findings.batches().forEach(batch -> batches.put(batch.key(), batch));
    }
    maps.gallery().forEach(wafer -> gallery.add(page, wafer, batches.get(wafer.key())));
    page.data.set("stack", maps.stack().toJson(Function.identity(), gallery::reasons));
    page.data.set("cics", gallery.cics);
    page.put("maps", true);
    page.put("placed", !maps.stack().isEmpty());
    page.put("complete", maps.complete());
  }

  /** The batch is null unless the batches are wafers. */
  private void add(Page page, ModelPictures.Wafer wafer, Evaluation.@Nullable Batch batch) {
    WaferPicture picture = wafer.picture();
    String apart = BatchText.whyApart(findings.apart(), wafer.key());
    String cutoffs =
        DoubleStream.of(picture.cutoffs())
            .mapToObj(Numbers::cutoff)
            .collect(Collectors.joining(" to "));
    ObjectNode data =
        page.addWafer(
            wafer.key(),
            Map.of("holdout", wafer.heldOut() && findings.kept().isTunedHere(), "why", apart),
            cutoffs.isEmpty() ? "No die was measured." : "Cutoff " + cutoffs + ".",
            picture.grid().toJson(ModelGallery::worst, this::reasons));
    if (batch != null && !cutoffs.isEmpty()) {
      ConfidenceIntervals.Range likely = findings.likelyCutoff(batch);
      data.put("facts", facts(batch, likely, apart));
      data.set("likely", ChartNumbers.of(likely.low(), likely.high()));
    }
    data.set("cutoffs", Json.numbers(picture.cutoffs()));
    data.set("scores", picture.distribution(findings.model().scorer().givesWholeScores()));
  }

  private static String facts(
      Evaluation.Batch batch, ConfidenceIntervals.Range likely, String apart) {
    return Numbers.format(
        "%s cutoff %s%s. %s%,d flagged (%s).%s",
        batch.own() ? "Own" : "Overall",
        Numbers.cutoff(batch.cutoff()),
        Double.isNaN(likely.low()) ? "" : "; its best is likely " + BatchText.likely(likely),
        Double.isNaN(batch.goodShare()) ? "" : "Yield " + Numbers.percent(batch.goodShare()) + ". ",
        batch.flagged(),
        Numbers.percent(batch.flaggedShare()),
        apart.isEmpty() ? "" : " It stands apart from its lot: " + apart + ".");
  }

  /** The last outcome that some die of a cell has. */
  private static long[] worst(long[] dies) {
    return new long[] {IntStream.range(0, dies.length).filter(i -> dies[i] > 0).max().orElse(0)};
  }

  /** How many Cics are active, and then each leading one's index and the die's values for it. */
  private JsonNode reasons(DieGrid.Reasons reasons) {
    FittedModel model = findings.model();
    ArrayNode node = Json.NODES.arrayNode().add(reasons.active());
    for (DieGrid.Hit hit : reasons.leading().stream().limit(mostReasons).toList()) {
      Cic cic = model.scorer().cics().get(hit.cic());
      String key = Integer.toString(hit.cic());
      if (!cics.has(key)) {
        cics.putArray(key).add(model.describe(cic)).add(cic.points());
      }
      StringJoiner values = new StringJoiner(" and ", "", ScoreExplainer.mostlyBy(hit.behind()));
      for (int i = 0; i < hit.values().size(); i++) {
        String units = model.test(cic.conditions().get(i).test()).units();
        values.add(SiPrefixes.write(hit.values().get(i), units));
      }
      node.add(hit.cic()).add(values.toString());
    }
    return node;
  }
}
