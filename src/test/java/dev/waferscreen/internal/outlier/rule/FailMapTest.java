package dev.waferscreen.internal.outlier.rule;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class FailMapTest {
  @Test
  void aStackKeepsItsCountsThroughAShuffle() {
    FailMap first = FailMap.of(new double[] {3, -1.5}, new double[] {4, 2}, new double[] {0, 1});
    FailMap second =
        FailMap.of(new double[] {-1.5, 3}, new double[] {2, 4}, new double[] {0, Double.NaN});

    FailMap stack = SerializationUtils.roundtrip(first.plus(second));

    assertThat(stack.x()).containsExactly(-1.5, 3);
    assertThat(stack.y()).containsExactly(2, 4);
    assertThat(stack.wafers()).containsExactly(2, 1);
    assertThat(stack.fails()).containsExactly(1, 0);
  }

  @Test
  void aPlaceWithSeveralDiesCountsOnceAndHasFailedIfOneHas() {
    FailMap wafer =
        FailMap.of(new double[] {0, -0.0, 0}, new double[] {0, 0, -0.0}, new double[] {0, 1, 1});

    assertThat(wafer.wafers()).containsExactly(1);
    assertThat(wafer.fails()).containsExactly(1);
  }

  @Test
  void findsEachPlaceThatHasAVerdictAndNoOther() {
    FailMap wafer =
        FailMap.of(
            new double[] {1, 0, 1, 0, 2},
            new double[] {1, 1, 0, 0, 0},
            new double[] {0, 0, 0, 0, Double.NaN});

    assertThat(wafer.indexOf(-0.0, 0)).isZero();
    assertThat(wafer.indexOf(1, 0)).isEqualTo(1);
    assertThat(wafer.indexOf(0, 1)).isEqualTo(2);
    assertThat(wafer.indexOf(1, 1)).isEqualTo(3);
    assertThat(wafer.indexOf(2, 0)).isEqualTo(-1);
    assertThat(wafer.indexOf(Double.NaN, 1)).isEqualTo(-1);
    assertThat(wafer.indexOf(1, Double.NaN)).isEqualTo(-1);
  }
}
