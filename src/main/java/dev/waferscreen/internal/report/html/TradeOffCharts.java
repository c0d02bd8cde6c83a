package dev.waferscreen.internal.report.html;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.SubsetScores;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.picture.ChartNumbers;
import dev.waferscreen.internal.text.Json;
import java.util.List;
import java.util.stream.IntStream;

/** The data of the curves that show what other cutoffs, or fewer tests, would do. */
final class TradeOffCharts {
  private static final int CURVE_POINTS = 400;

  private TradeOffCharts() {}

  static void add(ObjectNode data, ModelFindings findings) {
    double cutoff = findings.model().cutoffs().overall();
    data.put("cutoff", Json.finite(cutoff)).put("labelled", findings.hasLabels());
    SubsetScores scores = findings.evaluation().scores();
    List<Double> distinct = thinned(List.copyOf(scores.all().keySet()));
    data.set(
        "scores", Json.array(distinct, at -> ChartNumbers.of(at, (double) scores.flagged(at))));
    if (findings.hasLabels()) {
      data.set("swept", curve(findings.sweptScores()));
      ArrayNode curves = data.putArray("curves");
      for (MethodResult method : findings.methods()) {
        ArrayNode points = curve(findings.judgedScores(method));
        curves.addObject().put("name", method.method()).set("points", points);
      }
      MethodResult kept = findings.kept();
      data.set(
          "chosen",
          point(cutoff, kept.hasHoldout() ? kept.judged() : findings.sweptScores().at(cutoff)));
    }
    if (findings.shortlist() != null) {
      ArrayNode kept = data.put("shortlist", findings.shortlist().chosen().size()).putArray("kept");
      for (MethodResult model : findings.shortlist().models()) {
        double holdoutKappa = model.evaluation().holdout().kappa();
        kept.add(ChartNumbers.of(model.tests().size(), model.tuneKappa(), holdoutKappa));
      }
    }
  }

  private static ArrayNode curve(ScoreTable scores) {
    return Json.array(thinned(scores.sweep()), at -> point(at.cutoff(), at.confusion()));
  }

  private static JsonNode point(double cutoff, Confusion at) {
    return ChartNumbers.of(cutoff, at.kappa(), at.accuracy(), at.yieldLoss(), 1 - at.tpRate());
  }

  /** Evenly spaced points, with both ends. */
  private static <T> List<T> thinned(List<T> all) {
    return all.size() <= CURVE_POINTS
        ? all
        : IntStream.range(0, CURVE_POINTS)
            .mapToObj(i -> all.get((int) ((long) i * (all.size() - 1) / (CURVE_POINTS - 1))))
            .toList();
  }
}
