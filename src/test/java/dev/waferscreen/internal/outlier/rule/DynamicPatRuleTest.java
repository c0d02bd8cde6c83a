package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.LiteralRules.assertAgree;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.noisyWafer;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.passing;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.patSigmas;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.scoresInSigmas;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DynamicPatRuleTest {
  /** On a wafer with one test, each die must score the sigmas that the definition gives it. */
  private static void assertScores(SquareWafer wafer, IntFunction<DoubleUnaryOperator> sigmasOf) {
    assertAgree(
        scoresInSigmas(wafer, Rule.PAT),
        wafer,
        die -> sigmasOf.apply(die).applyAsDouble(wafer.values[0][die]));
  }

  private static DoubleUnaryOperator plainSigmas(SquareWafer wafer, int test, IntPredicate dies) {
    return patSigmas(passing(wafer, wafer.values[test], dies), false);
  }

  @Property(seed = "1", tries = 10)
  void sitesThatAgreeShareOneMedianAndSigma(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 1, 0.1);
    Arrays.setAll(wafer.sites, die -> die % 2);
    DoubleUnaryOperator sigmas = plainSigmas(wafer, 0, die -> true);

    assertScores(wafer, die -> sigmas);
  }

  @Property(seed = "1", tries = 10)
  void aSkewedTestHasASigmaForEachSide(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 1, 0.1).change(0, (die, value) -> Math.exp(0.6 * value));
    DoubleUnaryOperator sigmas = patSigmas(passing(wafer, wafer.values[0], die -> true), true);

    assertScores(wafer, die -> sigmas);
  }

  @Property(seed = "1", tries = 10)
  void sitesThatDifferEachHaveTheirOwnMedianAndSigma(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 1, 0.1).change(0, (die, value) -> value + 3 * (die % 2));
    Arrays.setAll(wafer.sites, die -> die % 2);
    DoubleUnaryOperator even = plainSigmas(wafer, 0, die -> die % 2 == 0);
    DoubleUnaryOperator odd = plainSigmas(wafer, 0, die -> die % 2 == 1);

    assertScores(wafer, die -> die % 2 == 0 ? even : odd);
  }

  @Property(seed = "1", tries = 10)
  void aDieHasTheHighestScoreOfItsTests(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 3, 0.1);
    List<DoubleUnaryOperator> sigmas =
        IntStream.range(0, 3).mapToObj(test -> plainSigmas(wafer, test, die -> true)).toList();

    assertAgree(
        scoresInSigmas(wafer, Rule.PAT),
        wafer,
        die ->
            IntStream.range(0, 3)
                .mapToDouble(test -> sigmas.get(test).applyAsDouble(wafer.values[test][die]))
                .filter(score -> !Double.isNaN(score))
                .max()
                .orElse(Double.NaN));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 0", "5, 12"})
  void theOneDieThatDiffersIsBeyondSixSigmas(double usual, double own) {
    SquareWafer wafer =
        new SquareWafer(200, 1, new Random(1)).change(0, (die, value) -> die == 7 ? own : usual);

    assertThat(Screening.of(Screening.sixSigmas(Rule.PAT), wafer).flagged()).containsExactly(7);
  }

  @Test
  void outliersDoNotWidenTheirOwnLimit() {
    SquareWafer wafer = new SquareWafer(20, 1, new Random(1));
    Arrays.fill(wafer.values[0], 0, 30, 50);

    assertThat(scoresInSigmas(wafer, Rule.PAT)[0]).isGreaterThan(15);
  }

  @Test
  void aSmallSiteThatIsOffHasItsOwnMedian() {
    SquareWafer wafer = new SquareWafer(16, 1, new Random(1));
    Arrays.setAll(wafer.sites, die -> die % 16);
    Arrays.setAll(wafer.values[0], die -> wafer.values[0][die] + (die % 16 == 3 ? 10 : 0));

    assertThat(scoresInSigmas(wafer, Rule.PAT)[3]).isLessThan(3);
  }
}
