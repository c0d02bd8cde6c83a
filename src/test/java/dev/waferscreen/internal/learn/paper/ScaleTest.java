package dev.waferscreen.internal.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ScaleTest {
  private final Scale scale = new Scale(10, 2, 2);

  @Test
  void roundsToSignificantDigits() {

    // These are 1.2345 and -0.0617 standard deviations from the mean.
    assertThat(scale.apply(12.469)).isEqualTo(1.2);
    assertThat(scale.apply(9.8766)).isEqualTo(-0.062);
  }

  @Test
  void aRawEdgeIsTheLowestValueThatRoundsToTheEdge() {
    // Rounding reaches 1.2 from 1.15 up, and -7.2 from -7.25 up.
    assertThat(scale.rawEdge(1.2)).isCloseTo(12.3, within(1e-12));
    assertThat(scale.rawEdge(-7.2)).isCloseTo(-4.5, within(1e-12));
  }
}
