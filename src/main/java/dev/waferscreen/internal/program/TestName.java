package dev.waferscreen.internal.program;

import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * The fields of a test's column name, {@code NUMBER_TEXT[PIN]#REPEAT@STEP}. Each may be empty.
 *
 * @param variant the pin, the repeat and the step, as they stand in the name
 */
public record TestName(String number, String text, String variant) {
  private static final Pattern FORM =
      Pattern.compile("(?s)(?:(\\d+)(?:_|(?=[\\[#@]|$)))?(.*?)((?:\\[.*])?(?:#\\d+)?(?:@[^@]*)?)");

  public static TestName of(String column) {
    Matcher fields = FORM.matcher(column);
    return fields.matches()
        ? new TestName(
            Objects.requireNonNullElse(fields.group(1), ""), fields.group(2), fields.group(3))
        : new TestName("", column, "");
  }

  /** The name of the column that holds one step's values, such as {@code hard_bin@CP2}. */
  public static String inStep(String column, String step) {
    return column + "@" + step;
  }

  /** The step that {@link #inStep} put into a name, or the empty text. */
  public static String stepOf(String column) {
    return StringUtils.substringAfterLast(column, "@");
  }

  /** The words of the text, without letter case and punctuation. A sign is part of its word. */
  public List<String> words() {
    return Stream.of(Names.lower(text).split("[\\s_:/,()<>]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
