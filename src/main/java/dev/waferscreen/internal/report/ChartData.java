package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.ConfidenceIntervals;
import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.cutoff.ScoreTable;
import dev.waferscreen.internal.cutoff.SubsetScores;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.text.Json;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The numbers that {@code report.js} draws, thinned to what a picture can show. */
final class ChartData {
  private static final int CURVE_POINTS = 400;

  private ChartData() {}

  static ObjectNode data(
      Findings findings,
      Pictures pictures,
      List<Evaluation.Batch> batches,
      List<HistogramData> tests) {
    double cutoff = findings.model().cutoffs().overall();
    ObjectNode node = Json.object().put("cutoff", Json.finite(cutoff));
    Function<Evaluation.Batch, ConfidenceIntervals.Range> likely = findings.likelyCutoffs();
    Set<String> apart = findings.standingOut().keySet();
    node.put("labelled", findings.hasLabels())
        .set(
            "batches",
            Json.array(batches, one -> batch(one, likely.apply(one), apart.contains(one.key()))));
    SubsetScores scores = findings.evaluation().scores();
    List<Double> distinct = thinned(List.copyOf(scores.all().keySet()));
    node.set("scores", Json.array(distinct, at -> numbers(at, (double) scores.flagged(at))));
    if (findings.hasLabels()) {
      node.set("swept", sweep(findings.swept()));
      ArrayNode curves = node.putArray("curves");
      for (Findings.Contender one : findings.contenders()) {
        curves.addObject().put("name", one.name()).set("points", sweep(findings.judgedScores(one)));
      }
      Findings.Contender model = findings.chosen();
      Confusion chosen = model.hasHoldout() ? model.judged() : findings.swept().at(cutoff);
      node.set("chosen", point(new ScoreTable.Point(cutoff, chosen)));
    }
    node.set("tests", Json.array(tests, HistogramData::toJson));
    if (findings.fewer() != null) {
      ArrayNode kept = node.put("shortlist", findings.fewer().chosen()).putArray("kept");
      for (Findings.Contender step : findings.fewer().steps()) {
        kept.add(numbers(step.tests(), step.tuneKappa(), step.evaluation().holdout().kappa()));
      }
    }
    Pictures.Maps maps = pictures.maps();
    if (maps != null) {

      node.setAll(WaferData.of(findings, maps));
    }
    return node;
  }

  private static JsonNode batch(
      Evaluation.Batch batch, ConfidenceIntervals.Range likely, boolean apart) {
    return Json.object()
        .put("name", KeyText.shown(batch.key()))
        .put("cutoff", brief(batch.cutoff()))
        .put("own", batch.own())
        .put("apart", apart)
        .put("flagged", brief(batch.flaggedShare()))
        .put("defective", brief(1 - batch.goodShare()))
        .set("likely", numbers(likely.low(), likely.high()));
  }

  private static ArrayNode sweep(ScoreTable scores) {
    return Json.array(thinned(scores.sweep()), ChartData::point);
  }

  private static JsonNode point(ScoreTable.Point point) {
    Confusion at = point.confusion();
    return numbers(point.cutoff(), at.kappa(), at.accuracy(), at.yieldLoss(), 1 - at.tpRate());
  }

  /** Evenly, with both ends. */
  private static <T> List<T> thinned(List<T> all) {
    return all.size() <= CURVE_POINTS
        ? all
        : IntStream.range(0, CURVE_POINTS)
            .mapToObj(i -> all.get((int) ((long) i * (all.size() - 1) / (CURVE_POINTS - 1))))
            .toList();
  }

  static ArrayNode numbers(double... values) {
    ArrayNode array = Json.NODES.arrayNode();
    DoubleStream.of(values).forEach(value -> array.add(brief(value)));
    return array;
  }

  /** Few digits, to keep the page small; null for what is not finite. */
  static @Nullable BigDecimal brief(double value) {
    return Double.isFinite(value)
        ? (value == Math.rint(value)
            ? BigDecimal.valueOf((long) value)
            : new BigDecimal(value, new MathContext(4)))
        : null;
  }
}
