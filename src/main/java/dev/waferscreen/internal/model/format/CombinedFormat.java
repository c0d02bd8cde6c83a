package dev.waferscreen.internal.model.format;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.FarthestTest;
import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.model.NearestDies;
import dev.waferscreen.internal.model.SumOfSquares;
import dev.waferscreen.internal.text.Json;
import java.io.IOException;
import java.util.Map;

/** The JSON of a combined test: a "kind", and a field for each component of its record. */
final class CombinedFormat {
  private static final Map<String, Class<? extends CombinedTest>> KINDS =
      Map.ofEntries(
          Map.entry("squares", SumOfSquares.class),
          Map.entry("kernel", KernelSum.class),
          Map.entry("nearest", NearestDies.class),
          Map.entry("farthest", FarthestTest.class));

  private CombinedFormat() {}

  static JsonNode write(CombinedTest test) {
    ObjectNode node = Json.object();
    KINDS.keySet().stream()
        .filter(kind -> KINDS.get(kind) == test.getClass())
        .forEach(kind -> node.put("kind", kind));
    return node.setAll(Json.MAPPER.<ObjectNode>valueToTree(test));
  }

  static CombinedTest read(JsonNode node) {
    Class<? extends CombinedTest> kind = KINDS.get(node.required("kind").asText());
    if (kind == null) {
      throw new IllegalArgumentException("a combined test is of no known kind");
    }
    try {
      return Json.MAPPER
          .readerFor(kind)
          .with(
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .readValue(node.<ObjectNode>deepCopy().<ObjectNode>without("kind"));
    } catch (IOException e) {
      throw new IllegalArgumentException("a combined test lacks a field, or has a wrong one", e);
    }
  }
}
