package dev.waferscreen.internal.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import java.util.List;
import org.junit.jupiter.api.Test;

class TerminalTextTest {
  @Test
  void everyDoubtIsPrintedButOnlyThreeNotices() {
    Warnings warnings = new Warnings();
    for (int i = 1; i <= 500; i++) {
      warnings.add(Warning.Kind.LEAK, "doubt %d", i);
      warnings.add(Warning.Kind.ENCODING, "notice %d", i % 6);
    }

    assertThat(TerminalText.warnings(warnings.list()).lines())
        .hasSize(500 + 3 + 1)
        .startsWith("Warning: doubt 1")
        .endsWith(
            "Warning: doubt 500",
            "Warning: notice 1",
            "Warning: notice 2",
            "Warning: notice 3",
            "And 3 more warnings.");
  }

  @Test
  void theShortFormTellsDoubtsFromNotices() {
    List<Warning> warnings =
        List.of(
            new Warning(Warning.Kind.LEAK, "A leak."),
            new Warning(Warning.Kind.ENCODING, "Not UTF-8."));

    assertThat(TerminalText.briefly(warnings, "the report"))
        .isEqualTo("Doubt: A leak.\nNotice: Not UTF-8.\n");
  }

  @Test
  void aNameCannotSteerTheTerminal() {
    assertThat(TerminalText.printable("a\u001b[2Jb\r\nc")).isEqualTo("a?[2Jb?\nc");
  }
}
