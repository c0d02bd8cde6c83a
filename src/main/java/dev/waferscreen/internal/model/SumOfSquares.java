package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.stats.SquaredTerm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * A distance or a discriminant, as a sum of terms that each read a few tests. A term drops out
 * where one of those is missing.
 */
public record SumOfSquares(String name, List<StandardizedTest> axes, List<SquaredTerm> terms)
    implements CombinedTest.OnAxes {

  @Override
  public double value(double[] values) {
    double[] scaled = scaled(values);
    double sum = 0;
    boolean any = false;
    for (int i = 0; i < terms.size(); i++) {
      double value = terms.get(i).value(scaled);
      if (!Double.isNaN(value)) {
        sum += value;
        any = true;
      }
    }
    return any ? sum : Double.NaN;
  }

  @Override
  public double[] values(Block block, Map<String, Integer> indexes) {
    double[][] scaled = new double[axes.size()][];
    for (int i = 0; i < scaled.length; i++) {
      int test = Objects.requireNonNull(indexes.get(axes.get(i).test()));
      scaled[i] = axes.get(i).scaled(block.values(test), block.size());
    }
    double[] sums = new double[block.size()];
    Arrays.fill(sums, Double.NaN);
    terms.forEach(term -> addKnown(sums, term.values(axis -> scaled[axis], sums.length)));
    return sums;
  }

  private static void addKnown(double[] sums, double[] values) {
    for (int die = 0; die < sums.length; die++) {
      if (!Double.isNaN(values[die])) {
        sums[die] = (Double.isNaN(sums[die]) ? 0 : sums[die]) + values[die];
      }
    }
  }

  /** A term's value is split among its tests by how much each moves the term's first square. */
  @Override
  public double[] contributions(double[] values) {
    double[] scaled = scaled(values);
    double[] contributions = new double[axes.size()];
    for (SquaredTerm term : terms) {
      double value = term.value(scaled);
      double[] pulls = new double[term.axes().length];
      Arrays.setAll(pulls, i -> term.pull(i, scaled[term.axes()[i]]));
      double all = DoubleStream.of(pulls).sum();
      for (int i = 0; i < pulls.length && all > 0; i++) {
        contributions[term.axes()[i]] += value * pulls[i] / all;
      }
    }
    return contributions;
  }
}
