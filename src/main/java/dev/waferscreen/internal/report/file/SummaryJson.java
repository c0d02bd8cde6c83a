package dev.waferscreen.internal.report.file;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the summary.json of every command has in common. An undefined ratio is null, and an infinite
 * one is the text "Infinity".
 */
final class SummaryJson {
  /** Further batches are only in batches.csv. */
  static final int BATCHES = 1000;

  private SummaryJson() {}

  static ObjectNode start(RunInfo run, String verdict) {
    return Json.object().put("command", run.invocation().command()).put("verdict", verdict);
  }

  /** Adds what it takes to repeat the run, and the warnings with their kinds. */
  static ObjectNode finish(ObjectNode summary, RunInfo run, Map<String, String> settings) {
    summary.set("input", InputJson.of(run.input()));
    summary.set("settings", Json.MAPPER.valueToTree(new TreeMap<>(settings)));
    summary.put("command_line", run.invocation().commandLine());
    summary.set("versions", Json.MAPPER.valueToTree(run.versions()));
    Table warnings =
        Table.of(run.warnings())
            .text("kind", warning -> Names.word(warning.kind()))
            .text("weight", warning -> Names.word(warning.kind().weight()))
            .text("text", Warning::text)
            .build();
    return summary.set("warning_details", rows(warnings));
  }

  static ArrayNode texts(List<Warning> warnings) {
    return Json.texts(warnings.stream().map(Warning::text).toList());
  }

  /** The four counts and every ratio, or null without dies. */
  static @Nullable ObjectNode figures(Confusion confusion) {
    Table table = Table.of(List.of(confusion)).figures(Function.identity()).build();
    return confusion.dies() == 0 ? null : (ObjectNode) rows(table).get(0);
  }

  /** An object for each row, with the columns as its keys. */
  static ArrayNode rows(Table table) {
    ArrayNode rows = Json.NODES.arrayNode();
    for (List<@Nullable Object> row : table.rows()) {
      ObjectNode node = rows.addObject();
      for (int i = 0; i < row.size(); i++) {
        node.putPOJO(table.fields().get(i).name(), row.get(i));
      }
    }
    return rows;
  }
}
