package dev.waferscreen.internal.table;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes tables as CSV. An apostrophe goes before text that a spreadsheet would run. */
public final class CsvTables {
  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+\\-@].*|[\\t\\r].*");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  /** Some spreadsheets split at semicolons and tabs too. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private CsvTables() {}

  public static void write(Table table, Writer out) throws IOException {
    out.write(line(table.fields().stream().map(Table.Field::name).toList()));
    for (List<@Nullable Object> row : table.rows()) {
      out.write(line(row));
    }
  }

  private static String line(List<?> cells) {
    return cells.stream().map(CsvTables::cell).collect(Collectors.joining(",", "", "\n"));
  }

  private static String cell(@Nullable Object value) {
    if (!(value instanceof String text)) {
      return value == null ? "" : value.toString();
    }
    String safe =
        FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches() ? "'" + text : text;
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
