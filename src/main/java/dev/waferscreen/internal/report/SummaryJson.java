package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.cutoff.ConfidenceIntervals;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.TunedOn;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.table.ModelTables;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code summary.json}. An undefined ratio is null, and x/0 is the text "Infinity".
 */
public final class SummaryJson {
  static final int BATCHES = 1000;

  private SummaryJson() {}

  public static ObjectNode of(Findings findings) {
    FittedModel model = findings.model();
    Evaluation evaluation = findings.evaluation();
    ObjectNode node =
        findings
            .run()
            .summary(SummaryText.sentence(findings))
            .put("method", model.method())
            .put("dies", findings.counts().all())
            .put("not_measured", findings.counts().of(Subset.NOT_MEASURED))
            .put("flagged", evaluation.flagged())
            .put("tests", model.inputs().tests().size())
            .put("indicator", Names.word(model.scorer().indicator()))
            .put("cutoff", Json.finite(model.cutoffs().overall()));
    node.set("warnings", findings.run().warningTexts());
    node.setAll(results(findings.chosen()));
    node.set("tuned_at_overall_cutoff", figures(evaluation.tunedAtOverall()));
    node.put("av1", Json.finite(findings.swept().defectiveMean()))
        .put("av0", Json.finite(findings.swept().goodMean()));
    node.set("parts", parts(findings.counts()));
    ArrayNode methods = node.putArray("methods");
    for (Findings.Contender one : findings.contenders()) {
      methods
          .addObject()
          .put("method", one.name())
          .put("chosen", one.equals(findings.chosen()))
          .setAll(results(one));
    }
    node.set(
        "equal_yield_loss", Json.array(findings.equalLosses(), loss -> atLoss(findings, loss)));
    if (findings.fewer() != null) {
      node.putObject("shortlist")
          .put("tolerance", findings.fewer().tolerance())
          .<ObjectNode>set("tests", Json.texts(findings.fewer().tests()))
          .set("steps", rows(ResultTables.testsKept(findings.fewer())));
    }
    node.set("cics", rows(ModelTables.cics(model)));
    node.put("batch_count", evaluation.batches().size());
    Optional<BatchFigures.Kappas> kappas = BatchFigures.kappas(evaluation, Evaluation.Batch::tuned);
    node.set("batch_kappas", Json.MAPPER.valueToTree(kappas.orElse(null)));
    List<Evaluation.Batch> first = evaluation.batches().stream().limit(BATCHES).toList();
    node.set("batches", rows(ResultTables.batches(findings, first)));
    return findings.run().describe(node, settings(findings)).set("batch_cutoffs", gain(findings));
  }

  private static @Nullable JsonNode gain(Findings findings) {
    BatchGain gain = findings.gain();
    if (gain == null) {
      return null;
    }
    ObjectNode node =
        Json.object()
            .put("judged_on", Names.word(gain.basis()))
            .put("verdict", Names.word(gain.verdict()))
            .put("text", BatchText.gain(findings))
            .put("kappa_gain", Json.finite(gain.kappaGain()));
    node.set("kappa_gain_interval", ends(gain.kappaInterval()));
    node.set("own", figures(gain.sum().own()));
    return node.set("overall", figures(gain.sum().overall()));
  }

  /** The options that were given, and the defaults that decide most. */
  static Map<String, String> settings(Findings findings) {
    FittedModel model = findings.model();
    Map<String, String> settings = new TreeMap<>();
    settings.put("objective", model.cutoffs().settings().objective().toString());
    settings.put("pooling", Names.word(model.cutoffs().settings().pooling()));
    settings.put("batch", findings.batching().toString());
    settings.put("scale-within", Names.word(model.inputs().drift().within()));
    model.provenance().entrySet().stream()
        .filter(note -> List.of("seed", "holdout").contains(note.getKey()))
        .forEach(note -> settings.put(note.getKey(), note.getValue()));
    settings.putAll(findings.run().invocation().options());
    return settings;
  }

  private static ObjectNode results(Findings.Contender contender) {
    ObjectNode holdout = figures(contender.evaluation().holdout());
    if (holdout != null) {
      ConfidenceIntervals intervals = contender.intervals();
      ObjectNode ranges =
          holdout.put("like_chance", intervals.includesChance()).putObject("intervals");
      ranges.set("dppm", ends(intervals.dppm()));
      ranges.set("kappa", ends(intervals.kappa()));
      ranges.set("tp_rate", ends(intervals.caught()));
      ranges.set("yield_loss", ends(intervals.yieldLoss()));
    }
    ObjectNode node = Json.object();
    node.set("holdout", holdout);
    node.set("tuned", figures(contender.evaluation().tuned()));
    Cutoffs cutoffs = contender.cutoffs();
    return node.set(
        "out_of_fold",
        cutoffs != null && cutoffs.tunedOn() == TunedOn.FOLDS ? figures(cutoffs.outcome()) : null);
  }

  private static JsonNode ends(ConfidenceIntervals.Range range) {
    return Json.NODES.arrayNode().add(Json.finite(range.low())).add(Json.finite(range.high()));
  }

  static @Nullable ObjectNode figures(Confusion confusion) {
    return confusion.dies() == 0
        ? null
        : (ObjectNode)
            rows(Table.of(List.of(confusion)).figures(Function.identity()).build()).get(0);
  }

  private static JsonNode atLoss(Findings findings, double loss) {
    ObjectNode node = Json.object().put("yield_loss", loss);
    ObjectNode caught = node.putObject("tp_rate");
    for (Findings.Contender one : findings.contenders()) {
      caught.put(one.name(), Json.finite(findings.judgedScores(one).within(loss).tpRate()));
    }
    return node;
  }

  private static JsonNode parts(SubsetCounts counts) {
    ObjectNode node = Json.object();
    for (Subset subset : Subset.values()) {
      node.putObject(Names.lower(subset.name()))
          .put("defective", counts.of(subset, Label.DEFECTIVE))
          .put("good", counts.of(subset, Label.GOOD))
          .put("unknown", counts.of(subset, Label.UNKNOWN));
    }
    return node;
  }

  static ArrayNode rows(Table table) {
    return Json.array(
        table.rows(),
        row -> {
          ObjectNode node = Json.object();
          for (int i = 0; i < row.size(); i++) {
            node.putPOJO(table.fields().get(i).name(), row.get(i));
          }
          return node;
        });
  }
}
