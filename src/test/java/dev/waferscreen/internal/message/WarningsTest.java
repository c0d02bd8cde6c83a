package dev.waferscreen.internal.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.report.TerminalText;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarningsTest {
  @Test
  void noNumberOfNoticesPushesOutADoubt() {
    Warnings warnings = new Warnings();
    for (int file = 0; file < 500; file++) {
      warnings.add(Warning.Kind.ENCODING, "File %d is not UTF-8.", file);
      warnings.add(Warning.Kind.LOST_DATA, "File %d is cut short.", file);
    }
    warnings.add(Warning.Kind.LEAK, "A leak.");
    warnings.add(Warning.Kind.LEAK, "A leak.");

    List<String> texts = warnings.list().stream().map(Warning::text).toList();

    assertThat(texts)
        .hasSize(1 + 500 + 21)
        .startsWith("A leak.", "File 0 is cut short.")
        .endsWith("And 480 more like the last.");
    assertThat(TerminalText.warnings(warnings.list()))
        .startsWith("Warning: A leak.\n")
        .contains("File 499 is cut short.")
        .endsWith("And 17 more warnings.\n");
  }
}
