package dev.waferscreen.internal.die;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeyTextTest {
  @Test
  void keysSortAsPeopleCount() {
    assertThat(Stream.of("W10", "-1", "W2", "10", "-3", "2").sorted(KeyText.ORDER))
        .containsExactly("-3", "-1", "2", "10", "W2", "W10");
  }
}
