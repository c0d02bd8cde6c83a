package dev.waferscreen.internal.message;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WarningsTest {
  private final Warnings warnings = new Warnings();

  private List<String> texts() {
    return warnings.list().stream().map(Warning::text).toList();
  }

  private void addForEachOf500Files(Warning.Kind kind, String format) {
    IntStream.range(0, 500).forEach(file -> warnings.add(kind, format, file));
  }

  @Test
  void aWarningIsKeptOnce() {
    warnings.add(Warning.Kind.LEAK, "A leak.");
    warnings.add(Warning.Kind.LEAK, "A leak.");

    assertThat(texts()).containsExactly("A leak.");
  }

  @Test
  void warningsComeInTheOrderOfTheirKinds() {
    warnings.add(Warning.Kind.ENCODING, "Not UTF-8.");
    warnings.add(Warning.Kind.LOST_DATA, "Cut short.");
    warnings.add(Warning.Kind.LEAK, "A leak.");

    assertThat(texts()).containsExactly("A leak.", "Cut short.", "Not UTF-8.");
  }

  @Test
  void noDoubtIsDropped() {
    addForEachOf500Files(Warning.Kind.LOST_DATA, "File %d is cut short.");

    assertThat(texts()).hasSize(500).startsWith("File 0 is cut short.");
  }

  @Test
  void noticesAfterTheTwentiethOfAKindAreOnlyCounted() {
    addForEachOf500Files(Warning.Kind.ENCODING, "File %d is not UTF-8.");

    assertThat(texts()).hasSize(21).endsWith("And 480 more like the last.");
  }
}
