package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a command read.
 *
 * @param tables how many of the {@code files} are tables of the catalog
 * @param leftOut the columns that were not taken as tests, each with the reason; null where no
 *     tests were chosen
 * @param label the column of the labels; null where the dies have none
 * @param matches null unless the labels came from another table
 */
public record InputSummary(
    int files,
    int tables,
    @Nullable Map<String, String> leftOut,
    @Nullable LabelMatches matches,
    @Nullable String label,
    List<String> key,
    LotOverview overview) {
  private static final int LISTED = 50;

  /** The first columns that were left out, by the reason. */
  Map<String, List<String>> leftOutByReason() {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    Objects.requireNonNullElse(leftOut, Map.<String, String>of())
        .forEach(
            (name, why) -> byReason.computeIfAbsent(why, unused -> new ArrayList<>()).add(name));
    return byReason;
  }

  ObjectNode toJson() {
    ObjectNode node = Json.object().put("files", files);
    if (leftOut != null) {
      node.set("not_tests", Json.texts(leftOut.keySet().stream().limit(LISTED).toList()));
    }
    if (matches != null) {
      node.set("labels", Json.MAPPER.valueToTree(matches));
    }
    node.put("label", label).set("key", Json.texts(key));
    LotOverview.Yield all = overview.all();
    node.put("lots", overview.lots().size())
        .put("wafers", overview.wafers())
        .set("steps", Json.texts(overview.steps()));
    node.put("dies", all.dies())
        .put("retests", all.retests())
        .put("passed", all.passed())
        .put("failed", all.failed());
    ArrayNode bins = node.putArray("bins");
    for (LotOverview.Bin bin : overview.bins()) {
      bins.addObject()
          .put("step", bin.step())
          .put("hard_bin", bin.bin())
          .put("verdict", bin.verdict().word())
          .put("dies", bin.dies());
    }
    return node;
  }

  /** One or two sentences. */
  String sentence() {
    LotOverview.Yield all = overview.all();
    String read =
        Numbers.format(
            "%s with %s, %s and %s, after %s.",
            Numbers.ofInputs(files, tables),
            Numbers.of(overview.lots().size(), "lot"),
            Numbers.of(overview.wafers(), "wafer"),
            Numbers.of(all.dies(), "die"),
            Numbers.of(all.retests(), "retest"));
    String steps =
        overview.steps().isEmpty() ? "" : " Test steps: " + Names.list(overview.steps()) + ".";
    long open = all.dies() - all.passed() - all.failed();
    return read
        + steps
        + (open == all.dies()
            ? ""
            : Numbers.format(
                " At the tester %,d passed (%s) and %,d failed%s.",
                all.passed(),
                Numbers.percent(all.share()),
                all.failed(),
                open == 0 ? "" : Numbers.format(", with %,d left without a verdict", open)));
  }

  /** Empty where the dies have neither bins nor verdicts. */
  Optional<DisplayTable> bins() {
    List<LotOverview.Bin> bins = overview.bins();
    Map<String, Long> dies =
        bins.stream()
            .collect(Collectors.toMap(LotOverview.Bin::step, LotOverview.Bin::dies, Long::sum));
    DisplayTable table =
        DisplayTable.of(bins)
            .text(
                "Hard bin",
                bin ->
                    (bin.step().isEmpty() ? "" : bin.step() + ": ")
                        + (bin.bin().isEmpty() ? "none" : bin.bin()))
            .text("Verdict", bin -> bin.verdict().word())
            .count("Dies", LotOverview.Bin::dies)
            .percent("Share", bin -> (double) bin.dies() / dies.getOrDefault(bin.step(), 0L))
            .build();
    return Optional.of(table)
        .filter(
            unused ->
                bins.stream()
                    .anyMatch(bin -> !bin.bin().isEmpty() || bin.verdict() != Verdict.NONE));
  }
}
