package dev.waferscreen.internal.report;

import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The wafers' patterns in words and tables. */
record PatternReport(WaferPatterns patterns) {
  private static final String UNNAMED = "no name";

  /** The counts, and why some wafers have no name. It is empty where no wafer has a map. */
  String text() {
    if (!patterns.hasMaps()) {
      return "";
    }
    String named =
        WaferPattern.ALL.stream()
            .filter(pattern -> patterns.count(pattern) > 0)
            .map(pattern -> pattern.word() + " on " + Numbers.of(patterns.count(pattern), "wafer"))
            .collect(Collectors.joining(", "));
    StringBuilder text = new StringBuilder(named.isEmpty() ? "" : "Patterns: " + named + ". ");
    patterns.byWafer().values().stream()
        .map(NamedPattern::why)
        .filter(Objects::nonNull)
        .collect(Collectors.groupingBy(why -> why, TreeMap::new, Collectors.counting()))
        .forEach(
            (why, wafers) ->
                text.append(
                    Numbers.format(
                        "The pattern of %s is not named: %s. ", Numbers.of(wafers, "wafer"), why)));
    return text.toString().strip();
  }

  /** What the page's filter calls a wafer's pattern. */
  String word(String wafer) {
    return Objects.requireNonNullElse(patterns.on(wafer).word(), UNNAMED);
  }

  String sentence(String wafer) {
    NamedPattern named = patterns.on(wafer);
    return named.pattern() == null
        ? "Its pattern is not named: " + named.why() + "."
        : Numbers.format(
            "Its pattern is %s, with a confidence of %.2f.", named.word(), named.confidence());
  }

  /** A row for each lot, with its wafers by pattern. */
  Table csv() {
    Table.Builder<Map.Entry<String, WaferPatterns>> table =
        Table.of(List.copyOf(patterns.byLot().entrySet()))
            .text("lot", lot -> lot.getKey().isEmpty() ? null : lot.getKey())
            .count("wafers", lot -> (long) lot.getValue().byWafer().size());
    WaferPattern.ALL.forEach(one -> table.count(one.word(), lot -> lot.getValue().count(one)));
    return table.count("unnamed", lot -> lot.getValue().count(null)).build();
  }

  DisplayTable display(int lots) {
    DisplayTable.Builder<Map.Entry<String, WaferPatterns>> table =
        DisplayTable.of(patterns.byLot().entrySet().stream().limit(lots).toList())
            .text("Lot", Map.Entry::getKey);
    WaferPattern.ALL.forEach(one -> table.count(one.word(), lot -> lot.getValue().count(one)));
    return table.count(UNNAMED, lot -> lot.getValue().count(null)).build();
  }
}
