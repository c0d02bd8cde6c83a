package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.numeric.DoubleArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A constant plus weighted squares of linear forms on a few tests. It is NaN where one of those
 * tests is missing. Saved models use the names of its components, so rename none.
 *
 * @param axes the indexes of its tests
 */
public record SquaredTerm(int[] axes, double constant, List<Square> squares)
    implements Serializable {
  /** {@code weight * (offset + slopes . values)^2}. */
  public record Square(double weight, double offset, double[] slopes) implements Serializable {}

  public double value(double[] values) {
    double sum = constant;
    for (int k = 0; k < squares.size(); k++) {
      Square square = squares.get(k);
      double form = square.offset;
      for (int i = 0; i < axes.length; i++) {
        form += square.slopes[i] * values[axes[i]];
      }
      sum += square.weight * (form * form);
    }
    return sum;
  }

  /** The same for many dies, test by test. That is several times as fast, with the same bits. */
  public double[] values(IntFunction<double[]> byTest, int dies) {
    double[] sums = new double[dies];
    double[] forms = new double[dies];
    Arrays.fill(sums, constant);
    for (Square square : squares) {
      Arrays.fill(forms, square.offset);
      for (int i = 0; i < axes.length; i++) {
        DoubleArrays.addMultiple(forms, square.slopes[i], byTest.apply(axes[i]));
      }
      DoubleArrays.addSquares(sums, square.weight, forms);
    }
    return sums;
  }

  /** The size of the {@code i}-th test's share in the first square, to name the strongest test. */
  public double pull(int i, double value) {
    return Math.abs(squares.get(0).slopes[i] * value);
  }
}
