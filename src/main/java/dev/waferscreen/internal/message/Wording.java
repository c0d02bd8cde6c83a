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
        format(format, values, Wording.class, Wording::forCommand),
        format(format, values, Wording.class, Wording::forStage));
  }

  /** Formats a text, in which each value of the given type is written by {@code write}. */
  static <T> String format(
      String format, @Nullable Object[] values, Class<T> type, Function<T, String> write) {
    return Numbers.format(
        format,
        Stream.of(values)
            .map(value -> type.isInstance(value) ? write.apply(type.cast(value)) : value)
            .toArray());
  }
}
