package dev.waferscreen.internal.message;

import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Text for two readers. The user of a command must be told an option, such as {@code --features},
 * where the user of an MLlib stage must be told a Param, such as {@code inputCols}.
 */
public interface Wording extends Serializable {
  String forCommand();

  String forStage();

  /** Advice that differs between the two by more than the name of a {@link Setting}. */
  record Each(String forCommand, String forStage) implements Wording {}

  /** Formats a text alike in every locale. A value that is a wording itself follows the reader. */
  static Wording of(String format, @Nullable Object... values) {
    return new Each(
        format(format, values, Wording::forCommand), format(format, values, Wording::forStage));
  }

  private static String format(
      String format, @Nullable Object[] values, Function<Wording, String> reader) {
    return Numbers.format(
        format,
        Stream.of(values)
            .map(value -> value instanceof Wording wording ? reader.apply(wording) : value)
            .toArray());
  }
}
