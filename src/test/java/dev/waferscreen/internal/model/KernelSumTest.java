package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class KernelSumTest {
  private static KernelSum.Direction along(int axis) {
    return new KernelSum.Direction(new int[] {axis}, 0, new double[] {1}, 1);
  }

  @Test
  void theTestThatMovedHasTheRiseThoughTheValueFallsHalfwayThere() {
    // A good reference lies just past halfway to the die, and a defective one beside the die.
    double[][] references = {{1.5, 2.8}, {0, 0.3}};
    KernelSum nearness =
        new KernelSum(
            "near",
            List.of(new StandardizedTest("moved", 0, 1), new StandardizedTest("usual", 0, 1)),
            List.of(along(0), along(1)),
            references,
            new double[] {-1, 1},
            0);
    double[] die = {5, 0.2};
    double rise = nearness.value(die) - nearness.value(new double[] {0, 0});

    assertThat(rise).isGreaterThan(0.4);
    assertThat(nearness.contributions(die)).containsExactly(new double[] {rise, 0}, within(0.1));
  }

  /**
   * References at (3, 0) and (0, 0) weigh 10 and -12. The value 18 of a is four spreads out, which
   * is soft-clipped to 2.4, and so lies at 3.
   */
  private static final KernelSum KERNEL =
      new KernelSum(
          "",
          List.of(new StandardizedTest("a", 10, 2), new StandardizedTest("b", 0, 1)),
          List.of(
              new KernelSum.Direction(new int[] {0}, 0.6, new double[] {1}, 200),
              new KernelSum.Direction(new int[] {1}, 0, new double[] {1}, 16)),
          new double[][] {{3, 0}, {0, 0}},
          new double[] {10, -12},
          1);

  @Test
  void sumsEachWeightOverOnePlusItsDistance() {
    assertThat(KERNEL.value(new double[] {18, 0})).isCloseTo(10 - 12 / 4.0 - 1, within(1e-9));
  }

  @Test
  void aMissingDirectionAddsItsVarianceToEachSquaredDistance() {
    assertThat(KERNEL.value(new double[] {18, Double.NaN}))
        .isCloseTo(10 / 5.0 - 12 / 6.0 - 1, within(1e-9));
  }

  @Test
  void aDieThatLacksMostOfTheVarianceHasNoValue() {
    assertThat(KERNEL.value(new double[] {Double.NaN, 0})).isNaN();
  }

  @Test
  void namesTheTestThatIsFarOut() {
    assertThat(KERNEL.mainContributors(new double[] {18, 0})).containsExactly("a");
  }
}
