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

/** A fit's penalized loss near its weights, to the second order, with the intercept solved out. */
final class Quadratic {
  private static final int MAX_SWEEPS = 200;

  private final double[] at;
  private final int steps;
  private final double loss;

  /** The curvature that each step, and last the intercept, shares with the intercept. */
  private final double[] shared;

  private final double interceptMove;
  private final double[] slopes;
  private final double[][] curvature;

  /** Takes the weights with the intercept last, and the ridge on each step. */
  Quadratic(double[] at, double[] penalties, Losses.Sums sums) {
    this.at = at;
    steps = penalties.length;
    loss =
        sums.loss * Losses.UNIT
            + IntStream.range(0, steps).mapToDouble(i -> penalties[i] / 2 * at[i] * at[i]).sum();
    shared = LongStream.of(sums.curvatures[steps]).mapToDouble(sum -> sum * Losses.UNIT).toArray();
    interceptMove = sums.residuals[steps] * Losses.UNIT / shared[steps];
    curvature = new double[steps][steps];
    slopes = new double[steps];
    for (int i = 0; i < steps; i++) {
      slopes[i] =
          sums.residuals[i] * Losses.UNIT - penalties[i] * at[i] - shared[i] * interceptMove;
      for (int j = 0; j <= i; j++) {
        curvature[i][j] =
            sums.curvatures[i][j] * Losses.UNIT
                - shared[i] * shared[j] / shared[steps]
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
    weights[steps] += interceptMove;
    double promise = interceptMove * interceptMove * shared[steps] / 2;
    double largest = 1;
    for (int sweep = 0; sweep < MAX_SWEEPS && largest > 1e-4; sweep++) {
      largest = 0;
      for (int i = 0; i < steps; i++) {
        double move = Math.max(-weights[i], slope[i] / curvature[i][i]);
        promise += move * (slope[i] - move * curvature[i][i] / 2);
        move(weights, i, move);
        for (int j = 0; j < steps; j++) {
          slope[j] -= move * curvature[i][j];
        }
        largest = Math.max(largest, Math.abs(move));
      }
    }
    return promise;
  }

  private void move(double[] weights, int step, double by) {
    weights[step] += by;
    weights[steps] -= by * shared[step] / shared[steps];
  }

  /**
   * The weights with all but so many at 0. One by one, the step goes whose loss the others can best
   * make up for, and they take over its weight (Hassibi and Stork's "optimal brain surgeon").
   */
  double[] pruned(int kept) {
    double[] weights = at.clone();
    if (steps <= kept) {
      return weights;
    }
    double[][] inverse =
        new LUDecomposition(new Array2DRowRealMatrix(curvature)).getSolver().getInverse().getData();
    List<Integer> open =
        IntStream.range(0, steps).boxed().collect(Collectors.toCollection(ArrayList::new));
    while (open.size() > kept) {
      Integer gone =
          Collections.min(
              open,
              Comparator.comparingDouble(i -> weights[i] * Math.abs(weights[i]) / inverse[i][i]));
      open.remove(gone);
      double[] ties = inverse[gone];
      double weight = weights[gone];
      move(weights, gone, -weight);
      for (int i : open) {
        move(weights, i, -weight * ties[i] / ties[gone]);
        for (int j : open) {
          inverse[i][j] -= ties[i] * ties[j] / ties[gone];
        }
      }
    }
    return weights;
  }
}
