package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.FarthestTest;
import dev.waferscreen.internal.model.SumOfSquares;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Mahalanobis;
import dev.waferscreen.internal.stats.SquaredTerm;
import dev.waferscreen.internal.stats.StepwiseRegression;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Fits the six combined tests to a sample. All six are always there, even if they read no test, so
 * that every fold has the same columns.
 */
final class CombinedTestFitter {
  /** The squared Mahalanobis distance from the good dies. */
  static final String DISTANCE = "[distance from good]";

  /** Fisher's linear discriminant. */
  static final String SHIFT = "[shift to defective]";

  /** The quadratic discriminant, in which each class has its own covariance. */
  static final String LIKENESS = "[likeness to defective]";

  static final String NEARNESS = "[nearness to defective]";
  static final String REACH = "[reach beyond good]";
  static final String PLAIN_NEARNESS = "[plain nearness to defective]";
  static final List<String> NAMES =
      List.of(DISTANCE, SHIFT, LIKENESS, NEARNESS, REACH, PLAIN_NEARNESS);

  private CombinedTestFitter() {}

  /** In the order of {@link #NAMES}. A nearness keeps at most {@code references} dies. */
  static List<CombinedTest> fit(ScaledSample sample, int references) {

    List<SquaredTerm> shift = new ArrayList<>();
    List<SquaredTerm> likeness = new ArrayList<>();
    List<Covariance> classes = sample.covariances();
    Covariance good = classes.get(0);
    Covariance defective = classes.get(1);
    Covariance pooled =
        good.towards(
            defective, (double) defective.dies() / Math.max(1, good.dies() + defective.dies()));
    for (int test = 0; test < sample.tests().size(); test++) {
      List<StepwiseRegression> both =
          StepwiseRegression.select(classes, test, Mahalanobis.PREDICTORS);
      int[] tests = both.get(0).tests();

      // The constants make each term 0 on the usual good die, which is what a dropped term counts.
      likeness.add(
          new SquaredTerm(
              tests,
              both.get(1).meanSquare(good) - 1,
              List.of(both.get(0).square(1, good), both.get(1).square(-1, defective))));
      StepwiseRegression common =
          StepwiseRegression.select(List.of(pooled), test, Mahalanobis.PREDICTORS).get(0);
      double apart = common.mean(defective) - common.mean(good);
      shift.add(
          new SquaredTerm(
              common.tests(),
              apart * apart,
              List.of(common.square(1, good), common.square(-1, defective))));
    }
    SoftClippedSample near = SoftClippedSample.of(sample);
    List<FarthestTest.Reach> reaches =
        sample.tests().stream().flatMap(test -> test.reach().stream()).toList();
    return List.of(
        new SumOfSquares(DISTANCE, sample.axes(), rounded(Mahalanobis.terms(classes))),
        new SumOfSquares(SHIFT, sample.axes(), rounded(shift)),
        new SumOfSquares(LIKENESS, sample.axes(), rounded(likeness)),
        KernelSumFitter.fit(NEARNESS, near.scaled(), near.residuals(), references),
        new FarthestTest(REACH, reaches),
        KernelSumFitter.fit(PLAIN_NEARNESS, near.scaled(), near.plain(), references));
  }

  /** Rounded, so that a saved model and its SQL stay short. */
  private static List<SquaredTerm> rounded(List<SquaredTerm> terms) {
    List<SquaredTerm> rounded = new ArrayList<>();
    for (SquaredTerm term : terms) {
      Stream<SquaredTerm.Square> squares = term.squares().stream().map(CombinedTestFitter::rounded);
      rounded.add(new SquaredTerm(term.axes(), rounded(term.constant()), squares.toList()));
    }
    return rounded;
  }

  private static SquaredTerm.Square rounded(SquaredTerm.Square square) {
    return new SquaredTerm.Square(
        square.weight(), rounded(square.offset()), rounded(square.slopes()));
  }

  static double[] rounded(double[] values) {
    return DoubleStream.of(values).map(CombinedTestFitter::rounded).toArray();
  }

  static double rounded(double value) {
    return Rounding.significant(value, 6);
  }
}
