package dev.waferscreen.internal.model.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.text.Json;
import org.jspecify.annotations.Nullable;

/** The fields that saved and exported models write and read in the same way. */
final class JsonFields {
  private JsonFields() {}

  /** A field that must be a number or null. */
  static double number(JsonNode node, String field, double ifNull) {
    JsonNode value = node.required(field);
    if (!value.isNull() && !value.isNumber()) {
      throw new IllegalArgumentException(field + " is not a number");
    }
    return value.asDouble(ifNull);
  }

  static <E extends Enum<E>> E choice(JsonNode node, String field, Class<E> choices) {
    return Choices.parse("the saved " + field, node.required(field).asText(), choices);
  }

  static JsonNode withKey(ObjectNode batch, String key) {
    return batch.set("key", Json.texts(KeyText.values(key)));
  }

  static String key(JsonNode batch) {
    return KeyText.of(Json.list(batch, "key", JsonNode::asText));
  }

  static @Nullable JsonNode calibration(@Nullable Calibration curve) {
    return curve == null
        ? null
        : Json.object().put("intercept", curve.intercept()).put("slope", curve.slope());
  }

  static @Nullable Calibration calibration(JsonNode node) {
    return node.isNull() || node.isMissingNode()
        ? null
        : new Calibration(node.required("intercept").asDouble(), node.required("slope").asDouble());
  }
}
