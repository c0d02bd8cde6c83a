package dev.waferscreen.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.mustachejava.DefaultMustacheFactory;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.message.Warning;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a template gets. A page is one file that needs no network, and users' text reaches it only
 * through the template's escaping, or as JSON.
 */
final class Page {
  private final Map<String, @Nullable Object> values = new HashMap<>();

  /** With what every page shows. */
  Page(Run run) {
    Invocation invocation = run.invocation();
    InputSummary input = run.input();
    List<Warning> warnings = run.warnings();
    List<String> inputs =
        invocation.inputs().stream().map(one -> one.replaceFirst(".*/(?=.)", "")).toList();
    String more = inputs.size() > 3 ? " and " + (inputs.size() - 3) + " more" : "";
    put("title", String.join(", ", inputs.subList(0, Math.min(3, inputs.size()))) + more);
    put("doubts", warnings.stream().filter(Warning::isDoubt).map(Warning::text).toList());
    put("warnings", warnings.stream().filter(one -> !one.isDoubt()).map(Warning::text).toList());
    put("read", input.sentence());
    put("bins", input.bins().map(Page::table).orElse(null));
    put("commandLine", invocation.commandLine());
    put("style", resource("report.css"));
  }

  void put(String name, @Nullable Object value) {
    values.put(name, value);
  }

  /** How the maps are turned, for the text and in the data that draws them. */
  void layout(WaferLayout layout, ObjectNode data) {
    String xGrows = layout.get(WaferLayout.Fact.X_DIRECTION).orElse("right");
    String yGrows = layout.get(WaferLayout.Fact.Y_DIRECTION).orElse("down");
    put("xGrows", xGrows);
    put("yGrows", yGrows);
    put("notch", layout.get(WaferLayout.Fact.NOTCH).orElse(""));
    data.put("xLeft", xGrows.equals("left")).put("yUp", yGrows.equals("up"));
  }

  static Map<String, Object> table(DisplayTable grid) {
    List<?> rows = grid.rows().stream().map(row -> Map.of("cells", row)).toList();
    return Map.of("head", grid.head(), "rows", rows);
  }

  /**
   * Fills {@code NAME.mustache}, whose script is {@code NAME.js} after those that all pages share.
   */
  String render(String name, JsonNode data) {
    // No '<' is left, so no name can end the script element or start a comment in it.
    put("data", data.toString().replace("<", "\\u003c"));
    put("script", resource("tables.js") + resource("wafers.js") + resource(name + ".js"));
    return new DefaultMustacheFactory(file -> new StringReader(resource(file)))
        .compile(name + ".mustache")
        .execute(new StringWriter(), values)
        .toString();
  }

  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
