package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.stats.SquaredTerm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * A distance or a discriminant, as a sum of terms that each read a few tests. A term drops out
 * where one of those is missing.
 */
public record SumOfSquares(String name, List<Axis> axes, List<SquaredTerm> terms)
    implements CombinedTest {

  @Override
  public List<String> tests() {
    return Axis.tests(axes);
  }

  @Override
  public double value(double[] values) {
    double[] scaled = Axis.scaled(axes, values);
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
  public double[] values(Block block, Map<String, Integer> places) {
    double[][] scaled = Axis.scaled(axes, block, places);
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

  /** A term is shared among its tests as they stretch its first form. */
  @Override
  public double[] shares(double[] values) {
    double[] scaled = Axis.scaled(axes, values);
    double[] shares = new double[axes.size()];
    for (SquaredTerm term : terms) {
      double value = term.value(scaled);
      double[] parts = new double[term.axes().length];
      Arrays.setAll(parts, i -> term.pull(i, scaled[term.axes()[i]]));
      double all = DoubleStream.of(parts).sum();
      for (int i = 0; i < parts.length && all > 0; i++) {
        shares[term.axes()[i]] += value * parts[i] / all;
      }
    }
    return shares;
  }
}
