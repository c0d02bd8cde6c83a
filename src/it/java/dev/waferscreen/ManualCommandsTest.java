package dev.waferscreen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.Manual;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualCommandsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"quick-start", "export", "screens"})
  void theCommandsRun(String page) throws IOException {
    List<String> commands =
        Manual.blocks(Path.of("docs", page + ".md"), "sh").stream().flatMap(String::lines).toList();

    assertThat(commands).isNotEmpty();
    for (String command : commands) {
      Cli.ok(
          Cli.words(command).stream()
              .skip(1)
              .map(word -> word.replace("target/", folder + "/"))
              .toList());
    }
  }
}
