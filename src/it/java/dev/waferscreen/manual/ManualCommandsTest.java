package dev.waferscreen.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.Manual;
import dev.waferscreen.testing.Manual.Command;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual's commands in the order in which a reader meets them, and compares what they
 * print with what the manual shows. All write into one folder, as they would in one checkout.
 */
class ManualCommandsTest {
  @TempDir static Path target;

  static List<Command> commands() throws IOException {
    return Manual.commands().stream().filter(Command::isLocal).toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandRunsAndPrintsWhatTheManualShows(Command command) {
    List<String> words = new ArrayList<>(command.words().subList(1, command.words().size()));
    if (command.line().contains("--config") && !words.contains("--out")) {
      words.addAll(List.of("--out", "target/from-job-file"));
    }
    words.replaceAll(word -> word.replace("target/", target + "/target/"));

    String printed = command.output().startsWith("Cannot ") ? Cli.refused(words) : Cli.ok(words);

    assertThat(printed).matches(pattern(command));
  }

  /** Three dots stand for any text. A long path breaks a line elsewhere, so spaces do not count. */
  private static Pattern pattern(Command command) {
    String shown = command.output().isEmpty() ? "..." : command.output();
    String regex =
        Stream.of(shown.strip().split("\\.\\.\\.", -1))
            .map(
                text ->
                    Stream.of(text.strip().split("\\s+", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining("\\s+")))
            .collect(Collectors.joining(".*?"));
    return Pattern.compile(
        (command.output().startsWith("Cannot ") ? ".*" : "\\s*") + regex + "\\s*", Pattern.DOTALL);
  }
}
