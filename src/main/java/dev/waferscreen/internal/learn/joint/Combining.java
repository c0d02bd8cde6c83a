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
  static final List<String> NAMES =
      List.of(
          "[distance from good]",
          "[shift to defective]",
          "[likeness to defective]",
          "[nearness to defective]",
          "[reach beyond good]");

  /** Its place among the names. */
  static final int NEARNESS = 3;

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
    return List.of(
        new SumOfSquares(NAMES.get(0), sample.axes(), distance),
        new SumOfSquares(NAMES.get(1), sample.axes(), shift),
        new SumOfSquares(NAMES.get(2), sample.axes(), likeness),
        Nearness.fit(NAMES.get(NEARNESS), sample, strengths, references),
        new FarthestTest(NAMES.get(4), reaches));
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
