package dev.waferscreen.internal.report.html;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.report.picture.ChartNumbers;
import dev.waferscreen.internal.report.picture.TestHistogram;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A test's histogram for the page, in a unit that suits it and shaded by the Cics' points. */
record HistogramChart(TestHistogram test, FittedModel model) {
  private TestDefinition spec() {
    return model.test(test.test());
  }

  private double from() {
    return test.edges()[0];
  }

  private double to() {
    return test.edges()[test.edges().length - 1];
  }

  SiPrefixes.Scale scale() {
    return SiPrefixes.ofAxis(from(), to(), spec().units());
  }

  /** The tester's limits, and how many dies lie off the axis. */
  String note() {
    List<String> notes = new ArrayList<>();
    if (spec().hasLimits()) {
      notes.add("Tester's limits: " + limit(spec().low()) + " to " + limit(spec().high()) + ".");
    }
    boolean labelled = test.defective().bins().length > 0 && test.good().bins().length > 0;
    String off =
        (labelled
                ? Stream.of(offAxis(test.defective(), "defective"), offAxis(test.good(), "good"))
                : Stream.of(offAxis(test.all(), "all")))
            .filter(share -> !share.isEmpty())
            .collect(Collectors.joining(" and "));
    if (!off.isEmpty()) {
      notes.add("Off the axis: " + off + " dies.");
    }
    List<String> far =
        model.scorer().conditionsOn(test.test()).stream()
            .filter(range -> range.inside() && (range.low() > to() || range.high() < from()))
            .map(range -> range.describe(spec().units()))
            .limit(2)
            .toList();
    if (!far.isEmpty()) {
      notes.add("Cics off the axis include " + String.join(" and ", far) + ".");
    }
    return String.join(" ", notes);
  }

  private static String offAxis(TestHistogram.Shares shares, String dies) {
    return shares.offAxis() > 0 ? Numbers.percent(shares.offAxis()) + " of " + dies : "";
  }

  private String limit(double value) {
    return Double.isFinite(value) ? SiPrefixes.write(value, spec().units()) : "none";
  }

  JsonNode toJson() {
    double factor = scale().factor();
    ObjectNode node = Json.object().put("from", factor * from()).put("to", factor * to());
    node.set("limits", Json.numbers(factor * spec().low(), factor * spec().high()));
    node.set("defective", ChartNumbers.of(test.defective().bins()));
    node.set("good", ChartNumbers.of(test.good().bins()));
    node.set("all", ChartNumbers.of(test.all().bins()));
    ArrayNode bands = node.putArray("bands");
    for (Band band : bands()) {
      bands.addArray().add(factor * band.from).add(factor * band.to).add(band.points);
    }
    return node;
  }

  /** A stretch of the axis in which the same Cics are active. */
  record Band(double from, double to, long points) {}

  /**
   * The bands do not overlap. An outer bin stands for all values beyond it, and shows the most
   * points that any of them gets.
   */
  List<Band> bands() {
    double[] edges = test.edges();
    double first = edges[1];
    double last = edges[edges.length - 2];
    List<Double> cuts =
        model.scorer().conditionsOn(test.test()).stream()
            .flatMap(range -> Stream.of(range.low(), range.high()))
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
    Predicate<Condition> holds = range -> range.test().equals(test.test()) && range.holds(value);
    return model.scorer().cics().stream()
        .filter(cic -> cic.conditions().stream().anyMatch(holds))
        .mapToLong(Cic::points)
        .sum();
  }
}
