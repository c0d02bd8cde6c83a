package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;

/** What all terminal output has in common: its width, its warnings, and safe characters. */
public final class TerminalText {
  public static final int WIDTH = 100;

  /** Every doubt is printed, but only this many notices. */
  private static final int NOTICES = 3;

  private TerminalText() {}

  /** The warnings of a command that leaves no report, in whole lines. */
  public static String warnings(List<Warning> warnings) {
    return warnings(warnings, warning -> "Warning: " + warning.text(), "");
  }

  /** The warnings with their weights and with short lists, where a {@code file} has the rest. */
  public static String briefly(List<Warning> warnings, String file) {
    return warnings(
        warnings,
        warning -> (warning.isDoubt() ? "Doubt: " : "Notice: ") + warning.brief(),
        " in " + file);
  }

  private static String warnings(List<Warning> all, Function<Warning, String> line, String where) {
    long shown = Math.min(all.size(), all.stream().filter(Warning::isDoubt).count() + NOTICES);
    String more = "And " + Numbers.of(all.size() - shown, "more warning") + where + ".\n";
    return printable(
        all.stream()
            .limit(shown)
            .map(line.andThen(TerminalText::wrap))
            .collect(Collectors.joining("", "", shown < all.size() ? more : "")));
  }

  /** Whole lines, and none for an empty text. */
  public static String wrap(String text) {
    return text.isEmpty() ? "" : WordUtils.wrap(text, WIDTH, "\n", false) + "\n";
  }

  /** Replaces control characters, so that a name from a file cannot steer the terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }
}
