package dev.waferscreen.internal.outlier.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.numeric.RealArrays;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.Spread;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each screen at a fixed limit, against a literal version of its definition. */
class RulesTest {
  private static double[] scores(SquareWafer wafer, Rule rule) {
    return Screening.of(Screening.sixSigmas(rule), wafer).scores(rule);
  }

  private static void assertAgree(double[] ours, SquareWafer wafer, IntToDoubleFunction naive) {
    for (int die = 0; die < ours.length; die++) {
      double expected = wafer.failed[die] == 1 ? Double.NaN : naive.applyAsDouble(die);
      assertThat(ours[die])
          .isCloseTo(expected, within(Double.isNaN(expected) ? 0 : 1e-5 + 1.1e-3 * expected));
    }
  }

  private static double percentile(double[] values, double percent) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, percent);
  }

  private static double[] passing(SquareWafer wafer, double[] values, IntPredicate which) {
    return IntStream.range(0, values.length)
        .filter(die -> wafer.failed[die] == 0 && !Double.isNaN(values[die]) && which.test(die))
        .mapToDouble(die -> values[die])
        .toArray();
  }

  private static DoubleUnaryOperator pat(double[] good, boolean skewed) {
    double median = percentile(good, 50);
    double sigma = (percentile(good, 75) - percentile(good, 25)) / 1.35;
    double below = skewed ? 0.43 * (median - percentile(good, 1)) : sigma;
    double above = skewed ? 0.43 * (percentile(good, 99) - median) : sigma;
    return value -> value < median ? (median - value) / below : (value - median) / above;
  }

  private static double largest(double... scores) {
    return DoubleStream.of(scores).filter(score -> !Double.isNaN(score)).max().orElse(Double.NaN);
  }

  /** A tenth of the dies fail far out, and a tenth of the values are missing. */
  private static SquareWafer wafer(long seed, int tests, double missing) {
    Random random = new Random(seed);
    SquareWafer wafer = new SquareWafer(24, tests, random);
    Arrays.setAll(wafer.failed, die -> random.nextInt(10) == 0 ? 1 : 0);
    for (double[] test : wafer.values) {
      Arrays.setAll(
          test,
          die -> random.nextDouble() < missing ? Double.NaN : test[die] + 50 * wafer.failed[die]);
    }
    return wafer;
  }

  @Property(seed = "1", tries = 10)
  void patIsAsymmetricWhereSkewedAndPerSiteWhereSitesDiffer(@ForAll long seed) {
    SquareWafer wafer = wafer(seed, 3, 0.1);
    double[][] v = wafer.values;
    Arrays.setAll(wafer.sites, die -> die % 2);
    Arrays.setAll(v[1], die -> Math.exp(0.6 * v[1][die]));
    Arrays.setAll(v[2], die -> v[2][die] + 3 * (die % 2));
    DoubleUnaryOperator plain = pat(passing(wafer, v[0], die -> true), false);
    DoubleUnaryOperator skewed = pat(passing(wafer, v[1], die -> true), true);
    List<DoubleUnaryOperator> bySite =
        IntStream.of(0, 1)
            .mapToObj(site -> pat(passing(wafer, v[2], die -> die % 2 == site), false))
            .toList();

    assertAgree(
        scores(wafer, Rule.PAT),
        wafer,
        die ->
            largest(
                plain.applyAsDouble(v[0][die]),
                skewed.applyAsDouble(v[1][die]),
                bySite.get(die % 2).applyAsDouble(v[2][die])));
  }

  @Property(seed = "1", tries = 3)
  void staticPatTakesTheReferencesSpread(@ForAll long seed) {
    SquareWafer wafer = wafer(seed, 2, 0.1);
    double[] first = wafer.values[0];
    Distribution unused = Distribution.of(Sorting.finite(first), 0).orElseThrow();
    MeasurementRules rules =
        new MeasurementRules(
            Screening.sixSigmas(Rule.STATIC),
            Screening.tests(2),
            Map.of(0, new MeasurementRules.Earlier(new Spread(1, 2, 0.5), unused)));

    assertAgree(
        Screening.of(rules, wafer).scores(Rule.STATIC),
        wafer,
        die -> first[die] < 1 ? (1 - first[die]) / 2 : (first[die] - 1) / 0.5);
  }

  @Property(seed = "1", tries = 4)
  void aNeighbourResidualIsPatOnTheValueLessItsNeighbours(@ForAll long seed) {
    SquareWafer wafer = wafer(seed, 1, 0.4);
    double[] values = wafer.values[0];
    Arrays.setAll(values, die -> values[die] + 0.2 * (die % 24));
    double[] residuals = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      int die = i;
      double[] near =
          IntStream.range(0, values.length)
              .filter(
                  other ->
                      other != die
                          && wafer.failed[other] == 0
                          && !Double.isNaN(values[other])
                          && square(die, other) <= 25)
              .boxed()
              .sorted(Comparator.comparingInt(other -> square(die, other)))
              .limit(8)
              .mapToDouble(other -> values[other])
              .toArray();
      residuals[die] = values[die] - percentile(near, 50);
    }
    DoubleUnaryOperator pat = pat(passing(wafer, residuals, die -> true), false);

    assertAgree(scores(wafer, Rule.NNR), wafer, die -> pat.applyAsDouble(residuals[die]));
  }

  private static int square(int die, int other) {
    return (int)
        (Math.pow(die % 24 - other % 24, 2)
            + Math.pow(Math.floorDiv(die, 24) - Math.floorDiv(other, 24), 2));
  }

  @Property(seed = "1", tries = 4)
  void failsCountAroundADieAndAtItsPlace(@ForAll long seed) {
    List<SquareWafer> lot = LongStream.range(0, 4).mapToObj(i -> wafer(seed + i, 1, 0.5)).toList();
    SquareWafer wafer = lot.get(0);
    Screening screening =
        Screening.of(Screening.sixSigmas(Rule.GDBN, Rule.STACK), lot.toArray(SquareWafer[]::new));

    assertAgree(
        screening.scores(Rule.STACK),
        wafer,
        die -> lot.stream().mapToDouble(one -> one.failed[die]).sum() / 4);
    assertAgree(
        screening.scores(Rule.GDBN),
        wafer,
        die -> {
          int[] ring =
              IntStream.range(0, 24 * 24)
                  .filter(other -> other != die && square(die, other) <= 2)
                  .toArray();
          return IntStream.of(ring)
                  .mapToDouble(other -> wafer.failed[other] / square(die, other))
                  .sum()
              / IntStream.of(ring).mapToDouble(other -> 1.0 / square(die, other)).sum();
        });
  }

  /** The passing dies' values less their means. Each test follows all before it. */
  private static RealMatrix related(SquareWafer wafer) {
    double[][] v = wafer.values;
    for (int test = 1; test < v.length; test++) {
      for (int earlier = 0; earlier < test; earlier++) {
        RealArrays.addMultiple(v[test], 1.0 / (earlier + 1), v[earlier]);
      }
    }
    double[][] centred =
        Stream.of(v).map(test -> passing(wafer, test, die -> true)).toArray(double[][]::new);
    for (double[] test : centred) {
      double mean = DoubleStream.of(test).average().orElseThrow();
      Arrays.setAll(test, die -> test[die] - mean);
    }
    return MatrixUtils.createRealMatrix(centred).transpose();
  }

  private static double[] ofPassing(double[] scores, SquareWafer wafer) {
    return passing(wafer, scores, die -> true);
  }

  @Property(seed = "1", tries = 5)
  void theDistanceIsMahalanobissWithAShrunkCovariance(@ForAll long seed) {
    RealMatrix dies = related(wafer(seed, 3, 0)).scalarMultiply(0.3);
    int count = dies.getRowDimension();
    RealMatrix shrinkage =
        MatrixUtils.createRealIdentityMatrix(3).scalarMultiply(0.002 + 1.0 / count);
    RealMatrix inverse =
        MatrixUtils.inverse(
            dies.transpose().multiply(dies).scalarMultiply(1.0 / count).add(shrinkage));
    double[][] byTest = dies.transpose().getData();

    DistanceRule ours = DistanceRule.of(byTest, new int[] {0, 1, 2});

    double[] naive =
        Stream.of(dies.getData())
            .map(MatrixUtils::createRealVector)
            .mapToDouble(
                die ->
                    (Math.cbrt(die.dotProduct(inverse.operate(die)) / 3) - 25.0 / 27)
                        / Math.sqrt(2.0 / 27))
            .toArray();
    double median = percentile(naive, 50);
    double sigma = Math.max(1, (percentile(naive, 90) - median) / 1.28);
    assertThat(ours.score(test -> byTest[test], count).scores())
        .containsExactly(
            DoubleStream.of(naive).map(z -> (z - median) / sigma).toArray(), within(1e-6));
  }

  @Property(seed = "1", tries = 5)
  void invariantCoordinatesAreTheLeadingEigenvectorsOfTheFourthMoments(@ForAll long seed) {
    SquareWafer wafer = wafer(seed, 6, 0);
    RealMatrix dies = related(wafer);
    RealMatrix root =
        new EigenDecomposition(
                dies.transpose().multiply(dies).scalarMultiply(1.0 / dies.getRowDimension()))
            .getSquareRoot();
    RealMatrix white = dies.multiply(MatrixUtils.inverse(root));
    RealMatrix fourth =
        Stream.of(white.getData())
            .map(MatrixUtils::createRealVector)
            .map(die -> die.outerProduct(die).scalarMultiply(die.dotProduct(die)))
            .reduce(RealMatrix::add)
            .orElseThrow();
    RealMatrix leading =
        white.multiply(new EigenDecomposition(fourth).getV().getSubMatrix(0, 5, 0, 2));
    double[] naive =
        Stream.of(leading.getData())
            .mapToDouble(die -> MatrixUtils.createRealVector(die).getNorm())
            .toArray();

    assertThat(ofPassing(scores(wafer, Rule.ICS), wafer))
        .containsExactly(
            DoubleStream.of(naive).map(score -> score < 1 ? 1 / (2 - score) : score).toArray(),
            within(2e-3));
  }

  @Test
  void aCoarseTestHasAFloorUnderItsSigmaAndAConstantHasNone() {
    double[] coarse = IntStream.range(0, 500).mapToDouble(die -> die < 480 ? 4 : 5).toArray();

    assertThat(Spread.of(coarse).sigmas(5)).isEqualTo(2);
    assertThat(Spread.of(coarse).sigmas(9)).isEqualTo(10);
    assertThat(Spread.of(new double[500]).sigmas(1)).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 0", "5, 12"})
  void theOneDieThatDiffersIsBeyondSixSigmas(double usual, double own) {
    SquareWafer wafer =
        new SquareWafer(200, 1, new Random(1)).change(0, (die, value) -> die == 7 ? own : usual);

    assertThat(Screening.of(Screening.sixSigmas(Rule.PAT), wafer).flagged()).containsExactly(7);
  }

  @Test
  void aSkewedTestDoesNotHideABrokenRelationAmongTheOthers() {
    SquareWafer wafer = new SquareWafer(40, 3, new Random(1));
    double[] common = wafer.values[0];
    wafer.change(1, (die, noise) -> common[die] + 0.1 * noise + (die == 7 ? 1 : 0));
    wafer.change(2, (die, noise) -> Math.exp(common[die] + 0.1 * noise));

    assertThat(Screening.of(Screening.budget("1%", Rule.DISTANCE), wafer).flagged()).contains(7);
  }

  @Test
  void outliersDoNotWidenTheirOwnLimit() {
    SquareWafer wafer = new SquareWafer(20, 1, new Random(1));
    Arrays.fill(wafer.values[0], 0, 30, 50);

    assertThat(scores(wafer, Rule.PAT)[0]).isGreaterThan(15);
  }

  @Test
  void aSmallSiteThatIsOffHasItsOwnMedian() {
    SquareWafer wafer = new SquareWafer(16, 1, new Random(1));
    Arrays.setAll(wafer.sites, die -> die % 16);
    Arrays.setAll(wafer.values[0], die -> wafer.values[0][die] + (die % 16 == 3 ? 10 : 0));

    assertThat(scores(wafer, Rule.PAT)[3]).isLessThan(3);
  }
}
