package dev.waferscreen.internal.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What our JSON formats do alike. */
public final class Json {
  public static final ObjectMapper MAPPER = new ObjectMapper();
  public static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Json() {}

  /** JSON has no infinity, so an open limit and a cutoff that flags nothing are null. */
  public static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  public static <T> ArrayNode array(List<T> items, Function<T, JsonNode> write) {
    return NODES.arrayNode().addAll(items.stream().map(write).toList());
  }

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  public static ArrayNode texts(List<String> texts) {
    return array(texts, NODES::textNode);
  }

  public static <T> List<T> list(JsonNode node, String field, Function<JsonNode, T> read) {
    List<T> items = new ArrayList<>();
    node.required(field).forEach(item -> items.add(read.apply(item)));
    return List.copyOf(items);
  }

  /** Text that is known to be JSON. */
  public static JsonNode parse(String json) {
    try {
      return MAPPER.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
