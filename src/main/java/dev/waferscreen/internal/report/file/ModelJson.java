package dev.waferscreen.internal.report.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.report.data.KappaBands;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.text.BatchText;
import dev.waferscreen.internal.report.text.ModelText;
import dev.waferscreen.internal.table.ModelTables;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;

/** The summary.json of {@code run}, {@code fit}, {@code rank} and {@code score}. */
public final class ModelJson {
  private ModelJson() {}

  public static ObjectNode of(ModelFindings findings) {
    FittedModel model = findings.model();
    Evaluation evaluation = findings.evaluation();
    ObjectNode node =
        SummaryJson.start(findings.run(), ModelText.verdict(findings))
            .put("method", model.method())
            .put("dies", findings.counts().all())
            .put("not_measured", findings.counts().of(Subset.NOT_MEASURED))
            .put("flagged", evaluation.flagged())
            .put("tests", model.inputs().tests().size())
            .put("indicator", Names.word(model.scorer().indicator()))
            .put("cutoff", Json.finite(model.cutoffs().overall()));
    node.set("warnings", SummaryJson.texts(findings.run().warnings()));
    node.setAll(figures(findings.kept()));
    node.set("tuned_at_overall_cutoff", SummaryJson.figures(evaluation.tunedAtOverall()));
    node.put("av1", Json.finite(findings.sweptScores().defectiveMean()));
    node.put("av0", Json.finite(findings.sweptScores().goodMean()));
    node.set("parts", subsets(findings.counts()));
    ArrayNode methods = node.putArray("methods");
    for (MethodResult method : findings.methods()) {
      ObjectNode row = methods.addObject().put("method", method.method());
      row.put("chosen", method.equals(findings.kept())).setAll(figures(method));
    }
    node.set(
        "equal_yield_loss", Json.array(findings.equalLosses(), loss -> atLoss(findings, loss)));
    ModelFindings.ShortlistResult shortlist = findings.shortlist();
    if (shortlist != null) {
      node.putObject("shortlist")
          .put("tolerance", shortlist.tolerance())
          .<ObjectNode>set("tests", Json.texts(shortlist.chosen()))
          .set("steps", SummaryJson.rows(ModelCsv.testsKept(shortlist)));
    }
    node.set("cics", SummaryJson.rows(ModelTables.cics(model)));
    node.put("batch_count", findings.batches().size());
    node.putPOJO("batch_kappas", KappaBands.of(evaluation, Evaluation.Batch::tuned).orElse(null));
    node.set("batches", SummaryJson.rows(ModelCsv.batches(findings, SummaryJson.BATCHES)));
    SummaryJson.finish(node, findings.run(), findings.settings());
    return node.set(
        "batch_cutoffs", findings.gain() == null ? null : gain(findings, findings.gain()));
  }

  private static JsonNode gain(ModelFindings findings, BatchCutoffGain gain) {
    ObjectNode node =
        Json.object()
            .put("judged_on", Names.word(gain.basis()))
            .put("verdict", Names.word(gain.conclusion()))
            .put("text", BatchText.gain(findings))
            .put("kappa_gain", Json.finite(gain.kappaGain()));
    node.set("kappa_gain_interval", ends(gain.kappaInterval()));
    node.set("own", SummaryJson.figures(gain.sum().own()));
    return node.set("overall", SummaryJson.figures(gain.sum().overall()));
  }

  private static ObjectNode figures(MethodResult method) {
    ObjectNode holdout = SummaryJson.figures(method.evaluation().holdout());
    if (holdout != null) {
      ConfidenceIntervals intervals = method.intervals();
      ObjectNode ranges =
          holdout.put("like_chance", intervals.includesChance()).putObject("intervals");
      ranges.set("dppm", ends(intervals.dppm()));
      ranges.set("kappa", ends(intervals.kappa()));
      ranges.set("tp_rate", ends(intervals.caught()));
      ranges.set("yield_loss", ends(intervals.yieldLoss()));
    }
    ObjectNode node = Json.object().set("holdout", holdout);
    node.set("tuned", SummaryJson.figures(method.evaluation().tuned()));
    Cutoffs cutoffs = method.cutoffs();
    Confusion outOfFold =
        cutoffs != null && cutoffs.tunedOn() == TunedOn.FOLDS ? cutoffs.outcome() : Confusion.EMPTY;
    return node.set("out_of_fold", SummaryJson.figures(outOfFold));
  }

  private static JsonNode ends(ConfidenceIntervals.Range range) {
    return Json.numbers(range.low(), range.high());
  }

  /** The share of the defective dies that each method catches within a yield loss. */
  private static JsonNode atLoss(ModelFindings findings, double loss) {
    ObjectNode node = Json.object().put("yield_loss", loss);
    ObjectNode caught = node.putObject("tp_rate");
    for (MethodResult method : findings.methods()) {
      caught.put(method.method(), Json.finite(findings.judgedScores(method).within(loss).tpRate()));
    }
    return node;
  }

  private static JsonNode subsets(SubsetCounts counts) {
    ObjectNode node = Json.object();
    for (Subset subset : Subset.values()) {
      node.putObject(Names.lower(subset.name()))
          .put("defective", counts.of(subset, Label.DEFECTIVE))
          .put("good", counts.of(subset, Label.GOOD))
          .put("unknown", counts.of(subset, Label.UNKNOWN));
    }
    return node;
  }
}
