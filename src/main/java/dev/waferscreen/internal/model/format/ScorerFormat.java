package dev.waferscreen.internal.model.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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

/** The JSON of a {@link Scorer}, in saved and in exported models. A null limit is open. */
public final class ScorerFormat {
  /** The newest version of both formats. */
  public static final int VERSION = 3;

  private static final String CONDITIONS = "conditions";
  private static final String GUARD = "guard";

  private static final String COMBINED = "combined";
  private static final String PLACES = "places";

  private ScorerFormat() {}

  /**
   * The lowest version that can hold a scorer, so that older readers open what they can. Version 1
   * has limits on single tests, 2 adds further conditions and derived tests, and 3 the kernel sum.
   */
  public static int version(Scorer scorer) {
    if (scorer.derived().combined().stream().anyMatch(KernelSum.class::isInstance)) {
      return VERSION;
    }
    return scorer.isPlain() ? 1 : 2;
  }

  static ObjectNode write(Scorer scorer) {
    ObjectNode node = Json.object().put("indicator", Names.word(scorer.indicator()));
    node.set("cics", Json.array(scorer.cics(), ScorerFormat::cic));
    if (!scorer.isPlain()) {
      node.set(COMBINED, Json.array(scorer.derived().combined(), CombinedFormat::write));
      node.set(PLACES, Json.array(scorer.derived().places(), ScorerFormat::place));
    }
    return node.set("patterns", Json.array(scorer.patterns(), ScorerFormat::pattern));
  }

  static Scorer read(JsonNode node) {
    return new Scorer(
        Json.list(node, "cics", ScorerFormat::cic),
        JsonFields.choice(node, "indicator", Indicator.class),
        Json.list(node, "patterns", ScorerFormat::pattern),
        node.has(COMBINED)
            ? new DerivedTests(
                Json.list(node, COMBINED, CombinedFormat::read),
                Json.list(node, PLACES, ScorerFormat::place))
            : DerivedTests.NONE);
  }

  private static JsonNode place(PlaceTest place) {
    return Json.object().put("kind", Names.word(place.kind())).put("test", place.test());
  }

  private static PlaceTest place(JsonNode node) {
    return new PlaceTest(
        JsonFields.choice(node, "kind", PlaceTest.Kind.class), node.required("test").asText());
  }

  private static JsonNode pattern(BitSet active) {
    return Json.array(active.stream().boxed().toList(), Json.NODES::numberNode);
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
  static ObjectNode cic(Cic cic) {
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

  private static ObjectNode condition(Condition condition) {
    return Json.object()
        .put("test", condition.test())
        .put("low", Json.finite(condition.low()))
        .put("high", Json.finite(condition.high()))
        .put("inside", condition.inside());
  }

  static Cic cic(JsonNode node) {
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
        JsonFields.number(node, "low", Double.NEGATIVE_INFINITY),
        JsonFields.number(node, "high", Double.POSITIVE_INFINITY),
        node.required("inside").asBoolean());
  }
}
