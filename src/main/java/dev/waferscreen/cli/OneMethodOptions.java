package dev.waferscreen.cli;

import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.split.SampleSize;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The options that only one method has. Giving any of them selects that method. */
abstract class OneMethodOptions {
  /** These options alone, as picocli knows them. */
  @CommandLine.Spec CommandLine.Model.CommandSpec own = CommandLine.Model.CommandSpec.create();

  /** That of the method. */
  abstract String name();

  /** The method, with the sample sizes that all methods share where those are given. */
  abstract Method method(@Nullable SampleSize defective, @Nullable SampleSize good);

  /** Whether this method can use some options. */
  boolean takes(OneMethodOptions options) {
    return options.equals(this);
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
