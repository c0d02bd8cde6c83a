package dev.waferscreen.internal.numeric;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;

/**
 * The count, range, mean and standard deviation of one test, without its missing values.
 *
 * <p>The sums are exact, and yet mostly plain additions (Rump's error-free extraction): within a
 * run of dies each term is cut into slices on a common binary grid, which is coarse enough that
 * slices add without rounding. A term that is too fine for the grid goes to the {@link ExactSum}
 * alone.
 */
public final class Moments implements Serializable {

  /** The terms in a run and the bits in a slice, which together fit a double's 53. */
  private static final int RUN = 1 << 12;

  private static final int SLICE = 40;

  /** Between 2 to the minus and plus this, no square and no grid underflows or overflows. */
  private static final int SAFE_EXPONENT = 400;

  private static final double SAFE_SIZE = Math.scalb(1.0, -SAFE_EXPONENT);

  private final ExactSum sum = new ExactSum(1);
  private final ExactSum squares = new ExactSum(2);
  private long count;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  /** Adds the values of some dies, and returns how many of them are missing. */
  public int add(double[] values, int[] dies) {
    long before = count;
    for (int from = 0; from < dies.length; from += RUN) {
      addRun(values, dies, from, Math.min(from + RUN, dies.length));
    }
    return dies.length - (int) (count - before);
  }

  private void addRun(double[] values, int[] dies, int from, int to) {
    double low = min;
    double high = max;
    int present = 0;
    for (int i = from; i < to; i++) {
      double value = values[dies[i]];
      if (value >= low && value <= high) {
        present++;
      } else if (Double.isFinite(value)) {
        present++;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    count += present;
    min = low;
    max = high;
    int top = Math.getExponent(Math.max(-low, high)) + 1;
    if (Math.abs(top) < SAFE_EXPONENT) {
      addSlices(values, dies, from, to, top);
    } else {
      IntStream.range(from, to).forEach(i -> addAlone(values[dies[i]]));
    }
  }

  /** No value reaches 2 to the {@code top}. */
  private void addSlices(double[] values, int[] dies, int from, int to, int top) {
    double sumGrid = grid(top, 1);
    double sumGrid2 = grid(top, 2);
    double squareGrid = grid(2 * top, 1);
    double squareGrid2 = grid(2 * top, 2);
    double errorGrid = grid(2 * top - 52, 1);
    double errorGrid2 = grid(2 * top - 52, 2);
    double sum1 = 0;
    double sum2 = 0;
    double square1 = 0;
    double square2 = 0;
    double error1 = 0;
    double error2 = 0;
    for (int i = from; i < to; i++) {
      double value = values[dies[i]];
      double square = value * value;
      double valueHigh = (value + sumGrid) - sumGrid;
      double squareHigh = (square + squareGrid) - squareGrid;
      double valueLow = value - valueHigh;
      double squareLow = square - squareHigh;
      // NaN and infinity fail this comparison too.
      if ((squareLow + squareGrid2) - squareGrid2 != squareLow) {
        addAlone(value);
        continue;
      }
      // The square of a float is exact, and if it fits its grid, so does the float.
      if ((float) value != value) {
        double error = Math.fma(value, value, -square);
        double errorHigh = (error + errorGrid) - errorGrid;
        double errorLow = error - errorHigh;
        if ((errorLow + errorGrid2) - errorGrid2 != errorLow
            || (valueLow + sumGrid2) - sumGrid2 != valueLow
            || Math.abs(value) < SAFE_SIZE) {
          addAlone(value);
          continue;
        }
        error1 += errorHigh;
        error2 += errorLow;
      }
      sum1 += valueHigh;
      sum2 += valueLow;
      square1 += squareHigh;
      square2 += squareLow;
    }
    sum.add(sum1);
    sum.add(sum2);
    squares.add(square1);
    squares.add(square2);
    squares.add(error1);
    squares.add(error2);
  }

  /** Adding and subtracting this rounds a term below 2 to the {@code top} to its nth slice. */
  private static double grid(int top, int slice) {
    return Math.scalb(1.5, top - slice * SLICE + 52);
  }

  private void addAlone(double value) {
    if (Double.isFinite(value)) {
      sum.add(value);
      squares.addSquare(value);
    }
  }

  public void merge(Moments other) {
    count += other.count;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    sum.merge(other.sum);
    squares.merge(other.squares);
  }

  public long count() {
    return count;
  }

  /** Whether there are two different values. */
  public boolean varies() {
    return min < max;
  }

  /** The mean of at least one value. */
  public double mean() {
    return sum.value().divide(BigDecimal.valueOf(count), MathContext.DECIMAL128).doubleValue();
  }

  /** The standard deviation, with the divisor {@code count - correction}. */
  public double sd(double correction) {
    BigDecimal n = BigDecimal.valueOf(count);
    BigDecimal deviations = squares.value().multiply(n).subtract(sum.value().pow(2));
    BigDecimal divisor = n.multiply(n.subtract(BigDecimal.valueOf(correction)));
    return deviations
        .divide(divisor, MathContext.DECIMAL128)
        .sqrt(MathContext.DECIMAL128)
        .doubleValue();
  }
}
