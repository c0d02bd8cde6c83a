package dev.waferscreen.internal.cutoff;

import static dev.waferscreen.internal.cutoff.RandomInterceptModel.MAX_ITERATIONS;
import static dev.waferscreen.internal.cutoff.RandomInterceptModel.TOLERANCE;

import dev.waferscreen.internal.cutoff.RandomInterceptModel.Baseline;
import dev.waferscreen.internal.cutoff.RandomInterceptModel.Batch;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.numeric.DoubleArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/**
 * Fits a {@link RandomInterceptModel}. For each candidate spread, Newton's method finds the
 * coefficients and all offsets. The spread with the highest marginal likelihood, by Laplace's
 * approximation, is kept.
 */
final class RandomInterceptFit {
  private static final double[] SPREADS = {0.125, 0.25, 0.4, 0.6, 0.9, 1.4, 2, 3, 5, 8, 16};

  /** Batches count as different only if that gains this much log likelihood, a factor of 55. */
  private static final double CLEAR = 4;

  /**
   * The penalty on slope and tilt, as a multiple of the scores' variance. It keeps them finite
   * where the classes do not overlap.
   */
  private static final double RIDGE = 0.02;

  // The unknowns are these three, and then the offset of each batch.
  private static final int INTERCEPT = 0;
  private static final int SLOPE = 1;
  private static final int TILT = 2;
  private static final int SHARED = 3;

  private final Baseline baseline;
  private final List<Batch> batches;
  private final double ridge;
  private double[] unknowns;
  private List<LogisticSums> sums;

  private RandomInterceptFit(List<BatchScores> given) {
    ScoreTable all = ScoreTable.sum(given.stream().map(BatchScores::table));
    baseline = Baseline.of(all);
    batches = given.stream().map(batch -> Batch.of(batch, baseline)).toList();
    ridge = all.size() < 2 ? 0 : RIDGE * variance(all);
    unknowns = new double[SHARED + batches.size()];
    unknowns[INTERCEPT] = baseline.logOdds();
    sums = sums(unknowns);
  }

  private static double variance(ScoreTable all) {
    double dies = (double) all.defective() + all.good();
    double mean = all.counts().stream().mapToDouble(c -> c.score() * c.dies()).sum() / dies;
    return all.counts().stream()
            .mapToDouble(c -> (c.score() - mean) * (c.score() - mean) * c.dies())
            .sum()
        / dies;
  }

  static RandomInterceptModel of(List<BatchScores> batches) {
    RandomInterceptFit fit = new RandomInterceptFit(batches);
    double best = fit.logLikelihood(0) + CLEAR;
    RandomInterceptModel model = fit.model(0);
    double last = Double.NEGATIVE_INFINITY;
    for (double spread : batches.size() < 2 ? new double[0] : SPREADS) {
      double logLikelihood = fit.logLikelihood(spread * spread);
      if (logLikelihood > best) {
        best = logLikelihood;
        model = fit.model(spread);
      } else if (logLikelihood < last - 1) {
        break;
      }
      last = logLikelihood;
    }
    return model;
  }

  private RandomInterceptModel model(double spread) {
    double information = sums.stream().mapToDouble(each -> each.weight).sum();
    return new RandomInterceptModel(
        baseline, unknowns[INTERCEPT], unknowns[SLOPE], unknowns[TILT], spread, information);
  }

  private List<LogisticSums> sums(double[] x) {
    List<LogisticSums> all = new ArrayList<>();
    for (Batch batch : batches) {
      all.add(batch.at(x[INTERCEPT] + x[TILT] * batch.level() + x[SHARED + all.size()], x[SLOPE]));
    }
    return all;
  }

  private double loss(double[] x, List<LogisticSums> there, double variance) {
    double loss = ridge * (x[SLOPE] * x[SLOPE] + x[TILT] * x[TILT]) / 2;
    for (int i = 0; i < there.size(); i++) {
      double offset = x[SHARED + i];
      loss += there.get(i).loss + (variance == 0 ? 0 : offset * offset / variance / 2);
    }
    return loss;
  }

  /** Moves to the best fit for offsets of this variance, and gives the marginal log likelihood. */
  private double logLikelihood(double variance) {
    double loss = loss(unknowns, sums, variance);
    for (int iteration = 0; iteration < MAX_ITERATIONS && ridge > 0; iteration++) {
      double[] direction = direction(variance);
      double before = loss;
      for (double length = 1; length > TOLERANCE && loss == before; length /= 2) {
        double[] trial = unknowns.clone();
        DoubleArrays.addMultiple(trial, length, direction);
        List<LogisticSums> there = sums(trial);
        if (loss(trial, there, variance) < loss) {
          unknowns = trial;
          sums = there;
          loss = loss(unknowns, sums, variance);
        }
      }
      if (before - loss < TOLERANCE) {
        break;
      }
    }
    return -loss - sums.stream().mapToDouble(s -> StrictMath.log1p(variance * s.weight)).sum() / 2;
  }

  /**
   * The Newton step. No offset depends on another, so they can be eliminated (a Schur complement),
   * which leaves three equations.
   */
  private double[] direction(double variance) {
    double[][] hessian = {{0, 0, 0}, {0, ridge, 0}, {0, 0, ridge}};
    double[] gradient = {0, -ridge * unknowns[SLOPE], -ridge * unknowns[TILT]};
    double[][] coupling = new double[batches.size()][];
    double[] direction = new double[unknowns.length];
    for (int i = 0; i < batches.size(); i++) {
      LogisticSums s = sums.get(i);
      double level = variance == 0 ? 0 : batches.get(i).level();
      double[] cross = {s.weight, s.weightScore, s.weight * level};
      double[][] own = {
        cross,
        {s.weightScore, s.weightSquare, s.weightScore * level},
        {cross[INTERCEPT] * level, cross[SLOPE] * level, cross[TILT] * level}
      };
      double[] residuals = {s.residual, s.residualScore, s.residual * level};
      double damping = 1 + variance * s.weight;
      direction[SHARED + i] = (variance * s.residual - unknowns[SHARED + i]) / damping;
      coupling[i] = DoubleStream.of(cross).map(each -> each * variance / damping).toArray();
      for (int a = 0; a < SHARED; a++) {
        gradient[a] += residuals[a] - cross[a] * direction[SHARED + i];
        for (int b = 0; b < SHARED; b++) {
          hessian[a][b] += own[a][b] - cross[a] * coupling[i][b];
        }
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(hessian), Double.MIN_NORMAL).getSolver();
    if (solver.isNonSingular()) {
      double[] shared = solver.solve(new ArrayRealVector(gradient)).toArray();
      for (int a = 0; a < SHARED; a++) {
        direction[a] = shared[a];
        for (int i = 0; i < batches.size(); i++) {
          direction[SHARED + i] -= coupling[i][a] * shared[a];
        }
      }
    }
    return direction;
  }
}
