package dev.waferscreen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
  @TempDir Path folder;

  private static List<Path> files(String folder, String names) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of(folder))) {
      return all.filter(file -> file.toString().matches(names)).sorted().toList();
    }
  }

  private static List<String> blocks(Path page, String languages) throws IOException {
    return Pattern.compile("(?s)```(?:" + languages + ")\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"quick-start", "export"})
  void theCommandsRun(String page) throws IOException {
    List<String> commands =
        blocks(Path.of("docs", page + ".md"), "sh").stream().flatMap(String::lines).toList();

    assertThat(commands).isNotEmpty();
    for (String command : commands) {
      Cli.ok(
          Cli.words(command).stream()
              .skip(1)
              .map(word -> word.replace("target/", folder + "/"))
              .toList());
    }
  }

  @Test
  void theCodeIsThatOfTheExamples() throws IOException {
    StringBuilder examples = new StringBuilder();
    for (Path example : files("docs/examples", ".*\\.(java|py)")) {
      examples.append(Files.readString(example).replaceAll("\\s", ""));
    }
    List<String> quoted = new ArrayList<>();
    for (Path page : files("docs", ".*\\.md")) {
      quoted.addAll(blocks(page, "java|python"));
    }

    assertThat(quoted)
        .isNotEmpty()
        .allSatisfy(code -> assertThat(examples).contains(code.replaceAll("\\s", "")));
  }
}
