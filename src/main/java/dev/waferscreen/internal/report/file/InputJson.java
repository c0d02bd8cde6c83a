package dev.waferscreen.internal.report.file;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.report.data.InputFindings;
import dev.waferscreen.internal.report.data.InputSummary;
import dev.waferscreen.internal.text.Json;
import java.util.List;

/** What a command read, as JSON. */
public final class InputJson {
  /** At most this many of the columns that are no tests are named in summary.json. */
  private static final int LISTED = 50;

  private InputJson() {}

  /** What {@code inspect --format json} prints of data files. */
  public static String inspected(InputFindings findings) {
    InputSummary input = findings.input();
    ObjectNode node = of(input).remove(List.of("not_tests", "label"));
    ArrayNode wafers = node.putArray("by_wafer");
    for (LotOverview.Yield wafer : input.overview().firstWafers()) {
      List<String> key = KeyText.values(wafer.wafer());
      putYield(wafers.addObject().put("lot", key.get(0)).put("wafer", key.get(1)), wafer);
    }
    ArrayNode tests = node.putArray("tests");
    findings
        .tests()
        .forEach(test -> tests.addObject().put("name", test.name()).setAll(test.toJson()));
    node.set("left_out", Json.MAPPER.valueToTree(input.leftOut()));
    node.set("warnings", SummaryJson.texts(findings.warnings()));
    ObjectNode columns = node.putObject("roles");
    findings.roles().forEach((name, role) -> columns.put(name, role.word()));
    return node.toPrettyString();
  }

  /** The key "input" of summary.json. */
  static ObjectNode of(InputSummary input) {
    LotOverview overview = input.overview();
    ObjectNode node = Json.object().put("files", input.files());
    if (input.leftOut() != null) {
      node.set("not_tests", Json.texts(input.leftOut().keySet().stream().limit(LISTED).toList()));
    }
    if (input.matches() != null) {
      node.set("labels", Json.MAPPER.valueToTree(input.matches()));
    }
    node.put("label", input.label()).set("key", Json.texts(input.key()));
    node.put("lots", overview.lots().size()).put("wafers", overview.wafers());
    node.set("steps", Json.texts(overview.steps()));
    putYield(node, overview.all());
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

  private static void putYield(ObjectNode node, LotOverview.Yield counts) {
    node.put("dies", counts.dies()).put("retests", counts.retests());
    node.put("passed", counts.passed()).put("failed", counts.failed());
  }
}
