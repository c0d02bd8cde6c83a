package dev.waferscreen.internal.ink;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.read.die.VerdictDoubts;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.label.LabelCodes;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Names;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * What the tester's data says for and against shipping each die. A die is inked good only on
 * evidence, since a bad die that ships costs far more than a good one that is scrapped.
 *
 * @param failed whether the tester failed it, or a label of the input's own says so
 * @param overruled whether the tester failed it, though an option counts it as passed
 * @param passed true for a pass, and null where it has no verdict
 * @param unjudged whether it has no verdict where other dies have one
 * @param lacksStep whether it did not fail, but lacks a step that such dies of its lot had
 */
record ShippingEvidence(
    Column failed, Column overruled, Column passed, Column unjudged, Column lacksStep) {
  /** Refuses an input with a column that may be a verdict, and is not read as one. */
  static ShippingEvidence of(PreparedInput prepared, List<String> sampledSteps, Warnings warnings) {
    RawDies whole = prepared.whole();
    boolean judged = Verdicts.any(whole);
    Optional<Labelling> ownLabel =
        Optional.ofNullable(prepared.labelling()).filter(label -> label.table().isEmpty());
    List<VerdictDoubts.Doubt> doubts = prepared.verdictDoubts().find(warnings);
    if (doubts.isEmpty() && (judged || ownLabel.isEmpty())) {
      doubts = prepared.verdictDoubts().findUnnamed();
    }
    if (!doubts.isEmpty()) {
      throw Refusal.of(
          "Cannot write ink maps, since a failed die might be inked good. %s",
          doubts.stream().limit(3).map(VerdictDoubts.Doubt::text).collect(Collectors.joining(" ")));
    }
    Column tester = Verdicts.of(whole).passed();
    Column label =
        ownLabel
            .map(own -> LabelCodes.codes(whole, own, new Warnings()))
            .orElse(lit(Label.UNKNOWN));
    Column outright = Verdicts.failedOutright(whole);
    return new ShippingEvidence(
        tester.eqNullSafe(false).or(outright).or(label.equalTo(Label.DEFECTIVE)),
        tester.eqNullSafe(true).and(outright),
        judged ? tester : when(label.equalTo(Label.GOOD), true),
        judged ? tester.isNull() : lit(false),
        lacksStep(prepared, sampledSteps));
  }

  /**
   * A die lacks a step if another die of its lot had all of its steps, and more. So dies whose
   * steps merely have other names, as after a probe that was resumed, lack none.
   */
  private static Column lacksStep(PreparedInput prepared, List<String> sampled) {
    RawDies whole = prepared.whole();
    List<String> allSteps = prepared.summary().overview().steps();
    List<String> optional =
        sampled.stream()
            .map(step -> Choices.find("the step in --sampled-steps", step, allSteps))
            .toList();
    if (allSteps.size() > 1) {
      requireOneSpelling(whole, prepared.dies().keys());
    }
    if (!whole.has(RawDies.STEPS)) {
      return lit(false);
    }
    Column lot = prepared.dies().keys().text(DieKey.Scope.LOT.names());
    Column unfailed = functions.not(Verdicts.of(whole).passed().eqNullSafe(false));
    Map<List<String>, Set<String>> lotsByRoute = new HashMap<>();
    for (Row row :
        whole.table().where(unfailed).select(whole.steps(), lot).distinct().collectAsList()) {
      lotsByRoute
          .computeIfAbsent(List.copyOf(row.getList(0)), unused -> new HashSet<>())
          .add(row.getString(1));
    }
    Column lacking = lit(false);
    for (List<String> route : lotsByRoute.keySet()) {
      List<String> needed = ListUtils.removeAll(route, optional);
      Set<String> lotsWithMore = new HashSet<>();
      lotsByRoute.forEach(
          (other, lots) -> {
            if (other.containsAll(needed)
                && ListUtils.removeAll(other, optional).size() > needed.size()) {
              lotsWithMore.addAll(lots);
            }
          });
      Column onRoute = whole.steps().equalTo(lit(route.toArray(String[]::new)));
      lacking = lacking.or(onRoute.and(lot.isInCollection(lotsWithMore)));
    }
    return unfailed.and(lacking);
  }

  /** Steps that spell a wafer differently, as W01 and 1, would each be inked on their own. */
  private static void requireOneSpelling(RawDies whole, KeyColumns keys) {
    Map<String, Set<String>> steps = new TreeMap<>(KeyText.ORDER);
    for (Row row : whole.table().select(keys.wafer(), whole.steps()).distinct().collectAsList()) {
      steps.computeIfAbsent(row.getString(0), unused -> new HashSet<>()).addAll(row.getList(1));
    }
    Map<WaferKey, String> byNumber = new HashMap<>();
    steps.forEach(
        (wafer, own) -> {
          WaferKey key = WaferKey.of(Names.lower(wafer));
          String number =
              key.namesDevice() ? key.wafer() : key.wafer().replaceFirst("^.*?0*(\\d+)$", "$1");
          String twin = byNumber.putIfAbsent(new WaferKey(key.lot(), number), wafer);
          if (twin != null && Collections.disjoint(own, steps.getOrDefault(twin, Set.of()))) {
            throw Refusal.of(
                "Cannot write ink maps: %s and %s look like one wafer in two test steps, and would"
                    + " each be inked without the other's fails. Give both one name with"
                    + " --name-pattern, or if they are two wafers, ink them in two runs.",
                KeyText.shown(twin), KeyText.shown(wafer));
          }
        });
  }
}
