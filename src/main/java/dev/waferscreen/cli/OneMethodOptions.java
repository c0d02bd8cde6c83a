package dev.waferscreen.cli;

import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.split.SampleSize;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * A group of options that belongs to one method. Giving any of them selects that method, unless
 * {@code --method} or another group's option is given too.
 */
abstract class OneMethodOptions {
  /** Picocli fills this with the options of this group alone. */
  @CommandLine.Spec CommandLine.Model.CommandSpec own = CommandLine.Model.CommandSpec.create();

  abstract String methodName();

  /** The method, with the sample sizes that all methods share where those are given. */
  abstract Method method(@Nullable SampleSize defective, @Nullable SampleSize good);

  /** Whether a method can use these options. */
  boolean appliesTo(Method method) {
    return method.name().equals(methodName());
  }

  /** The name of one of these options that the user gave. */
  Optional<String> given() {
    return own.options().stream()
        .filter(option -> !option.originalStringValues().isEmpty())
        .map(CommandLine.Model.OptionSpec::longestName)
        .findFirst();
  }

  static @Nullable SampleSize size(Setting setting, @Nullable String text) {
    return text == null ? null : SampleSize.parse(setting, text);
  }
}
