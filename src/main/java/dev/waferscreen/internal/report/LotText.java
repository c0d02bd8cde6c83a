package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ColumnRole;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What {@code inspect} prints of data files. */
public record LotText(
    InputSummary input,
    List<TestDefinition> tests,
    Map<String, ColumnRole> roles,
    List<Warning> warnings) {
  public String text() {
    LotOverview overview = input.overview();
    List<String> parts = new ArrayList<>();
    String key =
        input.key().isEmpty()
            ? "No column names the dies."
            : "A die is named by " + String.join(", ", input.key()) + ".";
    parts.add(TerminalText.wrap("Read " + input.sentence() + " " + key).stripTrailing());
    parts.add(
        DisplayTable.of(overview.firstWafers())
                .text("Lot / wafer", one -> KeyText.shown(one.wafer()))
                .count("Dies", LotOverview.Yield::dies)
                .count("Retests", LotOverview.Yield::retests)
                .count("Passed", LotOverview.Yield::passed)
                .count("Failed", LotOverview.Yield::failed)
                .percent("Yield", LotOverview.Yield::share)
                .build()
                .text()
            + (overview.wafers() > overview.firstWafers().size() ? "\n  ..." : ""));
    input.bins().ifPresent(bins -> parts.add(bins.text()));
    parts.add(
        DisplayTable.of(
                    roles.entrySet().stream()
                        .filter(one -> one.getValue() != ColumnRole.TEST)
                        .toList())
                .text("Column", Map.Entry::getKey)
                .text("Role", one -> one.getValue().word())
                .build()
                .text()
            + "\n  The tests follow. --role COLUMN=ROLE corrects any role.");
    parts.add(
        DisplayTable.of(tests)
            .text(Numbers.of(tests.size(), "test"), TestDefinition::name)
            .text("Step", TestDefinition::step)
            .text("Units", TestDefinition::units)
            .text("Low limit", test -> Double.isFinite(test.low()) ? Numbers.limit(test.low()) : "")
            .text(
                "High limit",
                test -> Double.isFinite(test.high()) ? Numbers.limit(test.high()) : "")
            .text("", test -> test.lineage().patchy() ? "not in every file" : "")
            .build()
            .text());
    StringBuilder notes = new StringBuilder();
    input
        .leftOutByReason()
        .forEach(
            (why, names) ->
                notes.append(
                    TerminalText.wrap("No test (" + why + "): " + String.join(", ", names) + ".")));
    warnings.forEach(warning -> notes.append(TerminalText.wrap("Warning: " + warning.text())));
    return TerminalText.printable(String.join("\n\n", parts) + "\n\n" + notes).stripTrailing();
  }

  public String json() {
    ObjectNode node = input.toJson();
    node.remove(List.of("not_tests", "label"));
    ArrayNode wafers = node.putArray("by_wafer");
    for (LotOverview.Yield one : input.overview().firstWafers()) {
      List<String> key = KeyText.values(one.wafer());
      ObjectNode line = wafers.addObject().put("lot", key.get(0)).put("wafer", key.get(1));
      line.put("dies", one.dies())
          .put("retests", one.retests())
          .put("passed", one.passed())
          .put("failed", one.failed());
    }
    node.set(
        "tests",
        Json.array(tests, test -> Json.object().put("name", test.name()).setAll(test.toJson())));
    node.set("left_out", Json.MAPPER.valueToTree(input.leftOut()));
    node.set("warnings", Json.texts(warnings.stream().map(Warning::text).toList()));
    ObjectNode columns = node.putObject("roles");
    roles.forEach((name, role) -> columns.put(name, role.word()));
    return node.toPrettyString();
  }
}
