package dev.waferscreen.internal.model.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.GuardRule;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.model.KernelSum;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON of a {@link Scorer}, in saved and in exported models. A null limit is open. */
public final class ScorerFormat {
  /** The newest version of both formats. */
  public static final int VERSION = 3;

  private static final String CONDITIONS = "conditions";
  private static final String GUARD = "guard";

  private static final String COMBINED = "combined";
  private static final String PLACES = "places";

  private ScorerFormat() {}

  /** The lowest version of both formats that can hold a scorer. */
  public static int version(Scorer scorer) {
    if (scorer.derived().combined().stream().anyMatch(KernelSum.class::isInstance)) {
      return VERSION;
    }
    return scorer.isPlain() ? 1 : 2;
  }

  public static ObjectNode write(Scorer scorer) {
    ObjectNode node = Json.object().put("indicator", Names.word(scorer.indicator()));
    node.set("cics", Json.array(scorer.cics(), ScorerFormat::cic));
    if (!scorer.isPlain()) {
      node.set(COMBINED, Json.array(scorer.derived().combined(), CombinedFormat::write));
      node.set(
          PLACES,
          Json.array(
              scorer.derived().places(),
              one -> Json.object().put("kind", Names.word(one.kind())).put("test", one.test())));
    }
    return node.set(
        "patterns",
        Json.array(
            scorer.patterns(),
            active -> Json.array(active.stream().boxed().toList(), Json.NODES::numberNode)));
  }

  public static Scorer read(JsonNode node) {
    return new Scorer(
        Json.list(node, "cics", ScorerFormat::cic),
        choice(node, "indicator", Indicator.class),
        Json.list(node, "patterns", ScorerFormat::pattern),
        node.has(COMBINED)
            ? new DerivedTests(
                Json.list(node, COMBINED, CombinedFormat::read),
                Json.list(node, PLACES, ScorerFormat::place))
            : DerivedTests.NONE);
  }

  private static PlaceTest place(JsonNode node) {
    return new PlaceTest(
        choice(node, "kind", PlaceTest.Kind.class), node.required("test").asText());
  }

  private static BitSet pattern(JsonNode node) {
    BitSet active = new BitSet();
    node.forEach(cic -> active.set(cic.asInt()));
    return active;
  }

  /**
   * One condition stands in the Cic itself. Several stand in a list instead, so that a reader that
   * knows only one refuses the model and cannot misread it.
   */
  public static ObjectNode cic(Cic cic) {
    ObjectNode node =
        cic.further().isEmpty()
            ? condition(cic.first())
            : Json.object().set(CONDITIONS, Json.array(cic.conditions(), ScorerFormat::condition));
    node.put("points", cic.points()).put("n_pos", cic.nPos()).put("n_neg", cic.nNeg());
    GuardRule guard = cic.guard();
    if (guard != null) {
      node.putObject(GUARD).put("multiple", guard.multiple()).put("every_test", guard.everyTest());
    }
    return node;
  }

  public static ObjectNode condition(Condition condition) {
    return Json.object()
        .put("test", condition.test())
        .put("low", Json.finite(condition.low()))
        .put("high", Json.finite(condition.high()))
        .put("inside", condition.inside());
  }

  public static Cic cic(JsonNode node) {
    if (!node.required("points").isInt()) {
      throw new IllegalArgumentException("a Cic needs whole points");
    }
    return new Cic(
        node.path(CONDITIONS).isEmpty()
            ? List.of(condition(node))
            : Json.list(node, CONDITIONS, ScorerFormat::condition),
        node.required("points").asInt(),
        node.required("n_pos").asLong(),
        node.required("n_neg").asLong(),
        node.has(GUARD) ? guard(node.required(GUARD)) : null);
  }

  private static GuardRule guard(JsonNode node) {
    return new GuardRule(
        node.required("multiple").asDouble(), node.required("every_test").asBoolean());
  }

  private static Condition condition(JsonNode node) {
    if (!node.required("inside").isBoolean()) {
      throw new IllegalArgumentException("a Cic needs inside as true or false");
    }
    return new Condition(
        node.required("test").asText(),
        number(node, "low", Double.NEGATIVE_INFINITY),
        number(node, "high", Double.POSITIVE_INFINITY),
        node.required("inside").asBoolean());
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

  /** A field that must be a number or null. */
  public static double number(JsonNode node, String field, double ifNull) {
    JsonNode value = node.required(field);
    if (!value.isNull() && !value.isNumber()) {
      throw new IllegalArgumentException(field + " is not a number");
    }
    return value.asDouble(ifNull);
  }

  static <E extends Enum<E>> E choice(JsonNode node, String field, Class<E> choices) {
    return Choices.parse("the saved " + field, node.required(field).asText(), choices);
  }
}
