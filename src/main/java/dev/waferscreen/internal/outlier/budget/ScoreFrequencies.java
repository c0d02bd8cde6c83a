package dev.waferscreen.internal.outlier.budget;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Objects;

/** Counts how many dies have each score, in any order and across tasks, to rank them later. */
public final class ScoreFrequencies implements Serializable {

  private final HashMap<Double, Long> counts = new HashMap<>();

  /** Ignores NaN. */
  public void add(double score) {
    if (!Double.isNaN(score)) {
      counts.merge(score, 1L, Long::sum);
    }
  }

  public ScoreFrequencies merge(ScoreFrequencies other) {
    other.counts.forEach((score, count) -> counts.merge(score, count, Long::sum));
    return this;
  }

  public ScoreRanks ranks() {
    double[] scores = counts.keySet().stream().mapToDouble(Double::doubleValue).sorted().toArray();
    long[] reaching = new long[scores.length + 1];
    for (int i = scores.length - 1; i >= 0; i--) {
      reaching[i] = reaching[i + 1] + Objects.requireNonNull(counts.get(scores[i]));
    }
    return new ScoreRanks(scores, reaching);
  }
}
