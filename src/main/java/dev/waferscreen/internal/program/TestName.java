package dev.waferscreen.internal.program;

import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The parts of a test's column name, {@code NUMBER_TEXT[PIN]#REPEAT@STEP}. Each may be empty.
 *
 * @param variant the pin, the repeat and the step, as they stand in the name
 */
public record TestName(String number, String text, String variant) {
  private static final Pattern FORM =
      Pattern.compile("(?s)(?:(\\d+)(?:_|(?=[\\[#@]|$)))?(.*?)((?:\\[.*])?(?:#\\d+)?(?:@[^@]*)?)");

  public static TestName of(String column) {
    Matcher parts = FORM.matcher(column);
    return parts.matches()
        ? new TestName(
            Objects.requireNonNullElse(parts.group(1), ""), parts.group(2), parts.group(3))
        : new TestName("", column, "");
  }

  /** The name of a column that holds one step's values. */
  public static String inStep(String column, String step) {
    return column + "@" + step;
  }

  /** The words of the text, without letter case and punctuation. A sign is part of its word. */
  public List<String> words() {
    return Stream.of(Names.lower(text).split("[\\s_:/,()<>]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
