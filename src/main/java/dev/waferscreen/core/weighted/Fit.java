package dev.waferscreen.core.weighted;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A logistic model on rules, which learns from the training dies outside one fold.
 *
 * @param prior the log odds of those dies, which are lower where the fold has a defective die
 * @param weights of each rule, none negative, and last the intercept
 */
@SuppressWarnings("ArrayRecordComponent")
record Fit(int leftOut, double prior, List<Rule> rules, double[] weights) implements Serializable {

  /** The fit without rules, which will learn from so many dies. */
  static Fit empty(int leftOut, long defective, long good) {
    double prior = StrictMath.log((double) defective / good);
    return new Fit(leftOut, prior, List.of(), new double[] {prior});
  }

  /** The margin of a die without an active rule, on a scale that all folds share. */
  double base() {
    return intercept() - prior;
  }

  double intercept() {
    return weights[rules.size()];
  }

  boolean learnsFrom(int fold) {
    return fold != leftOut && fold != BinnedBlock.TUNE;
  }

  Fit with(double[] other) {
    return new Fit(leftOut, prior, rules, other);
  }

  /** This fit without its rules of weight 0, and with further rules at that weight. */
  Fit plus(List<Rule> added) {
    int[] kept = IntStream.range(0, rules.size()).filter(rule -> weights[rule] > 0).toArray();
    List<Rule> all =
        Stream.concat(IntStream.of(kept).mapToObj(rules::get), added.stream()).toList();
    double[] next = new double[all.size() + 1];
    Arrays.setAll(next, rule -> rule < kept.length ? weights[kept[rule]] : 0);
    next[all.size()] = intercept();
    return new Fit(leftOut, prior, all, next);
  }

  /** The log odds of each die. */
  double[] margins(BinnedBlock block) {
    double[] margins = new double[block.size()];
    Arrays.fill(margins, intercept());
    double[] byBin = new double[Edges.BINS];
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      double weight = weights[i];
      Arrays.setAll(byBin, bin -> rule.active(bin) ? weight : 0);
      byte[] bins = block.bins[rule.test()];
      for (int die = 0; die < margins.length; die++) {
        margins[die] += byBin[bins[die]];
      }
    }
    return margins;
  }
}
