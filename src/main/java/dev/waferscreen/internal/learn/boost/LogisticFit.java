package dev.waferscreen.internal.learn.boost;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A logistic model while it is being fitted. A die's margin, the log odds that it is defective, is
 * the intercept plus the weights of its active terms.
 *
 * @param leftOut the fold that it does not learn from, or {@link BinnedBlock#TUNE} for none
 * @param prior the log odds among the dies that it learns from, which differ from fold to fold
 * @param terms none has a negative weight, so a missing value is never a sign of a defect
 */
public record LogisticFit(int leftOut, double prior, double intercept, List<Term> terms)
    implements Serializable {

  /** The fit without terms, for the given numbers of dies. */
  public static LogisticFit empty(int leftOut, double defective, double good) {
    double prior = StrictMath.log(defective / good);
    return new LogisticFit(leftOut, prior, prior, List.of());
  }

  public boolean learnsFrom(int fold) {
    return fold != leftOut && fold != BinnedBlock.TUNE;
  }

  /** Terms with the same conditions count once, since they become one Cic. */
  public int distinctTerms() {
    return (int) terms.stream().map(Term::conditions).distinct().count();
  }

  /** The margin of a die without an active term, on a scale that all folds share. */
  public double base() {
    return intercept - prior;
  }

  /** This fit with further terms, and with its intercept moved. */
  public LogisticFit plus(List<Term> added, double move) {
    return with(Stream.concat(terms.stream(), added.stream()).toList(), intercept + move);
  }

  /** The weighted mean (1 - share) * this + share * other, for a fit of the same dies. */
  public LogisticFit towards(LogisticFit other, double share) {
    LogisticFit scaled = other.times(share);
    return times(1 - share).plus(scaled.terms, scaled.intercept);
  }

  private LogisticFit times(double factor) {
    return with(DoubleStream.of(weights()).map(weight -> factor * weight).toArray());
  }

  /** The weight of each term, and last the intercept. */
  public double[] weights() {
    return DoubleStream.concat(terms.stream().mapToDouble(Term::weight), DoubleStream.of(intercept))
        .toArray();
  }

  /** The same conditions with other {@link #weights}. */
  public LogisticFit with(double[] weights) {
    List<Term> weighed =
        IntStream.range(0, terms.size())
            .mapToObj(i -> new Term(terms.get(i).conditions(), weights[i]))
            .toList();
    return with(weighed, weights[terms.size()]);
  }

  public LogisticFit with(List<Term> newTerms, double newIntercept) {
    return new LogisticFit(leftOut, prior, newIntercept, newTerms);
  }

  /** Merges terms that have the same conditions, and drops those without weight. */
  public LogisticFit tidied() {
    Map<List<BinCondition>, Double> weights = new LinkedHashMap<>();
    terms.forEach(term -> weights.merge(term.conditions(), term.weight(), Double::sum));
    List<Term> kept =
        weights.entrySet().stream()
            .filter(entry -> entry.getValue() > 0)
            .map(entry -> new Term(entry.getKey(), entry.getValue()))
            .toList();
    return with(kept, intercept);
  }
}
