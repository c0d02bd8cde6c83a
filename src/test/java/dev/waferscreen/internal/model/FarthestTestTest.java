package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FarthestTestTest {
  /** Good dies span 9 to 14 in a, around a median of 10, and -2 to 2 in b. */
  private final FarthestTest farthest =
      new FarthestTest(
          "", List.of(new FarthestTest.Reach("a", 10, 1, 4), new FarthestTest.Reach("b", 0, 2, 2)));

  @Test
  void isTheLargestMultipleOfAReach() {
    assertThat(farthest.value(new double[] {7, 4})).isEqualTo(3);
  }

  @Test
  void namesOnlyTheFarthestTest() {
    assertThat(farthest.mainContributors(new double[] {13, 4})).containsExactly("b");
  }

  @Test
  void withoutAnyTestThereIsNoValue() {
    assertThat(farthest.value(new double[] {Double.NaN, Double.NaN})).isNaN();
  }
}
