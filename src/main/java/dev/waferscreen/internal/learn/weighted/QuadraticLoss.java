package dev.waferscreen.internal.learn.weighted;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;

/**
 * The second-order approximation of a fit's penalized loss around its weights. The intercept is
 * solved for (a Schur complement), so it follows every move of a weight.
 */
final class QuadraticLoss {
  private static final int MAX_SWEEPS = 200;

  private final double[] at;
  private final int terms;
  private final double loss;

  /** The intercept's row of the Hessian. */
  private final double[] shared;

  private final double interceptMove;
  private final double[] slopes;
  private final double[][] curvature;

  /** Takes the weights with the intercept last, and the ridge penalty of each term. */
  QuadraticLoss(double[] at, double[] penalties, LogisticLoss.Sums sums) {
    this.at = at;
    terms = penalties.length;
    loss =
        sums.loss * LogisticLoss.UNIT
            + IntStream.range(0, terms).mapToDouble(i -> penalties[i] / 2 * at[i] * at[i]).sum();
    shared =
        LongStream.of(sums.curvatures[terms]).mapToDouble(sum -> sum * LogisticLoss.UNIT).toArray();
    interceptMove = sums.residuals[terms] * LogisticLoss.UNIT / shared[terms];
    curvature = new double[terms][terms];
    slopes = new double[terms];
    for (int i = 0; i < terms; i++) {
      slopes[i] =
          sums.residuals[i] * LogisticLoss.UNIT - penalties[i] * at[i] - shared[i] * interceptMove;
      for (int j = 0; j <= i; j++) {
        curvature[i][j] =
            sums.curvatures[i][j] * LogisticLoss.UNIT
                - shared[i] * shared[j] / shared[terms]
                + (i == j ? penalties[i] : 0);
        curvature[j][i] = curvature[i][j];
      }
    }
  }

  double loss() {
    return loss;
  }

  /**
   * Moves a copy of the weights to the minimum without negative ones, by coordinate descent, and
   * returns the fall in loss that this promises.
   */
  double solve(double[] weights) {
    double[] slope = slopes.clone();
    weights[terms] += interceptMove;
    double promise = interceptMove * interceptMove * shared[terms] / 2;
    double largest = 1;
    for (int sweep = 0; sweep < MAX_SWEEPS && largest > 1e-4; sweep++) {
      largest = 0;
      for (int i = 0; i < terms; i++) {
        double move = Math.max(-weights[i], slope[i] / curvature[i][i]);
        promise += move * (slope[i] - move * curvature[i][i] / 2);
        move(weights, i, move);
        for (int j = 0; j < terms; j++) {
          slope[j] -= move * curvature[i][j];
        }
        largest = Math.max(largest, Math.abs(move));
      }
    }
    return promise;
  }

  private void move(double[] weights, int term, double by) {
    weights[term] += by;
    weights[terms] -= by * shared[term] / shared[terms];
  }

  /**
   * The weights with all but {@code kept} at 0. One at a time, the term goes that the others can
   * best make up for, and they take over its weight (Hassibi and Stork's "optimal brain surgeon").
   */
  double[] pruned(int kept) {
    double[] weights = at.clone();
    if (terms <= kept) {
      return weights;
    }
    double[][] inverse =
        new LUDecomposition(new Array2DRowRealMatrix(curvature)).getSolver().getInverse().getData();
    List<Integer> remaining =
        IntStream.range(0, terms).boxed().collect(Collectors.toCollection(ArrayList::new));
    while (remaining.size() > kept) {
      Integer dropped =
          Collections.min(
              remaining,
              Comparator.comparingDouble(i -> weights[i] * Math.abs(weights[i]) / inverse[i][i]));
      remaining.remove(dropped);
      double[] row = inverse[dropped];
      double weight = weights[dropped];
      move(weights, dropped, -weight);
      for (int i : remaining) {
        move(weights, i, -weight * row[i] / row[dropped]);
        for (int j : remaining) {
          inverse[i][j] -= row[i] * row[j] / row[dropped];
        }
      }
    }
    return weights;
  }
}
