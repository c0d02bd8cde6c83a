package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.ConfidenceIntervals;
import dev.waferscreen.internal.cutoff.Evaluation;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Reasons;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Prefixes;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The wafers as {@code wafers.js} draws them. */
final class WaferData {
  /** With more flagged dies than this on its maps, the page keeps one reason for each. */
  private static final int FULLY_EXPLAINED = 20_000;

  private final Findings findings;
  private final Pictures.Maps maps;
  private final int reasons;
  private final ObjectNode cics = Json.object();

  private WaferData(Findings findings, Pictures.Maps maps) {
    this.findings = findings;
    this.maps = maps;
    long explained =
        maps.gallery().stream().mapToLong(one -> one.picture().grid().explained()).sum();
    reasons = explained > FULLY_EXPLAINED ? 1 : Integer.MAX_VALUE;
  }

  static ObjectNode of(Findings findings, Pictures.Maps maps) {
    return new WaferData(findings, maps).toJson();
  }

  private ObjectNode toJson() {
    Map<String, Evaluation.Batch> batches = new HashMap<>();
    if (findings.batching().equals(Batching.of(DieKey.Scope.WAFER))) {
      findings.evaluation().batches().forEach(batch -> batches.put(batch.key(), batch));
    }
    Function<Evaluation.Batch, ConfidenceIntervals.Range> likely = findings.likelyCutoffs();
    Map<String, String> apart = findings.standingOut();
    ObjectNode node = Json.object();
    ArrayNode gallery = node.putArray("gallery");
    for (Pictures.Wafer wafer : maps.gallery()) {
      WaferPicture picture = wafer.picture();
      Evaluation.Batch batch = batches.get(wafer.key());
      ObjectNode one = gallery.addObject().put("name", KeyText.shown(wafer.key()));
      String cutoffs =
          picture.cutoffs().stream().map(Numbers::cutoff).collect(Collectors.joining(" to "));
      String facts = cutoffs.isEmpty() ? "No die was measured." : "Cutoff " + cutoffs + ".";
      if (batch != null && !cutoffs.isEmpty()) {
        ConfidenceIntervals.Range range = likely.apply(batch);
        one.set("likely", ChartData.numbers(range.low(), range.high()));
        facts = facts(batch, range, apart.getOrDefault(wafer.key(), ""));
      }
      one.put("facts", facts)
          .set(
              "cutoffs",
              Json.array(picture.cutoffs(), at -> Json.NODES.numberNode(Json.finite(at))));
      one.set("scores", picture.distribution(findings.model().scorer().givesWholeScores()));
      one.set("map", picture.grid().toJson(WaferData::worst, this::why));
    }
    node.set("stack", maps.stack().toJson(Function.identity(), this::why));
    return node.set("cics", cics);
  }

  private static String facts(
      Evaluation.Batch batch, ConfidenceIntervals.Range likely, String apart) {
    return Numbers.format(
        "%s cutoff %s%s. %s%,d flagged (%s).%s",
        batch.own() ? "Own" : "Overall",
        Numbers.cutoff(batch.cutoff()),
        Double.isNaN(likely.low()) ? "" : "; its best is likely " + BatchText.likely(likely),
        Double.isNaN(batch.goodShare()) ? "" : "Yield " + Numbers.percent(batch.goodShare()) + ". ",
        batch.flagged(),
        Numbers.percent(batch.flaggedShare()),
        apart.isEmpty() ? "" : " It stands apart from its lot: " + apart + ".");
  }

  /** The last outcome that some die of a cell has. */
  private static long[] worst(long[] dies) {
    return new long[] {IntStream.range(0, dies.length).filter(i -> dies[i] > 0).max().orElse(0)};
  }

  /** How many Cics are active, and then each leading one's key in {@code cics} and its value. */
  private JsonNode why(DieGrid.Reasons all) {
    FittedModel model = findings.model();
    ArrayNode node = Json.NODES.arrayNode().add(all.active());
    for (DieGrid.Hit hit : all.leading().subList(0, Math.min(reasons, all.leading().size()))) {
      Cic cic = model.scorer().cics().get(hit.cic());
      String key = Integer.toString(hit.cic());
      if (!cics.has(key)) {
        cics.putArray(key).add(model.describe(cic)).add(cic.points());
      }
      StringJoiner values = new StringJoiner(" and ", "", Reasons.mostly(hit.behind()));
      for (int i = 0; i < hit.values().size(); i++) {
        values.add(
            Prefixes.write(
                Numbers.limit(hit.values().get(i)),
                model.test(cic.conditions().get(i).test()).units()));
      }
      node.add(hit.cic()).add(values.toString());
    }
    return node;
  }
}
