package dev.waferscreen.internal.learn.joint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.stats.DieSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Five simulated wafers, each in a fold of its own, on which the score tells little. */
class PlaceValidationTest {
  private interface Shape {
    boolean hits(int wafer, int x, int y);
  }

  private static PlaceFeatures.Fixed selected(Shape pattern) {
    Random random = new Random(1);
    List<DieSample.Die> dies = new ArrayList<>();
    for (int wafer = 0; wafer < Folds.COUNT; wafer++) {
      for (int index = 0; index < 625; index++) {
        int x = index % 25 - 12;
        int y = index / 25 - 12;
        int label = pattern.hits(wafer, x, y) || random.nextInt(30) == 0 ? 1 : 0;
        if (Math.hypot(x, y) <= 12) {
          dies.add(
              new DieSample.Die(
                  label,
                  Folds.with(random.nextLong(), wafer),
                  new double[] {label + random.nextGaussian(), x, y}));
        }
      }
    }
    return PlaceValidation.select(
            dies, new PlaceFeatures(List.of(), PlaceFeatures.Fixed.COORDINATES))
        .fixed();
  }

  @Test
  void aClusterThatLiesElsewhereOnEachWaferSelectsNothing() {
    int[][] centres = {{0, 0}, {7, 1}, {-5, 9}, {-4, -4}, {3, -10}};

    assertThat(
            selected((wafer, x, y) -> Math.hypot(x - centres[wafer][0], y - centres[wafer][1]) < 3))
        .isEqualTo(PlaceFeatures.Fixed.NONE);
  }

  @Test
  void anEdgeRingSelectsOnlyTheRadius() {
    assertThat(selected((wafer, x, y) -> Math.hypot(x, y) > 11))
        .isEqualTo(PlaceFeatures.Fixed.RADIUS);
  }

  @Test
  void aSpotThatAllWafersShareSelectsTheCoordinates() {
    assertThat(selected((wafer, x, y) -> Math.hypot(x - 5, y - 3) < 3))
        .isEqualTo(PlaceFeatures.Fixed.COORDINATES);
  }
}
