package dev.waferscreen.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.RoundWafer;
import dev.waferscreen.testing.RoundWafer.Die;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamedPatternTest {
  private static final RoundWafer SCRATCHED = RoundWafer.with(WaferPattern.SCRATCH, 18);

  @ParameterizedTest
  @EnumSource(WaferPattern.class)
  void namesAPlainExampleOnSmallAndLargeWafers(WaferPattern pattern) {
    assertThat(
            Stream.of(9, 13, 20, 45)
                .map(radius -> RoundWafer.with(pattern, radius).pattern().pattern()))
        .containsExactly(pattern, pattern, pattern, pattern);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.002, 0.02, 0.1, 0.2})
  void failsAtRandomAreNoPattern(double share) {
    assertThat(
            Stream.of(8, 12, 25, 60, 130)
                .map(radius -> RoundWafer.random(radius, share, radius).pattern().pattern()))
        .containsOnly(WaferPattern.NONE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 0.8, 0.85})
  void aWideRingIsAnEdgeRing(double hole) {
    RoundWafer.Shape ring = (x, y) -> Math.hypot(x, y) > hole;

    assertThat(Stream.of(18, 50, 80).map(radius -> RoundWafer.of(radius, 0.005, 1, ring).pattern()))
        .extracting(NamedPattern::pattern)
        .containsOnly(WaferPattern.EDGE_RING);
  }

  @Test
  void aWaferWithoutAGoodDieIsNearFull() {
    assertThat(RoundWafer.random(15, 1, 1).pattern().pattern()).isEqualTo(WaferPattern.NEAR_FULL);
  }

  @Test
  void theOrderOfTheDiesDoesNotMatter() {
    List<Die> shuffled = new ArrayList<>(SCRATCHED.dies());
    Collections.shuffle(shuffled, new Random(1));

    assertThat(new RoundWafer(shuffled).pattern()).isEqualTo(SCRATCHED.pattern());
  }

  @Test
  void aSmallWaferGetsNoName() {
    assertThat(RoundWafer.with(WaferPattern.CENTER, 7).pattern())
        .isEqualTo(new NamedPattern(null, Double.NaN, NamedPattern.Unnamed.TOO_SMALL))
        .extracting(NamedPattern::why)
        .isEqualTo("it is too small, with under 200 dies");
  }

  @Test
  void aPartlyProbedWaferGetsNoName() {
    List<RoundWafer> pieces =
        List.of(
            SCRATCHED.only(die -> die.y() < 0),
            SCRATCHED.only(die -> die.y() < 11),
            SCRATCHED.only(die -> die.x() >= 0 && die.y() >= 0),
            SCRATCHED.only(die -> (die.x() + die.y()) % 2 == 0),
            SCRATCHED.only(die -> Math.hypot(die.x(), die.y()) > 12));

    assertThat(pieces)
        .allSatisfy(piece -> assertThat(piece.pattern().why()).contains("only partly probed"));
  }

  @Test
  void aFlatAndAFewMissingDiesDoNotHideAPattern() {
    RoundWafer probed =
        SCRATCHED.only(die -> die.y() > -17 && (3 * die.x() + 7 * die.y()) % 41 != 0);

    assertThat(probed.pattern().pattern()).isEqualTo(WaferPattern.SCRATCH);
  }

  @Test
  void twoWafersUnderOneNameGetNoName() {
    RoundWafer twice =
        new RoundWafer(
            Stream.of(SCRATCHED, SCRATCHED).flatMap(wafer -> wafer.dies().stream()).toList());

    assertThat(twice.pattern().why()).isEqualTo("several of its dies have the same place");
  }
}
