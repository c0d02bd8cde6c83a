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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DynamicPatRuleTest {
  private static double largest(double... scores) {
    return DoubleStream.of(scores).filter(score -> !Double.isNaN(score)).max().orElse(Double.NaN);
  }

  @Property(seed = "1", tries = 10)
  void patIsAsymmetricWhereSkewedAndPerSiteWhereSitesDiffer(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 3, 0.1);
    double[][] v = wafer.values;
    Arrays.setAll(wafer.sites, die -> die % 2);
    Arrays.setAll(v[1], die -> Math.exp(0.6 * v[1][die]));
    Arrays.setAll(v[2], die -> v[2][die] + 3 * (die % 2));
    DoubleUnaryOperator plain = patSigmas(passing(wafer, v[0], die -> true), false);
    DoubleUnaryOperator skewed = patSigmas(passing(wafer, v[1], die -> true), true);
    List<DoubleUnaryOperator> bySite =
        IntStream.of(0, 1)
            .mapToObj(site -> patSigmas(passing(wafer, v[2], die -> die % 2 == site), false))
            .toList();

    assertAgree(
        scoresInSigmas(wafer, Rule.PAT),
        wafer,
        die ->
            largest(
                plain.applyAsDouble(v[0][die]),
                skewed.applyAsDouble(v[1][die]),
                bySite.get(die % 2).applyAsDouble(v[2][die])));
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
