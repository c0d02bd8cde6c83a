package dev.waferscreen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Manual;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {

  private static List<Path> files(String folder, String names) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of(folder))) {
      return all.filter(file -> file.toString().matches(names)).sorted().toList();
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
      quoted.addAll(Manual.blocks(page, "java|python"));
    }

    assertThat(quoted)
        .isNotEmpty()
        .allSatisfy(code -> assertThat(examples).contains(code.replaceAll("\\s", "")));
  }
}
