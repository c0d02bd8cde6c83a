package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.numeric.RealArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * A distance or a discriminant, as a sum of terms that each read a few tests. A term drops out
 * where one of those is missing.
 */
public record SumOfSquares(String name, List<Axis> axes, List<Term> terms) implements CombinedTest {
  /** The weight times the square of a linear form. */
  public record Square(double weight, double offset, double[] slopes) implements Serializable {}

  /** A constant and some squares, on the axes at these places. */
  public record Term(int[] axes, double constant, List<Square> squares) implements Serializable {
    double value(double[] scaled) {
      double sum = constant;
      for (int k = 0; k < squares.size(); k++) {
        Square square = squares.get(k);
        double form = square.offset;
        for (int i = 0; i < axes.length; i++) {
          form += square.slopes[i] * scaled[axes[i]];
        }
        sum += square.weight * (form * form);
      }
      return sum;
    }

    /** The same for many dies, whose values are by axis. */
    private double[] values(double[][] scaled, int dies) {
      double[] sums = new double[dies];
      double[] forms = new double[dies];
      Arrays.fill(sums, constant);
      for (Square square : squares) {
        Arrays.fill(forms, square.offset);
        for (int i = 0; i < axes.length; i++) {
          RealArrays.addMultiple(forms, square.slopes[i], scaled[axes[i]]);
        }
        RealArrays.addSquares(sums, square.weight, forms);
      }
      return sums;
    }
  }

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

  /** Test by test, which is several times as fast and gives the same bits. */
  @Override
  public double[] values(Block block, Map<String, Integer> places) {
    double[][] scaled = Axis.scaled(axes, block, places);
    double[] sums = new double[block.size()];
    Arrays.fill(sums, Double.NaN);
    terms.forEach(term -> addKnown(sums, term.values(scaled, sums.length)));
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
    for (Term term : terms) {
      double value = term.value(scaled);
      double[] parts = new double[term.axes.length];
      Arrays.setAll(parts, i -> Math.abs(term.squares.get(0).slopes[i] * scaled[term.axes[i]]));
      double all = DoubleStream.of(parts).sum();
      for (int i = 0; i < parts.length && all > 0; i++) {
        shares[term.axes[i]] += value * parts[i] / all;
      }
    }
    return shares;
  }
}
