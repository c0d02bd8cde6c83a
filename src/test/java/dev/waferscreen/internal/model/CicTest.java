package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class CicTest {
  @Test
  void aMissingValueIsNeverAHit() {
    Cic outside = new Cic("t", 1, 2, false, 1, 0, 0);

    assertThat(
            DoubleStream.of(0, 1, 2, Double.NaN, Double.POSITIVE_INFINITY)
                .mapToObj(outside.first()::holds))
        .containsExactly(true, false, true, false, false);
  }
}
