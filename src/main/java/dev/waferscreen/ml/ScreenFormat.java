package dev.waferscreen.ml;

import static dev.waferscreen.core.Json.NODES;
import static dev.waferscreen.core.Json.array;
import static dev.waferscreen.core.Json.choice;
import static dev.waferscreen.core.Json.finite;
import static dev.waferscreen.core.Json.list;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.core.Drift;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Method;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.ScorerFormat;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.Spec;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.core.cutoff.Calibration;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.core.cutoff.Objective;
import dev.waferscreen.core.cutoff.ScoreTable;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.cutoff.TunedOn;
import dev.waferscreen.core.paper.Ranking;
import java.util.Map;
import java.util.TreeMap;

/** The saved layout of a {@link Screen}. A null limit is open, and a null cutoff flags nothing. */
final class ScreenFormat {
  private ScreenFormat() {}

  static JsonNode write(Screen screen) {
    ObjectNode node = NODES.objectNode().put("method", Names.word(screen.method()));
    node.set("inputs", inputs(screen.inputs()));
    node.set("scorer", ScorerFormat.write(screen.scorer()));
    node.set("ranking", ranking(screen.learned().ranking()));
    node.set("warnings", array(screen.learned().warnings(), NODES::textNode));
    node.set("cutoffs", cutoffs(screen.cutoffs()));
    Calibration curve = screen.calibration();
    if (curve != null) {
      node.putObject("calibration").put("intercept", curve.intercept()).put("slope", curve.slope());
    }
    screen.provenance().forEach(node.putObject("provenance")::put);
    return node;
  }

  static Screen read(JsonNode node) {
    Map<String, String> provenance = new TreeMap<>();
    node.required("provenance")
        .properties()
        .forEach(note -> provenance.put(note.getKey(), note.getValue().asText()));
    JsonNode curve = node.get("calibration");
    return new Screen(
        new Screen.Learned(
            choice(node, "method", Method.class),
            ScorerFormat.read(node.required("scorer")),
            ranking(node.required("ranking")),
            list(node, "warnings", JsonNode::asText)),
        cutoffs(node.required("cutoffs")),
        curve == null
            ? null
            : new Calibration(
                curve.required("intercept").asDouble(), curve.required("slope").asDouble()),
        inputs(node.required("inputs")),
        provenance);
  }

  private static JsonNode inputs(Screen.Inputs inputs) {
    ObjectNode node =
        NODES
            .objectNode()
            .put("scaleWithin", Names.word(inputs.drift().within()))
            .put("scaleBy", Names.word(inputs.drift().by()));
    ObjectNode specs = node.putObject("specs");
    inputs.specs().forEach((test, spec) -> specs.set(test, spec.toJson()));
    return node.set("tests", array(inputs.tests(), NODES::textNode));
  }

  private static Screen.Inputs inputs(JsonNode node) {
    Map<String, Spec> specs = new TreeMap<>();
    node.required("specs")
        .properties()
        .forEach(spec -> specs.put(spec.getKey(), Spec.of(spec.getValue())));
    return new Screen.Inputs(
        list(node, "tests", JsonNode::asText),
        specs,
        new Drift(
            choice(node, "scaleWithin", Drift.Within.class),
            choice(node, "scaleBy", Drift.By.class)));
  }

  private static JsonNode ranking(Ranking ranking) {
    ObjectNode node =
        NODES.objectNode().put("defective", ranking.defective()).put("good", ranking.good());
    node.set(
        "entries",
        array(ranking.entries(), e -> ScorerFormat.cic(e.cic()).put("missing", e.missing())));
    return node.set(
        "skipped",
        array(
            ranking.skipped(),
            test ->
                NODES
                    .objectNode()
                    .put("test", test.test())
                    .put("reason", test.reason())
                    .put("missing", test.missing())));
  }

  private static Ranking ranking(JsonNode node) {
    return new Ranking(
        list(
            node,
            "entries",
            e -> new Ranking.Entry(ScorerFormat.cic(e), e.required("missing").asLong())),
        list(
            node,
            "skipped",
            test ->
                new Ranking.Skipped(
                    test.required("test").asText(),
                    test.required("reason").asText(),
                    test.required("missing").asLong())),
        node.required("defective").asLong(),
        node.required("good").asLong());
  }

  private static JsonNode cutoffs(Cutoffs cutoffs) {
    TuneSettings settings = cutoffs.settings();
    ObjectNode node =
        NODES
            .objectNode()
            .put("objective", settings.objective().toString())
            .put("batchSize", settings.batching().size())
            .put("minBatchLabels", settings.minBatchLabels())
            .put("tunedOn", Names.word(cutoffs.tunedOn()))
            .put("overall", finite(cutoffs.overall()))
            .put("fingerprint", cutoffs.fingerprint());
    node.set("batchColumns", array(settings.batching().columns(), NODES::textNode));
    node.set(
        "scores",
        array(
            cutoffs.scores().counts(),
            count ->
                NODES.arrayNode().add(count.score()).add(count.defective()).add(count.good())));
    return node.set("batches", array(cutoffs.batches(), ScreenFormat::batch));
  }

  private static Cutoffs cutoffs(JsonNode node) {
    ScoreTable scores = new ScoreTable();
    for (JsonNode count : node.required("scores")) {
      scores.add(
          new ScoreTable.Count(
              count.required(0).asDouble(),
              count.required(1).asLong(),
              count.required(2).asLong()));
    }
    return new Cutoffs(
        new TuneSettings(
            Objective.parse(node.required("objective").asText()),
            new Batching(
                list(node, "batchColumns", JsonNode::asText), node.required("batchSize").asLong()),
            node.required("minBatchLabels").asInt()),
        choice(node, "tunedOn", TunedOn.class),
        node.required("overall").asDouble(ScoreTable.FLAG_NOTHING),
        scores,
        list(node, "batches", ScreenFormat::batch),
        node.required("fingerprint").textValue());
  }

  private static JsonNode batch(Cutoffs.Batch batch) {
    return NODES
        .objectNode()
        .put("cutoff", finite(batch.cutoff()))
        .put("own", batch.own())
        .set("key", array(Keys.values(batch.key()), NODES::textNode));
  }

  private static Cutoffs.Batch batch(JsonNode node) {
    return new Cutoffs.Batch(
        Keys.of(list(node, "key", JsonNode::asText)),
        node.required("cutoff").asDouble(ScoreTable.FLAG_NOTHING),
        node.required("own").asBoolean());
  }
}
