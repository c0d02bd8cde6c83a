package dev.waferscreen.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {
  /** One good die in a million, and one in ten thousand. */
  private static final double RARE = Math.log(1e6);

  private static final double UNUSUAL = Math.log(1e4);

  private final Random random = new Random(1);

  private static Distribution of(int dies, IntToDoubleFunction value) {
    return Distribution.of(IntStream.range(0, dies).mapToDouble(value).sorted().toArray(), 0)
        .orElseThrow();
  }

  @Test
  void theSurprisalOfAnExponentialTestIsItsTrueOne() {
    Distribution leak = of(20_000, die -> -Math.log(random.nextDouble()));

    assertThat(leak.surprisal(12)).isCloseTo(12, within(1.0));
  }

  @Test
  void aNormalTestSeemsLessRareFarOutThanItIs() {
    Distribution normal = of(2000, die -> random.nextGaussian());

    assertThat(normal.surprisal(7)).isBetween(RARE, -Math.log(1.3e-12));
    assertThat(normal.surprisal(3.5)).isLessThan(UNUSUAL);
  }

  /** A twentieth of the dies lie around 30, and the others around 0. */
  private Distribution twoModes() {
    return of(2000, die -> random.nextGaussian() + (die < 100 ? 30 : 0));
  }

  @Test
  void thePeaksAreTheSharesOfTheModes() {
    assertThat(twoModes().peaks()).containsExactly(0.95, 0.05);
  }

  @Test
  void aDieBetweenTwoModesIsRareAndOneInTheSmallerModeIsNot() {
    Distribution two = twoModes();

    assertThat(two.surprisal(15)).isGreaterThan(RARE);
    assertThat(two.surprisal(31)).isLessThan(UNUSUAL);
  }

  @Test
  void twoPercentOfOutliersDoNotWidenTheirOwnLimit() {
    Distribution spoiled = of(2000, die -> random.nextGaussian() + (die < 40 ? 50 : 0));

    assertThat(spoiled.modes()).hasSize(1);
    assertThat(spoiled.surprisal(10)).isGreaterThan(RARE);
  }

  @Property(seed = "1", tries = 60)
  void aFarGroupOfAnySizeIsSuspectOrAModeAndNeverATail(@ForAll long seed) {
    Random noise = new Random(seed);
    int dies = noise.nextInt(100, 1000);
    int far = noise.nextInt(1, dies / 10);

    assertThat(of(dies, die -> noise.nextGaussian() + (die < far ? 40 : 0)).surprisal(20))
        .isGreaterThan(UNUSUAL);
  }

  @Test
  void aRoundedNormalTestHasOnePeak() {
    assertThat(of(2000, die -> Math.rint(0.4 + random.nextGaussian() / 2)).peaks())
        .containsExactly(1);
  }

  @Test
  void theNextLevelOfACoarseTestIsNotRareButAFarOneIs() {
    Distribution coarse = of(1000, die -> die < 700 ? 4 : 5);

    assertThat(coarse.isCoarse()).isTrue();
    assertThat(coarse.surprisal(6)).isLessThan(UNUSUAL);
    assertThat(coarse.surprisal(12)).isGreaterThan(RARE);
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # usual value, the one die's, rare
          0,             1,             true
          0,             1e-9,          true
          4,             500,           true
          6.8,           6.9,           false
          """)
  void theOneDieThatDiffersIsRareUnlessItDoesSoByALastDigit(
      double usual, double own, boolean rare) {
    assertThat(of(500, die -> die == 0 ? own : usual).surprisal(own) > RARE).isEqualTo(rare);
  }

  @Test
  void aConstantHasNoDistribution() {
    assertThat(Distribution.of(new double[500], 0)).isEmpty();
  }

  @Test
  void nineteenDiesAreTooFew() {
    assertThat(Distribution.of(IntStream.range(0, 19).asDoubleStream().toArray(), 0)).isEmpty();
  }

  @Test
  void peaksThatOverlapAreCountedButHaveNoGap() {
    Distribution humps = of(4000, die -> random.nextGaussian() + 4.5 * (die % 2));

    assertThat(humps.peaks()).hasSize(2);
    assertThat(humps.within(RARE)).hasSize(2);
  }

  @Property(seed = "1", tries = 30)
  void noiseHasOnePeak(@ForAll long seed) {
    Random noise = new Random(seed);

    assertThat(of(noise.nextInt(20, 3000), die -> noise.nextGaussian()).peaks()).containsExactly(1);
  }

  @Property(seed = "1", tries = 30)
  void everyLimitHasTheSurprisalThatWasAskedFor(@ForAll long seed) {
    Random noise = new Random(seed);
    int modes = noise.nextInt(1, 4);
    Distribution any =
        of(
            noise.nextInt(100, 2000),
            die -> Math.exp(noise.nextGaussian() / 2) + 80 * (die % modes));

    assertThat(DoubleStream.of(any.within(12)).map(any::surprisal))
        .hasSize(2 * modes)
        .allSatisfy(surprisal -> assertThat(surprisal).isCloseTo(12, within(1e-6)));
  }
}
