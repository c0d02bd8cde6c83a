package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Prefixes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A test's histogram as the page draws it: in the unit that suits it, with the Cics' points. */
record HistogramData(TestHistogram test, FittedModel model) {
  private TestDefinition spec() {
    return model.test(test.test());
  }

  private double from() {
    return test.edges()[0];
  }

  private double to() {
    return test.edges()[test.edges().length - 1];
  }

  Prefixes.Scale scale() {
    double size = Math.min(Double.MAX_VALUE, Math.max(Math.abs(from()), Math.abs(to())));
    return Prefixes.scale(BigDecimal.valueOf(size), spec().units());
  }

  /** The tester's limits, and how many dies lie off the axis. */
  String note() {
    List<String> notes = new ArrayList<>();
    if (spec().hasLimits()) {
      notes.add("Tester's limits: " + limit(spec().low()) + " to " + limit(spec().high()) + ".");
    }
    boolean labelled = test.defective().length > 0 && test.good().length > 0;
    List<String> off =
        (labelled ? IntStream.of(0, 1) : IntStream.of(2))
            .filter(i -> test.beyond()[i] > 0)
            .mapToObj(
                i ->
                    Numbers.percent(test.beyond()[i])
                        + " of "
                        + List.of("defective", "good", "all").get(i))
            .toList();
    if (!off.isEmpty()) {
      notes.add("Off the axis: " + String.join(" and ", off) + " dies.");
    }
    List<String> far =
        model.scorer().conditionsOn(test.test()).stream()
            .filter(one -> one.inside() && (one.low() > to() || one.high() < from()))
            .map(one -> one.describe(spec().units()))
            .limit(2)
            .toList();
    if (!far.isEmpty()) {
      notes.add("Cics off the axis include " + String.join(" and ", far) + ".");
    }
    return String.join(" ", notes);
  }

  private String limit(double value) {
    return Double.isFinite(value) ? Prefixes.write(Numbers.limit(value), spec().units()) : "none";
  }

  JsonNode toJson() {
    double factor = Math.pow(10, scale().power());
    ObjectNode node = Json.object().put("from", factor * from()).put("to", factor * to());
    node.putArray("limits")
        .add(Json.finite(factor * spec().low()))
        .add(Json.finite(factor * spec().high()));
    node.set("defective", ChartData.numbers(test.defective()));
    node.set("good", ChartData.numbers(test.good()));
    node.set("all", ChartData.numbers(test.all()));
    ArrayNode bands = node.putArray("bands");
    for (Band band : bands()) {
      bands.addArray().add(factor * band.from).add(factor * band.to).add(band.points);
    }
    return node;
  }

  /** A stretch of the axis in which the same Cics are active. */
  record Band(double from, double to, long points) {}

  /** No two overlap. An outer bin stands for all beyond it, and shows the most points there. */
  List<Band> bands() {
    double[] edges = test.edges();
    double first = edges[1];
    double last = edges[edges.length - 2];
    List<Double> cuts =
        model.scorer().conditionsOn(test.test()).stream()
            .flatMap(one -> Stream.of(one.low(), one.high()))
            .filter(Double::isFinite)
            .toList();
    TreeMap<Double, Long> starts =
        new TreeMap<>(
            Map.of(from(), points(-Double.MAX_VALUE), first, points(first), last, points(last)));
    for (double cut : cuts) {
      starts.merge(cut < first ? from() : Math.min(cut, last), points(cut), Math::max);
    }
    List<Band> bands = new ArrayList<>();
    starts.forEach(
        (start, points) -> {
          if (points > 0) {
            bands.add(
                new Band(start, Objects.requireNonNullElse(starts.higherKey(start), to()), points));
          }
        });
    return bands;
  }

  private long points(double value) {
    return model.scorer().cics().stream()
        .filter(
            cic ->
                cic.conditions().stream()
                    .anyMatch(one -> one.test().equals(test.test()) && one.holds(value)))
        .mapToLong(Cic::points)
        .sum();
  }
}
