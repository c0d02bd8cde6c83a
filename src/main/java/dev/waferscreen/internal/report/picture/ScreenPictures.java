package dev.waferscreen.internal.report.picture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.ScreenedDie;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** What the page of {@code screen} draws: wafers, flagged dies, and the tests behind those. */
public record ScreenPictures(FlaggedDies flagged, List<TestPlot> plots) {
  /** The page draws this many of the tests that flag most, before the reader chooses any. */
  private static final int LEADING = 6;

  public ScreenPictures {
    plots =
        plots.stream().sorted(Comparator.comparing(TestPlot::key, PlotRequest.Key.ORDER)).toList();
  }

  /** The keys of the wafers that are drawn, in their order. */
  public List<String> wafers() {
    return List.copyOf(flagged.grids.keySet());
  }

  public boolean hasPlaces() {
    return flagged.grids.values().stream().anyMatch(grid -> !grid.isEmpty());
  }

  /** The highest score first. */
  public List<FlaggedDies.Flagged> dies() {
    Comparator<FlaggedDies.Flagged> byScore = Comparator.comparingDouble(die -> -die.score());
    return flagged.listed.stream()
        .sorted(byScore.thenComparing(FlaggedDies.Flagged::die, ScreenedDie.ORDER))
        .toList();
  }

  /** For each of the tests that flag most, the index of the plot that explains the most dies. */
  public List<Integer> leading(AppliedLimits limits) {
    Map<Integer, Integer> bestByTest = new TreeMap<>();
    BinaryOperator<Integer> better =
        BinaryOperator.maxBy(Comparator.comparingInt(plot -> plots.get(plot).marks().size()));
    for (int plot = 0; plot < plots.size(); plot++) {
      if (!plots.get(plot).marks().isEmpty()) {
        bestByTest.merge(plots.get(plot).key().test(), plot, better);
      }
    }
    return bestByTest.keySet().stream()
        .sorted(Comparator.comparingLong(test -> -limits.flagged(test)))
        .limit(LEADING)
        .map(bestByTest::get)
        .toList();
  }

  /** Each cell ends with its outcome, and a bit for each rule that flags one of its dies. */
  public JsonNode map(String wafer) {
    return Objects.requireNonNull(flagged.grids.get(wafer))
        .toJson(ScreenPictures::outcome, reasons -> Json.object());
  }

  private static long[] outcome(long[] dies) {
    int first = FlaggedDies.FIRST_RULE;
    int rules = 0;
    int commonest = 0;
    for (int outcome = 0; outcome < dies.length; outcome++) {
      if (outcome >= first) {
        rules |= dies[outcome] > 0 ? 1 << (outcome - first) : 0;
      } else if (dies[outcome] > dies[commonest]) {
        commonest = outcome;
      }
    }
    // Any flag shows. Without one the commonest outcome does, so a mostly good cell looks good.
    int shown = rules == 0 ? commonest : first + Integer.numberOfTrailingZeros(rules);
    return new long[] {shown, rules};
  }

  /** Adds the plots and the dies to a page's data. They refer to wafers and plots by index. */
  public void addTo(ObjectNode data, ScreenFindings findings) {
    Map<String, Integer> wafers = Names.indexes(wafers());
    Map<PlotRequest.Key, Integer> indexes = new HashMap<>();
    ArrayNode views = data.putArray("views");
    for (TestPlot plot : plots) {
      indexes.put(plot.key(), indexes.size());
      views.add(plot.toJson(findings.tests()).put("wafer", wafers.get(plot.key().wafer())));
    }
    ArrayNode dies = data.putArray("dies");
    for (FlaggedDies.Flagged listed : dies()) {
      ScreenedDie die = listed.die();
      ArrayNode reasons =
          dies.addObject()
              .put("wafer", wafers.get(die.wafer()))
              .put("name", findings.dieName(die))
              .put("x", Json.finite(die.x()))
              .put("y", Json.finite(die.y()))
              .put("site", listed.site())
              .put("more", listed.moreReasons())
              .putArray("reasons");
      for (FlaggedDies.Reason reason : listed.reasons()) {
        ObjectNode node = reasons.addObject().put("text", reason.text());
        Integer index = indexes.get(reason.plot());
        if (index != null) {
          double value = plots.get(index).mark(die.id(), findings.tests());
          node.put("view", index).put("value", Json.finite(value));
        }
      }
    }
  }
}
