package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.FarthestTest;
import dev.waferscreen.internal.model.SumOfSquares;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.stats.Covariance;
import dev.waferscreen.internal.stats.Regression;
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

  /** The most tests from which one is predicted. */
  static final int PREDICTORS = 8;

  private Combining() {}

  /**
   * In the order of {@link #NAMES}.
   *
   * @param strengths how well each test of the sample tells the classes apart
   * @param references the most dies to compare a die with
   */
  static List<CombinedTest> fit(
      ScaledSample sample, double[] strengths, List<FarthestTest.Reach> reaches, int references) {
    List<SumOfSquares.Term> distance = new ArrayList<>();
    List<SumOfSquares.Term> shift = new ArrayList<>();
    List<SumOfSquares.Term> likeness = new ArrayList<>();
    List<Covariance> classes = sample.covariances();
    Covariance good = classes.get(0);
    Covariance defective = classes.get(1);
    Covariance pooled =
        good.towards(
            defective, (double) defective.dies() / Math.max(1, good.dies() + defective.dies()));
    for (int test = 0; test < sample.axes().size(); test++) {
      List<Regression> both = Regression.select(classes, test, PREDICTORS);
      int[] tests = both.get(0).tests();
      SumOfSquares.Square fromGood = square(1, both.get(0), good);
      distance.add(new SumOfSquares.Term(tests, 0, List.of(fromGood)));
      // The constants make each term 0 on the usual good die, which is what a dropped term counts.
      likeness.add(
          new SumOfSquares.Term(
              tests,
              brief(both.get(1).meanSquare(good) - 1),
              List.of(fromGood, square(-1, both.get(1), defective))));
      Regression common = Regression.select(List.of(pooled), test, PREDICTORS).get(0);
      double apart = common.mean(defective) - common.mean(good);
      shift.add(
          new SumOfSquares.Term(
              common.tests(),
              brief(apart * apart),
              List.of(square(1, common, good), square(-1, common, defective))));
    }
    BentSample near = BentSample.of(sample, strengths);
    return List.of(
        new SumOfSquares(DISTANCE, sample.axes(), distance),
        new SumOfSquares(SHIFT, sample.axes(), shift),
        new SumOfSquares(LIKENESS, sample.axes(), likeness),
        Nearness.fit(NEARNESS, near, near.residuals(), references),
        new FarthestTest(REACH, reaches),
        Nearness.fit(PLAIN_NEARNESS, near, near.plain(), references));
  }

  private static SumOfSquares.Square square(double weight, Regression regression, Covariance dies) {
    return new SumOfSquares.Square(
        weight,
        brief(-regression.mean(dies)),
        DoubleStream.of(regression.slopes()).map(Combining::brief).toArray());
  }

  static double brief(double value) {
    return Rounding.significant(value, 6);
  }
}
