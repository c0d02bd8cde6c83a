package dev.waferscreen.core.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Json;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Scorer;
import dev.waferscreen.core.ScorerFormat;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.core.cutoff.Calibration;
import dev.waferscreen.core.cutoff.ScoreTable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model that scores one die at a time, with no Spark on the class path: only this jar and
 * Jackson. It reads what {@code waferscreen inspect --format json} writes; see docs/export.md.
 */
public final class PortableModel {
  private static final String FORMAT = "waferscreen-model";
  private static final int VERSION = 1;

  final Scorer scorer;
  final double overall;
  final List<String> batchColumns;

  /** By key, in the natural order of the keys. */
  final Map<String, Double> batchCutoffs;

  private final @Nullable Calibration calibration;

  private PortableModel(JsonNode node) {
    scorer = ScorerFormat.read(node);
    overall = ScorerFormat.number(node, "cutoff", ScoreTable.FLAG_NOTHING);
    batchColumns = Json.list(node, "batch_columns", JsonNode::asText);
    batchCutoffs = new LinkedHashMap<>();
    for (JsonNode batch : node.required("batch_cutoffs")) {
      batchCutoffs.put(
          Keys.of(Json.list(batch, "key", JsonNode::asText)),
          ScorerFormat.number(batch, "cutoff", ScoreTable.FLAG_NOTHING));
    }
    JsonNode curve = node.required("probability");
    calibration =
        curve.isNull()
            ? null
            : new Calibration(
                curve.required("intercept").asDouble(), curve.required("slope").asDouble());
  }

  /**
   * Reads an exported model.
   *
   * @throws IllegalArgumentException if the text is no such model, or one of a newer version
   */
  public static PortableModel fromJson(String json) {
    try {
      JsonNode node = Json.MAPPER.readTree(json);
      if (!node.path("format").asText().equals(FORMAT)) {
        throw new InputException(
            "Cannot read the exported model: its format is not '" + FORMAT + "'.");
      }
      int version = node.required("version").asInt();
      if (version > VERSION) {
        throw new InputException(
            "Cannot read the exported model: its version "
                + version
                + " is newer than "
                + VERSION
                + ". Upgrade Waferscreen.");
      }
      return new PortableModel(node);
    } catch (InputException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          "Cannot read the exported model: it is damaged (" + InputException.firstLine(e) + ").",
          e);
    }
  }

  static ObjectNode toJson(Screen screen) {
    ObjectNode node =
        Json.NODES
            .objectNode()
            .put("format", FORMAT)
            .put("version", VERSION)
            .put("method", Names.word(screen.method()));
    node.setAll(ScorerFormat.write(screen.scorer()));
    node.required("cics")
        .forEach(
            cic ->
                ((ObjectNode) cic)
                    .put("units", screen.inputs().spec(cic.required("test").asText()).units()));
    node.put("cutoff", Json.finite(screen.cutoffs().overall()));
    node.set(
        "batch_columns",
        Json.array(screen.cutoffs().settings().batching().columns(), Json.NODES::textNode));
    ArrayNode batches = node.putArray("batch_cutoffs");
    screen.cutoffs().own(null).entrySet().stream()
        .sorted(Map.Entry.comparingByKey(Keys.ORDER))
        .forEach(
            batch ->
                batches
                    .addObject()
                    .put("cutoff", Json.finite(batch.getValue()))
                    .set("key", Json.array(Keys.values(batch.getKey()), Json.NODES::textNode)));
    Calibration curve = screen.calibration();
    return node.set(
        "probability",
        curve == null
            ? null
            : Json.NODES
                .objectNode()
                .put("intercept", curve.intercept())
                .put("slope", curve.slope()));
  }

  /** The tests that a score reads. */
  public List<String> tests() {
    return scorer.tests();
  }

  /** The names of the values that {@link #flags} takes for a die's batch, such as lot and wafer. */
  public List<String> batchColumns() {
    return batchColumns;
  }

  /**
   * A die's score. Null, NaN and infinity are missing values, which never make a Cic active.
   *
   * @param values by test; a float must come as a Float, which widens as it does in Spark
   * @throws IllegalArgumentException if one of the {@link #tests} is not a key of the map
   */
  public double score(Map<String, ? extends @Nullable Number> values) {
    return scorer.score(
        tests().stream()
            .mapToDouble(
                test -> {
                  Number value = values.get(test);
                  if (value == null && !values.containsKey(test)) {
                    throw new InputException(
                        "Cannot score a die without the test '"
                            + test
                            + "': give null for a missing value.");
                  }
                  return value == null ? Double.NaN : value.doubleValue();
                })
            .toArray());
  }

  /**
   * Whether a die is flagged: at its batch's own cutoff where there is one, else at the overall
   * one.
   *
   * @param batch a value for each of the {@link #batchColumns}, or none for the overall cutoff
   */
  public boolean flags(Map<String, ? extends @Nullable Number> values, String... batch) {
    if (batch.length > 0 && batch.length != batchColumns.size()) {
      throw new InputException(
          "Cannot find a batch by " + batch.length + " values: its key is " + batchColumns + ".");
    }
    List<String> key =
        IntStream.range(0, batch.length)
            .mapToObj(
                i -> batchColumns.get(i).equals(Batching.WAFER) ? Keys.number(batch[i]) : batch[i])
            .toList();
    return score(values) >= batchCutoffs.getOrDefault(Keys.of(key), overall);
  }

  /** The probability of a defect at a score; empty for the paper's method, which gives none. */
  public OptionalDouble probability(double score) {
    return calibration == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(calibration.probability(score));
  }
}
