package dev.waferscreen.core;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.BitSet;

/** The JSON of a {@link Scorer}, in saved and in exported models. A null limit is open. */
public final class ScorerFormat {
  private ScorerFormat() {}

  public static ObjectNode write(Scorer scorer) {
    ObjectNode node = Json.NODES.objectNode().put("indicator", Names.word(scorer.indicator()));
    node.set("cics", Json.array(scorer.cics(), ScorerFormat::cic));
    return node.set(
        "patterns",
        Json.array(
            scorer.patterns(),
            active -> Json.array(active.stream().boxed().toList(), Json.NODES::numberNode)));
  }

  public static Scorer read(JsonNode node) {
    return new Scorer(
        Json.list(node, "cics", ScorerFormat::cic),
        Json.choice(node, "indicator", Indicator.class),
        Json.list(node, "patterns", ScorerFormat::pattern));
  }

  private static BitSet pattern(JsonNode node) {
    BitSet active = new BitSet();
    node.forEach(cic -> active.set(cic.asInt()));
    return active;
  }

  public static ObjectNode cic(Cic cic) {
    return Json.NODES
        .objectNode()
        .put("test", cic.test())
        .put("low", Json.finite(cic.low()))
        .put("high", Json.finite(cic.high()))
        .put("inside", cic.inside())
        .put("points", cic.points())
        .put("n_pos", cic.nPos())
        .put("n_neg", cic.nNeg());
  }

  public static Cic cic(JsonNode node) {
    if (!node.required("inside").isBoolean() || !node.required("points").isInt()) {
      throw new IllegalArgumentException("a Cic needs inside as true or false, and whole points");
    }
    return new Cic(
        node.required("test").asText(),
        number(node, "low", Double.NEGATIVE_INFINITY),
        number(node, "high", Double.POSITIVE_INFINITY),
        node.required("inside").asBoolean(),
        node.required("points").asInt(),
        node.required("n_pos").asLong(),
        node.required("n_neg").asLong());
  }

  /** A field that must be a number or null. */
  public static double number(JsonNode node, String field, double ifNull) {
    JsonNode value = node.required(field);
    if (!value.isNull() && !value.isNumber()) {
      throw new IllegalArgumentException(field + " is not a number");
    }
    return value.asDouble(ifNull);
  }
}
