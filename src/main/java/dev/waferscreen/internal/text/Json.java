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
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Small helpers for Jackson that all our JSON formats use. */
public final class Json {
  public static final ObjectMapper MAPPER = new ObjectMapper();
  public static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Json() {}

  /** JSON has no infinity, so an open limit and a cutoff that flags nothing are null. */
  public static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  public static <T> ArrayNode array(List<T> elements, Function<T, JsonNode> write) {
    return NODES.arrayNode().addAll(elements.stream().map(write).toList());
  }

  /** An array in which each number that is not finite is null. */
  public static ArrayNode numbers(double... values) {
    ArrayNode array = NODES.arrayNode();
    DoubleStream.of(values).forEach(value -> array.add(finite(value)));
    return array;
  }

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  public static ArrayNode texts(List<String> texts) {
    return array(texts, NODES::textNode);
  }

  public static <T> List<T> list(JsonNode node, String field, Function<JsonNode, T> read) {
    List<T> elements = new ArrayList<>();
    node.required(field).forEach(element -> elements.add(read.apply(element)));
    return List.copyOf(elements);
  }

  /** Parses text that is known to be JSON, so a failure is not the user's mistake. */
  public static JsonNode parse(String json) {
    try {
      return MAPPER.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
