package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.FarthestTest;
import dev.waferscreen.internal.model.SumOfSquares;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Mahalanobis;
import dev.waferscreen.internal.stats.Regression;
import dev.waferscreen.internal.stats.SquaredTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Fits the combined tests to a sample. Each is always there, and reads no test if it can have none.
 */
final class Combining {
  static final String DISTANCE = "[distance from good]";
  static final String SHIFT = "[shift to defective]";
  static final String LIKENESS = "[likeness to defective]";
  static final String NEARNESS = "[nearness to defective]";
  static final String REACH = "[reach beyond good]";
  static final String PLAIN_NEARNESS = "[plain nearness to defective]";

  static final List<String> NAMES =
      List.of(DISTANCE, SHIFT, LIKENESS, NEARNESS, REACH, PLAIN_NEARNESS);

  private Combining() {}

  /**
   * In the order of {@link #NAMES}.
   *
   * @param strengths how well each test of the sample tells the classes apart
   * @param references the most dies to compare a die with
   */
  static List<CombinedTest> fit(
      ScaledSample sample, double[] strengths, List<FarthestTest.Reach> reaches, int references) {

    List<SquaredTerm> shift = new ArrayList<>();
    List<SquaredTerm> likeness = new ArrayList<>();
    List<Covariance> classes = sample.covariances();
    Covariance good = classes.get(0);
    Covariance defective = classes.get(1);
    Covariance pooled =
        good.towards(
            defective, (double) defective.dies() / Math.max(1, good.dies() + defective.dies()));
    for (int test = 0; test < sample.axes().size(); test++) {
      List<Regression> both = Regression.select(classes, test, Mahalanobis.PREDICTORS);
      int[] tests = both.get(0).tests();

      // The constants make each term 0 on the usual good die, which is what a dropped term counts.
      likeness.add(
          new SquaredTerm(
              tests,
              both.get(1).meanSquare(good) - 1,
              List.of(both.get(0).square(1, good), both.get(1).square(-1, defective))));
      Regression common = Regression.select(List.of(pooled), test, Mahalanobis.PREDICTORS).get(0);
      double apart = common.mean(defective) - common.mean(good);
      shift.add(
          new SquaredTerm(
              common.tests(),
              apart * apart,
              List.of(common.square(1, good), common.square(-1, defective))));
    }
    BentSample near = BentSample.of(sample, strengths);
    return List.of(
        new SumOfSquares(DISTANCE, sample.axes(), brief(Mahalanobis.terms(classes))),
        new SumOfSquares(SHIFT, sample.axes(), brief(shift)),
        new SumOfSquares(LIKENESS, sample.axes(), brief(likeness)),
        Nearness.fit(NEARNESS, near, near.residuals(), references),
        new FarthestTest(REACH, reaches),
        Nearness.fit(PLAIN_NEARNESS, near, near.plain(), references));
  }

  /** Rounded, so that a saved model and its SQL stay short. */
  private static List<SquaredTerm> brief(List<SquaredTerm> terms) {
    return terms.stream()
        .map(
            term ->
                new SquaredTerm(
                    term.axes(),
                    brief(term.constant()),
                    term.squares().stream().map(Combining::brief).toList()))
        .toList();
  }

  private static SquaredTerm.Square brief(SquaredTerm.Square square) {
    return new SquaredTerm.Square(
        square.weight(),
        brief(square.offset()),
        DoubleStream.of(square.slopes()).map(Combining::brief).toArray());
  }

  static double brief(double value) {
    return Rounding.significant(value, 6);
  }
}
