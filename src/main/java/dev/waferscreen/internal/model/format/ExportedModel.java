package dev.waferscreen.internal.model.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The exported JSON of a model, which holds only what is needed to score a single die. The batches'
 * cutoffs are in the natural order of their keys.
 */
public record ExportedModel(
    Scorer scorer,
    double overall,
    List<String> batchColumns,
    Map<String, Double> batchCutoffs,
    @Nullable Calibration calibration) {
  private static final String FORMAT = "waferscreen-model";

  /** Whether 03 and 3.0 are 3 in a batch column, as they are in a wafer and a coordinate. */
  public static boolean isNumbered(String column) {
    return Stream.of(DieColumn.WAFER, DieColumn.X, DieColumn.Y)
        .anyMatch(numbered -> numbered.column().equalsIgnoreCase(column));
  }

  public static ExportedModel fromJson(String json) {
    try {
      JsonNode node = Json.MAPPER.readTree(json);
      if (!node.path("format").asText().equals(FORMAT)) {
        throw Refusal.of("Cannot read the exported model: its format is not '%s'.", FORMAT);
      }
      int version = node.required("version").asInt();
      if (version > ScorerFormat.VERSION) {
        throw Refusal.of(
            "Cannot read the exported model: its version %d is newer than %d. Upgrade Waferscreen.",
            version, ScorerFormat.VERSION);
      }
      Map<String, Double> batchCutoffs = new LinkedHashMap<>();
      for (JsonNode batch : node.required("batch_cutoffs")) {
        batchCutoffs.put(JsonFields.key(batch), cutoff(batch));
      }
      return new ExportedModel(
          ScorerFormat.read(node),
          cutoff(node),
          Json.list(node, "batch_columns", JsonNode::asText),
          batchCutoffs,
          JsonFields.calibration(node.required("probability")));
    } catch (InputException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      throw Refusal.after(
          e, "Cannot read the exported model: it is damaged (%s).", InputException.firstLine(e));
    }
  }

  private static double cutoff(JsonNode node) {
    return JsonFields.number(node, "cutoff", ScoreTable.FLAG_NOTHING);
  }

  private static void requireSingleDies(FittedModel model) {
    DriftScaling drift = model.inputs().drift();
    if (!drift.isNone()) {
      throw Refusal.of(
          "Cannot export this model: its limits are in %s, so no die can be scored alone."
              + " Use the score command, or fit without %s.",
          drift.meaning(), Setting.SCALE_WITHIN);
    }
    Stream<PlaceTest> places = model.scorer().derived().places().stream();
    List<String> ofWafer = places.filter(PlaceTest::needsWafer).map(PlaceTest::name).toList();
    if (!ofWafer.isEmpty()) {
      throw Refusal.of(
          "Cannot export this model: it reads %s, so no die can be scored without its"
              + " wafer. Use the score command, or fit with %s false.",
          Names.list(ofWafer), Setting.USE_PLACES);
    }
  }

  public static String toJson(FittedModel model) {
    requireSingleDies(model);
    ObjectNode node =
        Json.object().put("format", FORMAT).put("version", ScorerFormat.version(model.scorer()));
    node.put("method", model.method()).setAll(ScorerFormat.write(model.scorer()));
    for (JsonNode condition : node.required("cics").findParents("test")) {
      ((ObjectNode) condition)
          .put("units", model.test(condition.required("test").asText()).units());
    }
    Cutoffs cutoffs = model.cutoffs();
    node.put("cutoff", Json.finite(cutoffs.overall()));
    node.set("batch_columns", Json.texts(cutoffs.settings().batching().columns()));
    ArrayNode batches = node.putArray("batch_cutoffs");
    Map<String, Double> own = new TreeMap<>(KeyText.ORDER);
    own.putAll(cutoffs.own(null));
    own.forEach(
        (key, cutoff) ->
            JsonFields.withKey(batches.addObject().put("cutoff", Json.finite(cutoff)), key));
    return node.set("probability", JsonFields.calibration(model.calibration())).toPrettyString();
  }
}
