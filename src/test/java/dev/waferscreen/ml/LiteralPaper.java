package dev.waferscreen.ml;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's pseudocode, loop for loop and with its names, and with our rules where it leaves a
 * case open. It shares no code with the product, and compares scaled values where the product
 * compares raw ones.
 */
final class LiteralPaper {
  /** A Cic: (j, a*_k, a*_k+1) with its counts. */
  record Candidate(int j, double low, double high, int nPos, int nNeg) {}

  private final double[][] x;
  private final int[] v;
  private final String[] subset;

  LiteralPaper(double[][] raw, int[] v, String[] subset) {
    this.x = Stream.of(raw).map(double[]::clone).toArray(double[][]::new);
    this.v = v;
    this.subset = subset;
  }

  private int[] dies(String word, int label) {
    return IntStream.range(0, x.length)
        .filter(i -> subset[i].equals(word) && v[i] == label)
        .toArray();
  }

  private double[] column(int j, IntStream dies) {
    return dies.mapToDouble(i -> x[i][j]).filter(Double::isFinite).toArray();
  }

  /** Algorithm 1. A constant column is left without values, as it can be no Cic. */
  void scale(String estimator, int digits) {
    for (int j = 0; j < x[0].length; j++) {
      double[] known =
          column(
              j,
              IntStream.range(0, x.length)
                  .filter(
                      i ->
                          estimator.equals("population")
                              ? !subset[i].equals("holdout")
                              : subset[i].equals("train")));
      boolean constant = DoubleStream.of(known).distinct().count() < 2;
      double mu = 0;
      double sigma = 1;
      if (!constant) {
        MathContext exact = new MathContext(80);
        BigDecimal mean =
            DoubleStream.of(known)
                .mapToObj(BigDecimal::new)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(known.length), exact);
        BigDecimal squares =
            DoubleStream.of(known)
                .mapToObj(value -> new BigDecimal(value).subtract(mean).pow(2))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        double divisor =
            known.length - Map.of("population", 0.0, "sample", 1.0, "brugger", 1.5).get(estimator);
        mu = mean.doubleValue();
        sigma = squares.divide(new BigDecimal(divisor), exact).sqrt(exact).doubleValue();
      }
      for (double[] die : x) {
        if (constant || !Double.isFinite(die[j])) {
          die[j] = Double.NaN;
        } else if (digits > 0) {
          die[j] =
              new BigDecimal((die[j] - mu) / sigma)
                  .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                  .doubleValue();
        }
      }
    }
  }

  /** The loop that Algorithms 2 and 7 share. */
  private List<Candidate> fullestBins(int nb) {
    List<Candidate> all = new ArrayList<>();
    for (int j = 0; j < x[0].length; j++) {
      double[] plus = column(j, IntStream.of(dies("train", 1)));
      double[] minus = column(j, IntStream.of(dies("train", 0)));
      if (plus.length == 0) {
        continue;
      }
      double min = DoubleStream.of(plus).min().orElseThrow();
      double max = DoubleStream.of(plus).max().orElseThrow();
      Candidate fullest = null;
      for (int k = 0; k < nb - 2; k++) {
        double low = min + k * ((max - min) / (nb - 2));
        double high = k == nb - 3 ? Math.nextUp(max) : min + (k + 1) * ((max - min) / (nb - 2));
        if (fullest == null || count(plus, low, high) > fullest.nPos) {
          fullest = new Candidate(j, low, high, count(plus, low, high), count(minus, low, high));
        }
      }
      all.add(fullest);
    }
    return all;
  }

  private static int count(double[] values, double low, double high) {
    return (int) DoubleStream.of(values).filter(value -> low <= value && value < high).count();
  }

  /** Algorithm 2. */
  List<Candidate> findCics(int nb, double bPlus, double bMinus) {
    return fullestBins(nb).stream()
        .filter(
            c ->
                (double) c.nPos / dies("train", 1).length > bPlus
                    && (double) c.nNeg / dies("train", 0).length < bMinus)
        .toList();
  }

  /** Algorithm 7. */
  List<Candidate> autoCics(int nb, int t) {
    return fullestBins(nb).stream()
        .sorted(Comparator.comparingInt(c -> c.nNeg - c.nPos))
        .limit(t)
        .toList();
  }

  private boolean active(int i, Candidate c) {
    return c.low <= x[i][c.j] && x[i][c.j] < c.high;
  }

  /** Algorithms 3 and 8. */
  double[] scores(List<Candidate> cics, String indicator) {
    return IntStream.range(0, x.length)
        .mapToDouble(
            i -> {
              double s = (double) cics.stream().filter(c -> active(i, c)).count();
              if (indicator.equals("count") || s == 0) {
                return s;
              }
              DoubleStream q =
                  IntStream.of(dies("pattern", 1))
                      .mapToDouble(
                          u -> cics.stream().filter(c -> active(i, c) && active(u, c)).count() / s);
              return (indicator.equals("qmax") ? q.max() : q.min()).orElseThrow();
            })
        .toArray();
  }

  /**
   * Algorithms 4 and 5: the lowest score that the best cutoff flags among some tune dies, or
   * infinity.
   */
  double lowestFlagged(double[] scores, IntPredicate batch) {
    int[] tune =
        IntStream.range(0, x.length)
            .filter(i -> subset[i].equals("tune") && batch.test(i))
            .toArray();
    double best = Double.POSITIVE_INFINITY;
    double highest = 0;
    for (double c :
        IntStream.of(tune)
            .mapToObj(i -> scores[i])
            .distinct()
            .sorted(Comparator.reverseOrder())
            .toList()) {
      double n = tune.length;
      double flagged = IntStream.of(tune).filter(i -> scores[i] >= c).count() / n;
      double positive = IntStream.of(tune).filter(i -> v[i] == 1).count() / n;
      double agreement =
          IntStream.of(tune).filter(i -> (scores[i] >= c) == (v[i] == 1)).count() / n;
      double chance = flagged * positive + (1 - flagged) * (1 - positive);
      double kappa = (agreement - chance) / (1 - chance);
      if (kappa > highest + 1e-12) {
        highest = kappa;
        best = c;
      }
    }
    return best;
  }
}
