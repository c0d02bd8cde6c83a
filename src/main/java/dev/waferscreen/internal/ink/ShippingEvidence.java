package dev.waferscreen.internal.ink;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.label.LabelCodes;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.collections4.SetUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Which dies may ship, as far as the tester says. A die ships only on evidence.
 *
 * @param failed whether the tester failed it, or a label of the input's own says so
 * @param overruled whether the tester failed it, though an option counts it as passed
 * @param passed true for a pass, and null where it has no verdict
 * @param unjudged whether it has no verdict where other dies have one
 * @param lacksStep whether it passed, but lacks a step that passing dies of its lot had
 */
record ShippingEvidence(
    Column failed, Column overruled, Column passed, Column unjudged, Column lacksStep) {
  /** Refuses a lot with a column that may be a verdict. */
  static ShippingEvidence of(
      InputLoader.Prepared prepared, List<String> sampledSteps, Warnings warnings) {
    RawDies whole = prepared.whole();
    boolean judged = Verdicts.any(whole);
    Labelling labelling = prepared.labelling();
    boolean ownLabel = labelling != null && labelling.table().isEmpty();
    List<String> doubts = prepared.files().find(warnings);
    if (doubts.isEmpty() && (judged || !ownLabel)) {
      doubts = prepared.files().findUnnamed();
    }
    if (!doubts.isEmpty()) {
      throw new InputException(
          "Cannot write ink maps, since a failed die might be inked good. "
              + String.join(" ", doubts.subList(0, Math.min(3, doubts.size()))));
    }
    Column tester = Verdicts.passed(whole);
    Column label =
        labelling != null && ownLabel
            ? LabelCodes.codes(whole, labelling, new Warnings())
            : lit(Label.UNKNOWN);
    Column outright = Verdicts.failedOutright(whole);
    return new ShippingEvidence(
        tester.eqNullSafe(false).or(outright).or(label.equalTo(Label.DEFECTIVE)),
        tester.eqNullSafe(true).and(outright),
        judged ? tester : when(label.equalTo(Label.GOOD), true),
        judged ? tester.isNull() : lit(false),
        lacksStep(prepared, sampledSteps));
  }

  /** Dies whose steps merely have other names, as after a probe that was resumed, lack none. */
  private static Column lacksStep(InputLoader.Prepared prepared, List<String> sampled) {
    RawDies whole = prepared.whole();
    List<String> steps = prepared.summary().overview().steps();
    Set<String> optional =
        sampled.stream()
            .map(step -> Choices.find("the step in --sampled-steps", step, steps))
            .collect(Collectors.toSet());
    if (steps.size() > 1) {
      requireOneSpelling(prepared);
    }
    if (!whole.has(RawDies.DECIDING_ROW)) {
      return lit(false);
    }
    Column run =
        concat_ws(
            KeyText.SEPARATOR,
            prepared.dies().keys().text(DieKey.Scope.LOT.names()),
            coalesce(col(RawDies.STEP), lit("")));
    Column unfailed = functions.not(Verdicts.passed(whole).eqNullSafe(false));
    List<String> runs =
        whole.table().where(unfailed).select(run).distinct().as(Encoders.STRING()).collectAsList();
    Function<String, Set<String>> needed =
        one -> SetUtils.difference(TestSteps.ofDie(KeyText.values(one).get(1)), optional);
    List<String> lacking = new ArrayList<>();
    for (List<String> lot :
        runs.stream().collect(Collectors.groupingBy(one -> KeyText.values(one).get(0))).values()) {
      lot.stream()
          .filter(
              one ->
                  lot.stream()
                      .map(needed)
                      .anyMatch(
                          more ->
                              more.containsAll(needed.apply(one))
                                  && more.size() > needed.apply(one).size()))
          .forEach(lacking::add);
    }
    return unfailed.and(run.isInCollection(lacking));
  }

  /** Steps that spell a wafer's id differently are not joined, and each would be inked alone. */
  private static void requireOneSpelling(InputLoader.Prepared prepared) {
    Map<String, Set<String>> steps = new TreeMap<>(KeyText.ORDER);
    for (Row run :
        prepared
            .whole()
            .table()
            .select(prepared.dies().keys().wafer(), coalesce(col(RawDies.STEP), lit("")))
            .distinct()
            .collectAsList()) {
      steps
          .computeIfAbsent(run.getString(0), unused -> new HashSet<>())
          .addAll(TestSteps.ofDie(run.getString(1)));
    }
    Map<String, String> byNumber = new HashMap<>();
    steps.forEach(
        (wafer, own) -> {
          List<String> key = KeyText.values(Names.lower(wafer));
          String number =
              key.get(1).contains(TestSteps.APART)
                  ? key.get(1)
                  : key.get(1).replaceFirst("^.*?0*(\\d+)$", "$1");
          String twin = byNumber.putIfAbsent(KeyText.of(List.of(key.get(0), number)), wafer);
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
