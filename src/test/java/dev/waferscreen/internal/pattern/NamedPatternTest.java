package dev.waferscreen.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.RoundWafer;
import dev.waferscreen.testing.RoundWafer.Die;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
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
  void noFeatureDependsOnRotationMirroringOrTheUnit() {
    List<UnaryOperator<Die>> changes =
        List.of(
            die -> die.at(-die.y(), die.x()),
            die -> die.at(-die.x(), -die.y()),
            die -> die.at(die.y(), die.x()),
            die -> die.at(Math.rint(2.45 * die.x()), Math.rint(3.4 * die.y())),
            die -> die.at(100 - die.x(), die.y()),
            die -> die.at(2.54 * die.x() + 0.3, 4100 * die.y()),
            die -> die.at(Math.round(33.4 * die.x()) / 10.0, Math.round(21.5 * die.y()) / 10.0));
    Map<String, Double> features = Features.of(SCRATCHED.binMap());

    assertThat(changes)
        .allSatisfy(
            change -> assertThat(Features.of(SCRATCHED.map(change).binMap())).isEqualTo(features));
  }

  @Test
  void theOrderOfTheDiesDoesNotMatter() {
    List<Die> shuffled = new ArrayList<>(SCRATCHED.dies());
    Collections.shuffle(shuffled, new Random(1));

    assertThat(new RoundWafer(shuffled).pattern()).isEqualTo(SCRATCHED.pattern());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001, 0.5, 1})
  void everyFeatureIsFinite(double share) {
    assertThat(Features.of(RoundWafer.random(12, share, 1).binMap()).values())
        .allMatch(Double::isFinite);
  }

  @Test
  void theCoefficientsCoverEveryFeatureThatCanVary() {
    List<String> unused = new ArrayList<>(Features.of(SCRATCHED.binMap()).keySet());
    Coefficients.load("patterns.csv").terms().forEach(term -> unused.remove(term.feature()));

    assertThat(unused).containsExactly("inner_cluster.on_edge");
  }

  @Test
  void aSquareCountsTheDiesWithinItsReach() {
    Disc disc = new Disc(RoundWafer.of(5, 0, 1, (x, y) -> y == 0).binMap());
    int middle = disc.depth.length / 2;

    assertThat(disc.square(middle, 1)).isEqualTo(new Count(3, 9));
    assertThat(disc.square(middle + 5, 1)).isEqualTo(new Count(2, 6));
    assertThat(disc.square(middle + 5, 100)).isEqualTo(new Count(11, 97));
  }

  @Test
  void aSmallWaferGetsNoName() {
    assertThat(RoundWafer.with(WaferPattern.CENTER, 7).pattern())
        .isEqualTo(new NamedPattern(null, Double.NaN, "it is too small, with under 200 dies"));
  }

  @Test
  void aPartlyProbedWaferGetsNoName() {
    List<RoundWafer> parts =
        List.of(
            SCRATCHED.only(die -> die.y() < 0),
            SCRATCHED.only(die -> die.y() < 11),
            SCRATCHED.only(die -> die.x() >= 0 && die.y() >= 0),
            SCRATCHED.only(die -> (die.x() + die.y()) % 2 == 0),
            SCRATCHED.only(die -> Math.hypot(die.x(), die.y()) > 12));

    assertThat(parts)
        .allSatisfy(part -> assertThat(part.pattern().why()).contains("only partly probed"));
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
            Stream.of(SCRATCHED, SCRATCHED).flatMap(one -> one.dies().stream()).toList());

    assertThat(twice.pattern().why()).isEqualTo("several of its dies have the same place");
  }

  @Test
  void aMissingDieWithinTheWaferMakesNoEdge() {
    BinMap holed = RoundWafer.random(5, 0, 1).only(die -> die.x() != 1 || die.y() != 0).binMap();
    int middle = holed.width * holed.height / 2;

    assertThat(holed.depth()).isEqualTo(RoundWafer.random(5, 0, 1).binMap().depth());
    assertThat(holed.depth()[middle + 5]).isEqualTo(BinMap.EDGE);
    assertThat(holed.depth()[middle + 4]).isEqualTo(BinMap.EDGE + 2);
  }
}
