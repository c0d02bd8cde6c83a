package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.stats.SquaredTerm;
import java.util.List;
import org.junit.jupiter.api.Test;

class SumOfSquaresTest {
  /** With a and b scaled, the terms are 1 + a^2 and -2 * (1 - a + b)^2. */
  private final SumOfSquares sum =
      new SumOfSquares(
          "",
          List.of(new StandardizedTest("a", 10, 2), new StandardizedTest("b", 0, 1)),
          List.of(
              new SquaredTerm(
                  new int[] {0}, 1, List.of(new SquaredTerm.Square(1, 0, new double[] {1}))),
              new SquaredTerm(
                  new int[] {0, 1},
                  0,
                  List.of(new SquaredTerm.Square(-2, 1, new double[] {-1, 1})))));

  @Test
  void addsItsTerms() {
    assertThat(sum.value(new double[] {14, 4})).isEqualTo(1 + 4 - 2 * 9);
  }

  @Test
  void aTermDropsOutWithAnyOfItsTests() {
    assertThat(sum.value(new double[] {14, Double.NaN})).isEqualTo(1 + 4);
  }

  @Test
  void aFarValueCountsAsTenSpreads() {
    assertThat(sum.value(new double[] {1e300, Double.NaN})).isEqualTo(1 + 100);
  }

  @Test
  void withoutAnyTermThereIsNoValue() {
    assertThat(sum.value(new double[] {Double.POSITIVE_INFINITY, 4})).isNaN();
  }
}
