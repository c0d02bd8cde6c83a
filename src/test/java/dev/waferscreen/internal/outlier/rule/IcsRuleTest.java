package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.LiteralRules.noisyWafer;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.passing;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.relatedTests;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.scoresInSigmas;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class IcsRuleTest {
  @Property(seed = "1", tries = 5)
  void invariantCoordinatesAreTheLeadingEigenvectorsOfTheFourthMoments(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 6, 0);
    RealMatrix dies = relatedTests(wafer);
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

    assertThat(passing(wafer, scoresInSigmas(wafer, Rule.ICS), die -> true))
        .containsExactly(
            DoubleStream.of(naive).map(score -> score < 1 ? 1 / (2 - score) : score).toArray(),
            within(2e-3));
  }

  @Test
  void aReasonNamesTheTestThatIsFarOutThoughAnotherTestHasACopy() {
    SquareWafer wafer = new SquareWafer(30, 6, new Random(1));
    Random rounding = new Random(2);
    Arrays.setAll(wafer.values[1], die -> wafer.values[0][die] + 1e-5 * rounding.nextGaussian());
    wafer.values[4][100] += 12;

    assertThat(Screening.of(Screening.budget("1%", Rule.ICS), wafer).reasons().get(100))
        .endsWith("mostly by t4");
  }
}
