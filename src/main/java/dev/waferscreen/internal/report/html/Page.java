package dev.waferscreen.internal.report.html;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.mustachejava.DefaultMustacheFactory;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.report.text.DisplayTable;
import dev.waferscreen.internal.report.text.InputText;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Resources;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A page that is being built: the values for its template, and the data for its scripts. Text from
 * the user's files reaches a page only through the template's escaping, or as JSON.
 */
final class Page {

  /** What the scripts draw. */
  final ObjectNode data = Json.object();

  private final Map<String, @Nullable Object> values = new HashMap<>();
  private final List<Map<String, Object>> captions = new ArrayList<>();

  /** Starts with what every page shows. The layout says which way up its maps are drawn. */
  Page(RunInfo run, WaferLayout layout) {
    List<String> files =
        run.invocation().inputs().stream().map(path -> path.replaceFirst(".*/(?=.)", "")).toList();
    put("title", new Listing(files, ", ", " and ").first(3));
    put("doubts", run.doubts().stream().map(Page::warning).toList());
    put(
        "notices",
        run.warnings().stream().filter(warning -> !warning.isDoubt()).map(Page::warning).toList());
    put("read", InputText.counts(run.input()));
    put("bins", InputText.bins(run.input().overview()));
    put("commandLine", run.invocation().commandLine());
    put("style", resource("report.css"));
    put("gallery", captions);
    String xGrows = layout.get(WaferLayout.Property.X_DIRECTION).orElse("right");
    String yGrows = layout.get(WaferLayout.Property.Y_DIRECTION).orElse("down");
    put("xGrows", xGrows);
    put("yGrows", yGrows);
    put("notch", layout.get(WaferLayout.Property.NOTCH).orElse(""));
    data.put("xLeft", xGrows.equals("left")).put("yUp", yGrows.equals("up"));
  }

  private static Map<String, String> warning(Warning warning) {
    return Map.of("text", warning.text(), "listed", String.join(", ", warning.listed()));
  }

  /** The template leaves out what is null, false or empty, and so a table without rows. */
  void put(String name, @Nullable Object value) {
    values.put(name, value instanceof DisplayTable table && table.rows().isEmpty() ? null : value);
  }

  /**
   * Adds a wafer to the gallery, and gives its data, to which a page may add.
   *
   * @param tags what its caption shows besides its name, by the keys in gallery.mustache
   */
  ObjectNode addWafer(String key, Map<String, Object> tags, String facts, JsonNode map) {
    captions.add(Map.of("index", captions.size(), "name", KeyText.shown(key), "tags", tags));
    ObjectNode wafer = data.withArray("gallery").addObject();
    return wafer.put("name", KeyText.shown(key)).put("facts", facts).set("map", map);
  }

  /** Fills {@code NAME.mustache}. Its script is {@code NAME.js}, after those of all pages. */
  String render(String name) {
    // No '<' is left, so no name can end the script element or start a comment in it.
    put("data", data.toString().replace("<", "\\u003c"));
    put("script", resource("tables.js") + resource("wafers.js") + resource(name + ".js"));
    return new DefaultMustacheFactory(file -> new StringReader(resource(file)))
        .compile(name + ".mustache")
        .execute(new StringWriter(), values)
        .toString();
  }

  static String resource(String name) {
    return Resources.read("report/" + name);
  }
}
