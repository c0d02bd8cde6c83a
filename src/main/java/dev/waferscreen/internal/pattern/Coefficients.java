package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.numeric.DoubleArrays;
import dev.waferscreen.internal.text.Resources;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A fitted multinomial logistic regression, which is kept as a CSV file that anyone can read. */
public record Coefficients(double[] intercepts, List<Term> terms) {
  /**
   * A feature clipped to a range, with its weight for each outcome. Several terms of one feature
   * make its effect piecewise linear, and the clipping prevents extrapolation.
   */
  public record Term(String feature, double low, double high, double[] weights) {
    public double bounded(double value) {
      return Math.min(high, Math.max(low, value));
    }
  }

  /** After its comments, a file has the headings, the intercepts, and then the terms. */
  static Coefficients load(String resource) {
    List<Term> rows =
        Resources.read("pattern/" + resource)
            .lines()
            .filter(line -> !line.startsWith("#"))
            .skip(1)
            .map(line -> term(line.split(",", -1)))
            .toList();
    return new Coefficients(rows.get(0).weights, rows.subList(1, rows.size()));
  }

  private static Term term(String[] cells) {
    double[] weights = Stream.of(cells).skip(3).mapToDouble(Double::parseDouble).toArray();
    return new Term(cells[0], Double.parseDouble(cells[1]), Double.parseDouble(cells[2]), weights);
  }

  /** The log-odds of each outcome, from the value of each feature. */
  double[] logOdds(ToDoubleFunction<String> features) {
    double[] sums = intercepts.clone();
    for (Term term : terms) {
      DoubleArrays.addMultiple(
          sums, term.bounded(features.applyAsDouble(term.feature)), term.weights);
    }
    return sums;
  }
}
