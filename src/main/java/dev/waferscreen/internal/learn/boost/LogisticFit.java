package dev.waferscreen.internal.learn.boost;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A logistic model on steps, which learns from the training dies outside one fold.
 *
 * @param prior the log odds of those dies, which are lower where the fold has a defective die
 * @param steps none has a negative weight, so a missing value is never a sign of a defect
 */
public record LogisticFit(int leftOut, double prior, double intercept, List<Term> steps)
    implements Serializable {

  /** The fit without steps, which will learn from so many dies. */
  public static LogisticFit empty(int leftOut, double defective, double good) {
    double prior = StrictMath.log(defective / good);
    return new LogisticFit(leftOut, prior, prior, List.of());
  }

  public boolean learnsFrom(int fold) {
    return fold != leftOut && fold != BinnedBlock.TUNE;
  }

  /** The margin of a die without an active step, on a scale that all folds share. */
  public double base() {
    return intercept - prior;
  }

  /** This fit with further steps, and its intercept moved. */
  public LogisticFit plus(List<Term> added, double move) {
    return new LogisticFit(
        leftOut, prior, intercept + move, Stream.concat(steps.stream(), added.stream()).toList());
  }

  /** A mean of this fit and another of the same dies, in which that has some share. */
  public LogisticFit towards(LogisticFit other, double share) {
    LogisticFit part = other.times(share);
    return times(1 - share).plus(part.steps, part.intercept);
  }

  private LogisticFit times(double factor) {
    return with(DoubleStream.of(weights()).map(weight -> factor * weight).toArray());
  }

  /** That of each step, and last the intercept. */
  public double[] weights() {
    return DoubleStream.concat(steps.stream().mapToDouble(Term::weight), DoubleStream.of(intercept))
        .toArray();
  }

  /** The same conditions with other {@link #weights}. */
  public LogisticFit with(double[] weights) {
    List<Term> weighed =
        IntStream.range(0, steps.size())
            .mapToObj(i -> new Term(steps.get(i).conditions(), weights[i]))
            .toList();
    return new LogisticFit(leftOut, prior, weights[steps.size()], weighed);
  }

  /** Without steps of no weight, and with one step for all that have the same conditions. */
  public LogisticFit tidied() {
    Map<List<BinRule>, Double> weights = new LinkedHashMap<>();
    steps.forEach(step -> weights.merge(step.conditions(), step.weight(), Double::sum));
    List<Term> kept =
        weights.entrySet().stream()
            .filter(one -> one.getValue() > 0)
            .map(one -> new Term(one.getKey(), one.getValue()))
            .toList();
    return new LogisticFit(leftOut, prior, intercept, kept);
  }
}
