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
            List.of(new Axis("moved", 0, 1), new Axis("usual", 0, 1)),
            List.of(along(0), along(1)),
            references,
            new double[] {-1, 1},
            0);
    double[] die = {5, 0.2};
    double rise = nearness.value(die) - nearness.value(new double[] {0, 0});

    assertThat(rise).isGreaterThan(0.4);
    assertThat(nearness.shares(die)).containsExactly(new double[] {rise, 0}, within(0.1));
  }
}
