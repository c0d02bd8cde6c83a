package dev.waferscreen.internal.learn.boost;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Label;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GoodRangeTest {
  /** The median is 1. Good dies reach 11 below it and 40 above, or 9 without the farthest. */
  private final GoodRange range =
      GoodRange.of(
          DoubleStream.concat(IntStream.rangeClosed(-10, 10).asDoubleStream(), DoubleStream.of(41))
              .toArray(),
          new double[] {-45, -23});

  @Test
  void aNewDieThatIsAsFarOutAsAGoodOneHasNoLevel() {
    assertThat(range.level(41, Label.UNKNOWN, false)).isZero();
  }

  @Test
  void theFarthestGoodDieIsJudgedByTheOthers() {
    assertThat(range.level(41, Label.GOOD, false)).isEqualTo(5);
  }

  @Test
  void theFarthestDefectiveDieIsShownOnlyAsFarAsTheNext() {
    assertThat(range.level(-45, Label.DEFECTIVE, false)).isEqualTo(5);
    assertThat(range.level(-45, Label.DEFECTIVE, true)).isEqualTo(4);
  }

  @Test
  void nothingIsShownOnASideWithoutADefectiveDie() {
    assertThat(range.level(200, Label.UNKNOWN, true)).isZero();
  }

  @Test
  void aConstantHasARangeOnlyIfADefectiveDieDiffers() {
    double[] good = DoubleStream.generate(() -> 1).limit(50).toArray();
    assertThat(GoodRange.of(good, new double[] {1, 1}).isKnown()).isFalse();
    assertThat(GoodRange.of(good, new double[] {1, 2}).isKnown()).isTrue();
  }
}
