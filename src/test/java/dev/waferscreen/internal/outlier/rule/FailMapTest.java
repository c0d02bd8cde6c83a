package dev.waferscreen.internal.outlier.rule;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class FailMapTest {
  @Test
  void aStackKeepsItsCountsThroughAShuffle() {
    FailMap first = FailMap.of(new double[] {-1.5, 2, 1, 3, 4, 0});
    FailMap second = FailMap.of(new double[] {-1.5, 2, 0, 3, 4, Double.NaN});

    FailMap stack = SerializationUtils.roundtrip(first.add(second));

    assertThat(stack.counts())
        .hasSize(2)
        .containsEntry(FailMap.Place.of(-1.5, 2), new int[] {2, 1})
        .containsEntry(FailMap.Place.of(3, 4), new int[] {1, 0});
  }
}
