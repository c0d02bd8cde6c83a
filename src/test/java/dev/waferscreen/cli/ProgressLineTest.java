package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  private static final String PROGRESS = "  3 s, pass 1: 1 of 16 tasks";

  private final StringWriter terminal = new StringWriter();
  private long millis;
  private final ProgressLine line = new ProgressLine(new PrintWriter(terminal, true), () -> millis);

  @BeforeEach
  void finishOneOfSixteenTasks() {
    line.phase("Learning");
    line.began(7, 16);
    line.advanced(7);
  }

  @AfterEach
  void close() {
    line.close();
  }

  @Test
  void aShortPhaseShowsOnlyItsName() {
    line.draw();

    assertThat(terminal).hasToString("Learning\n");
  }

  @Test
  void aLongPhaseShowsItsTasks() {
    millis = 3400;
    line.draw();

    assertThat(terminal).hasToString("Learning\n\r" + PROGRESS + "\r");
  }

  @Test
  void theLineIsWipedBeforeTheNextPhaseAndStaysSo() {
    millis = 3400;
    line.draw();
    line.phase("Writing");
    line.close();

    String blanks = " ".repeat(PROGRESS.length());
    assertThat(terminal.toString()).endsWith(PROGRESS + "\r\r" + blanks + "\rWriting\n");
  }
}
