package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What any command was asked and has read, and its warnings with the doubts first. */
public record Run(
    Invocation invocation,
    InputSummary input,
    Map<String, String> versions,
    List<Warning> warnings) {
  /** The start of {@code summary.json}. */
  ObjectNode summary(String verdict) {
    return Json.object().put("command", invocation.command()).put("verdict", verdict);
  }

  JsonNode warningTexts() {
    return Json.texts(warnings.stream().map(Warning::text).toList());
  }

  /** Adds what it takes to repeat the run. */
  ObjectNode describe(ObjectNode summary, Map<String, String> settings) {
    summary.set("input", input.toJson());
    summary.set("settings", Json.MAPPER.valueToTree(new TreeMap<>(settings)));
    summary.put("command_line", invocation.commandLine());
    summary.set("versions", Json.MAPPER.valueToTree(versions));
    return summary.set(
        "warning_details",
        SummaryJson.rows(
            Table.of(warnings)
                .text("kind", warning -> Names.word(warning.kind()))
                .text("weight", warning -> Names.word(warning.kind().weight()))
                .text("text", Warning::text)
                .build()));
  }
}
