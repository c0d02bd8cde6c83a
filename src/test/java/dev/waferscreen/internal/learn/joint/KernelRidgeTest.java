package dev.waferscreen.internal.learn.joint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class KernelRidgeTest {
  /** Dies in one direction, which none of them lacks. */
  private static double[][] at(double... coordinates) {
    return Arrays.stream(coordinates)
        .mapToObj(coordinate -> new double[] {coordinate, 0})
        .toArray(double[][]::new);
  }

  @Test
  void bothWaysAgreeWhereEveryDieIsAReference() {
    double[][] dies = at(0, 1, 3, 4, 9);
    double[] targets = {-1, -1, 1, 1, -1};
    KernelRidge ridge = new KernelRidge(dies);
    assertArrayEquals(ridge.weights(targets), ridge.weights(dies, targets), 1e-3);
  }

  @Test
  void aDieThatIsNoReferenceMovesTheWeight() {
    // The dies have a nearness of 1 and of 1/2: (1 * 1 + 0.5 * -1) / (1 + 0.25 + the ridge).
    double[] weights = new KernelRidge(at(0)).weights(at(0, 1), new double[] {1, -1});
    assertEquals(0.5 / 1.28, weights[0], 1e-4);
  }

  @Test
  void equalReferencesShareOneWeight() {
    double[] weights = new KernelRidge(at(0, 0)).weights(at(0, 1), new double[] {1, -1});
    assertArrayEquals(new double[] {0.25 / 1.28, 0.25 / 1.28}, weights, 1e-4);
  }
}
