package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class NearestDiesTest {
  /** The nearest good die lies at (0, 0) once scaled, and the nearest defective one at (4, 4). */
  private final NearestDies nearness =
      new NearestDies(
          "",
          List.of(new StandardizedTest("a", 10, 2), new StandardizedTest("b", 0, 1)),
          new double[][] {{0, -9}, {0, 0}},
          new double[][] {{4, 9}, {4, 9}},
          1,
          0.25);

  @Test
  void isTheShareOfTheDistanceToTheGoodDieLessTheUsual() {
    assertThat(nearness.value(new double[] {16, 4})).isCloseTo(5.0 / 6 - 0.25, within(1e-6));
  }

  @Test
  void shrinksWithTheTestsThatAreMissing() {
    assertThat(nearness.value(new double[] {16, Double.NaN}))
        .isCloseTo((0.75 - 0.25) / 2, within(1e-6));
  }

  @Test
  void namesFirstTheTestThatIsMostLikeTheDefectiveDie() {
    assertThat(nearness.mainContributors(new double[] {16, 4})).containsExactly("b", "a");
  }
}
