package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.LiteralRules.noisyWafer;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.percentile;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.relatedTests;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class DistanceRuleTest {
  @Property(seed = "1", tries = 5)
  void theScoreIsTheMahalanobisDistanceWithAShrunkCovariance(@ForAll long seed) {
    RealMatrix dies = relatedTests(noisyWafer(seed, 3, 0)).scalarMultiply(0.3);
    int count = dies.getRowDimension();
    RealMatrix shrinkage =
        MatrixUtils.createRealIdentityMatrix(3).scalarMultiply(0.002 + 1.0 / count);
    RealMatrix inverse =
        MatrixUtils.inverse(
            dies.transpose().multiply(dies).scalarMultiply(1.0 / count).add(shrinkage));
    double[][] byTest = dies.transpose().getData();

    MultivariateRule.Fit ours = DistanceRule.fit(byTest, new int[] {0, 1, 2});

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

  @Test
  void aSkewedTestDoesNotHideABrokenRelationAmongTheOthers() {
    SquareWafer wafer = new SquareWafer(40, 3, new Random(1));
    double[] common = wafer.values[0];
    wafer.change(1, (die, noise) -> common[die] + 0.1 * noise + (die == 7 ? 1 : 0));
    wafer.change(2, (die, noise) -> Math.exp(common[die] + 0.1 * noise));

    assertThat(Screening.of(Screening.budget("1%", Rule.DISTANCE), wafer).flagged()).contains(7);
  }
}
