package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.outlier.summary.TestFigures;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * What the page of {@code screen} draws: wafers, their flagged dies, and the tests behind those.
 */
public record Evidence(FlaggedDies flagged, List<TestPicture> pictures) {
  /** So many of the tests that flag most are drawn without being asked for. */
  private static final int LEADING = 6;

  public Evidence {
    pictures =
        pictures.stream()
            .sorted(Comparator.comparing(one -> one.view().key(), TestView.Key.ORDER))
            .toList();
  }

  /** In their order. */
  List<String> wafers() {
    return List.copyOf(flagged.grids.keySet());
  }

  boolean hasPlaces() {
    return flagged.grids.values().stream().anyMatch(grid -> !grid.isEmpty());
  }

  /** The gravest first. */
  List<FlaggedDies.Die> dies() {
    return flagged.dies.stream().sorted(FlaggedDies.Die.GRAVEST).toList();
  }

  /** For each of the tests that flag most, the place of the picture that explains the most dies. */
  List<Integer> leading(TestFigures figures) {
    Map<Integer, Integer> best = new HashMap<>();
    for (int i = 0; i < pictures.size(); i++) {
      if (!pictures.get(i).marks().isEmpty()) {
        best.merge(
            pictures.get(i).view().key().test(),
            i,
            (one, other) ->
                pictures.get(other).marks().size() > pictures.get(one).marks().size()
                    ? other
                    : one);
      }
    }
    return best.keySet().stream()
        .sorted(
            Comparator.<Integer>comparingLong(test -> -figures.flagged(test))
                .thenComparingInt(test -> test))
        .limit(LEADING)
        .map(best::get)
        .toList();
  }

  /** Each cell ends with its outcome, and a bit for each rule that flags one of its dies. */
  JsonNode map(String wafer) {
    return Objects.requireNonNull(flagged.grids.get(wafer))
        .toJson(Evidence::outcome, reasons -> Json.object());
  }

  private static long[] outcome(long[] dies) {
    int first = FlaggedDies.FIRST_RULE;
    int rules =
        IntStream.range(first, dies.length)
            .filter(i -> dies[i] > 0)
            .map(i -> 1 << (i - first))
            .sum();
    // A cell that is mostly good must not look failed.
    int commonest =
        IntStream.range(0, first)
            .reduce((one, other) -> dies[other] > dies[one] ? other : one)
            .orElseThrow();
    return new long[] {
      rules == 0 ? commonest : first + Integer.numberOfTrailingZeros(rules), rules
    };
  }

  /** Adds the pictures and the dies, which refer to wafers and pictures by their places. */
  void addTo(ObjectNode data, OutlierFindings findings) {
    Map<String, Integer> wafers = Names.indexes(wafers());
    Map<TestView.Key, Integer> places = new HashMap<>();
    ArrayNode views = data.putArray("views");
    for (TestPicture picture : pictures) {
      TestView.Key key = picture.view().key();
      places.put(key, places.size());
      views.add(
          picture.toJson(findings.tests().get(key.test())).put("wafer", wafers.get(key.wafer())));
    }
    ArrayNode dies = data.putArray("dies");
    for (FlaggedDies.Die die : dies()) {
      ArrayNode reasons =
          dies.addObject()
              .put("wafer", wafers.get(die.wafer()))
              .put("name", findings.name(die.wafer(), die.id(), die.x(), die.y()))
              .put("x", Json.finite(die.x()))
              .put("y", Json.finite(die.y()))
              .put("site", die.site())
              .put("more", die.more())
              .putArray("reasons");
      for (FlaggedDies.Reason reason : die.reasons()) {
        ObjectNode node = reasons.addObject().put("text", reason.text());
        Integer place = places.get(reason.view());
        if (place != null) {
          TestPicture picture = pictures.get(place);
          double factor =
              Math.pow(
                  10, picture.scale(findings.tests().get(picture.view().key().test())).power());
          node.put("view", place)
              .put(
                  "value",
                  Json.finite(factor * picture.marks().getOrDefault(die.id(), Double.NaN)));
        }
      }
    }
    data.set("leading", Json.MAPPER.valueToTree(leading(findings.figures())));
  }
}
