package dev.waferscreen.internal.model.format;

import static dev.waferscreen.internal.model.format.JsonFields.choice;
import static dev.waferscreen.internal.text.Json.NODES;
import static dev.waferscreen.internal.text.Json.array;
import static dev.waferscreen.internal.text.Json.finite;
import static dev.waferscreen.internal.text.Json.list;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.metrics.ConfidenceIntervals;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.TrainingLot;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The JSON of a saved {@link FittedModel}, which holds all that retuning and reports need. A null
 * limit is open, and a null cutoff flags nothing.
 */
public final class SavedModelFormat {
  private SavedModelFormat() {}

  public static JsonNode write(FittedModel model) {
    ObjectNode node = Json.object().put("method", model.method());
    node.set("inputs", inputs(model.inputs()));
    node.set("scorer", ScorerFormat.write(model.scorer()));
    node.set("ranking", ranking(model.learned().ranking()));
    // The format does not store the kind of a warning, so it holds only the leaks.
    List<Warning> leaks =
        model.learned().warnings().stream()
            .filter(warning -> warning.kind() == Warning.Kind.LEAK)
            .toList();
    node.set("warnings", array(leaks, warning -> NODES.textNode(warning.text())));
    node.set("cutoffs", cutoffs(model.cutoffs()));
    if (model.calibration() != null) {
      node.set("calibration", JsonFields.calibration(model.calibration()));
    }
    if (!model.learned().lot().equals(TrainingLot.UNKNOWN)) {
      node.set("trainingLot", Json.MAPPER.valueToTree(model.learned().lot()));
    }
    model.provenance().forEach(node.putObject("provenance")::put);
    return node;
  }

  public static FittedModel read(JsonNode node) {
    Map<String, String> provenance = new TreeMap<>();
    node.required("provenance")
        .properties()
        .forEach(note -> provenance.put(note.getKey(), note.getValue().asText()));

    return new FittedModel(
        new FittedModel.Learned(
            node.required("method").asText(),
            ScorerFormat.read(node.required("scorer")),
            ranking(node.required("ranking")),
            list(node, "warnings", text -> new Warning(Warning.Kind.LEAK, text.asText())),
            node.has("trainingLot")
                ? Json.MAPPER.convertValue(node.required("trainingLot"), TrainingLot.class)
                : TrainingLot.UNKNOWN),
        cutoffs(node.required("cutoffs"), node.required("method").asText()),
        JsonFields.calibration(node.path("calibration")),
        inputs(node.required("inputs")),
        provenance);
  }

  private static JsonNode inputs(FittedModel.Inputs inputs) {
    ObjectNode node =
        Json.object()
            .put("scaleWithin", Names.word(inputs.drift().within()))
            .put("scaleBy", Names.word(inputs.drift().by()));
    ObjectNode specs = node.putObject("specs");
    new TreeMap<>(inputs.definitions())
        .values().stream()
            .filter(test -> !test.toJson().isEmpty())
            .forEach(test -> specs.set(test.name(), test.toJson()));
    return node.set("tests", Json.texts(inputs.tests()));
  }

  private static FittedModel.Inputs inputs(JsonNode node) {
    JsonNode specs = node.required("specs");
    List<String> names = list(node, "tests", JsonNode::asText);
    return FittedModel.Inputs.of(
        names.stream().map(name -> TestDefinition.fromJson(name, specs.path(name))).toList(),
        new DriftScaling(
            choice(node, "scaleWithin", DieKey.Scope.class),
            choice(node, "scaleBy", DriftScaling.By.class)));
  }

  private static JsonNode ranking(Ranking ranking) {
    ObjectNode node =
        Json.object().put("defective", ranking.defective()).put("good", ranking.good());
    node.set("entries", array(ranking.entries(), SavedModelFormat::entry));
    return node.set("skipped", Json.MAPPER.valueToTree(ranking.skipped()));
  }

  private static Ranking ranking(JsonNode node) {
    return new Ranking(
        list(node, "entries", SavedModelFormat::entry),
        list(node, "skipped", test -> Json.MAPPER.convertValue(test, Ranking.Skipped.class)),
        node.required("defective").asLong(),
        node.required("good").asLong());
  }

  private static JsonNode entry(Ranking.Entry entry) {
    return ScorerFormat.cic(entry.cic()).put("missing", entry.missing());
  }

  private static Ranking.Entry entry(JsonNode node) {
    return new Ranking.Entry(ScorerFormat.cic(node), node.required("missing").asLong());
  }

  private static JsonNode cutoffs(Cutoffs cutoffs) {
    TuneSettings settings = cutoffs.settings();
    ObjectNode node =
        Json.object()
            .put("objective", settings.objective().toString())
            .put("batchSize", settings.batching().size())
            .put("minBatchLabels", settings.minBatchLabels())
            .put("pooling", Names.word(settings.pooling()))
            .put("tunedOn", Names.word(cutoffs.tunedOn()))
            .put("overall", finite(cutoffs.overall()))
            .put("fingerprint", cutoffs.fingerprint());
    node.set("batchColumns", Json.texts(settings.batching().columns()));
    node.set("scores", scores(cutoffs.scores()));
    if (cutoffs.leansOnEarlier()) {
      node.set("evidence", scores(cutoffs.evidence()));
    }
    return node.set("batches", array(cutoffs.batches(), SavedModelFormat::batch));
  }

  private static JsonNode scores(ScoreTable scores) {
    return array(
        scores.counts(),
        count -> NODES.arrayNode().add(count.score()).add(count.defective()).add(count.good()));
  }

  private static ScoreTable scores(JsonNode counts) {
    ScoreTable scores = new ScoreTable();
    for (JsonNode count : counts) {
      double score = count.required(0).asDouble();
      scores.add(
          new ScoreTable.Count(score, count.required(1).asLong(), count.required(2).asLong()));
    }
    return scores;
  }

  private static Cutoffs cutoffs(JsonNode node, String method) {
    ScoreTable scores = scores(node.required("scores"));
    // A model that was saved without a pooling gets the default of its method.
    Pooling usual = method.equals("paper") ? Pooling.NONE : Pooling.AUTO;
    return new Cutoffs(
        new TuneSettings(
            Objective.parse(node.required("objective").asText()),
            new Batching(
                list(node, "batchColumns", JsonNode::asText), node.required("batchSize").asLong()),
            node.required("minBatchLabels").asInt(),
            node.has("pooling") ? choice(node, "pooling", Pooling.class) : usual),
        choice(node, "tunedOn", TunedOn.class),
        node.required("overall").asDouble(ScoreTable.FLAG_NOTHING),
        scores,
        node.has("evidence") ? scores(node.required("evidence")) : scores,
        list(node, "batches", SavedModelFormat::batch),
        node.required("fingerprint").textValue());
  }

  private static JsonNode batch(Cutoffs.Batch batch) {
    ObjectNode node = Json.object().put("cutoff", finite(batch.cutoff())).put("own", batch.own());
    node.put("low", finite(batch.likely().low())).put("high", finite(batch.likely().high()));
    return JsonFields.withKey(node, batch.key());
  }

  private static Cutoffs.Batch batch(JsonNode node) {
    return new Cutoffs.Batch(
        JsonFields.key(node),
        node.required("cutoff").asDouble(ScoreTable.FLAG_NOTHING),
        node.required("own").asBoolean(),
        new ConfidenceIntervals.Range(
            node.path("low").asDouble(Double.NaN), node.path("high").asDouble(Double.NaN)));
  }
}
