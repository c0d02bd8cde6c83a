package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  @Test
  void aLongPhaseShowsItsTasksAndTheLineIsWipedBeforeTheNext() {
    StringWriter terminal = new StringWriter();
    long[] now = {0};
    try (ProgressLine line = new ProgressLine(new PrintWriter(terminal, true), () -> now[0])) {
      line.phase("Learning");
      line.began(7, 16);
      line.advanced(7);
      line.draw();
      assertThat(terminal.toString()).isEqualTo("Learning\n");

      now[0] = 3400;
      line.draw();
      line.phase("Writing");
    }

    assertThat(terminal.toString())
        .isEqualTo("Learning\n\r  3 s, pass 1: 1 of 16 tasks\r\r" + " ".repeat(28) + "\rWriting\n");
  }
}
