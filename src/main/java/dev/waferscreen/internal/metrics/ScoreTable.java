package dev.waferscreen.internal.metrics;

import dev.waferscreen.internal.die.Label;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A histogram of scores: how many good and how many defective dies have each one. Any cutoff can be
 * chosen and evaluated from it, without the dies.
 */
public final class ScoreTable implements Serializable {

  public static final double FLAG_NOTHING = Double.POSITIVE_INFINITY;

  /** The dies with one score. */
  public record Count(double score, long defective, long good) implements Serializable {
    public long dies() {
      return defective + good;
    }
  }

  /** A cutoff and what it does. */
  public record Point(double cutoff, Confusion confusion) {}

  private final TreeMap<Double, Count> counts = new TreeMap<>();

  public static ScoreTable sum(Stream<ScoreTable> tables) {
    ScoreTable sum = new ScoreTable();
    tables.forEach(sum::merge);
    return sum;
  }

  /** Counts dies of a known class. */
  public void add(double score, int label, long dies) {
    add(label == Label.DEFECTIVE ? new Count(score, dies, 0) : new Count(score, 0, dies));
  }

  public void add(Count count) {
    // Adding zero makes -0.0 and 0.0 one score, as they are to a cutoff.
    double score = count.score() + 0.0;
    counts.merge(
        score, count, (a, b) -> new Count(score, a.defective + b.defective, a.good + b.good));
  }

  /** Adds another table to this one, and returns this one. */
  public ScoreTable merge(ScoreTable other) {
    other.counts.values().forEach(this::add);
    return this;
  }

  /** Lowest score first. */
  public List<Count> counts() {
    return List.copyOf(counts.values());
  }

  public long defective() {
    return counts.values().stream().mapToLong(Count::defective).sum();
  }

  public long good() {
    return counts.values().stream().mapToLong(Count::good).sum();
  }

  /** The dies of the class that has fewer. */
  public long rarerClass() {
    return Math.min(defective(), good());
  }

  /** The log odds of a defect, with half a die added to each class to keep them finite. */
  public double logOdds() {
    return StrictMath.log((defective() + 0.5) / (good() + 0.5));
  }

  /** The mean score of the defective dies, which the paper calls Av1. */
  public double defectiveMean() {
    return counts.values().stream().mapToDouble(c -> c.score * c.defective).sum() / defective();
  }

  /** The mean score of the good dies, which the paper calls Av0. */
  public double goodMean() {
    return counts.values().stream().mapToDouble(c -> c.score * c.good).sum() / good();
  }

  /** The outcome of flagging every die that scores the cutoff or more (the paper's Algorithm 4). */
  public Confusion at(double cutoff) {
    Collection<Count> flagged = counts.tailMap(cutoff + 0.0, true).values();
    long tp = flagged.stream().mapToLong(Count::defective).sum();
    long fp = flagged.stream().mapToLong(Count::good).sum();
    return new Confusion(tp, fp, good() - fp, defective() - tp);
  }

  /** Every distinct outcome, from flagging nothing to flagging all, each at its lowest score. */
  public List<Point> sweep() {
    Confusion outcome = new Confusion(0, 0, good(), defective());
    List<Point> points = new ArrayList<>(List.of(new Point(FLAG_NOTHING, outcome)));
    for (Count c : counts.descendingMap().values()) {
      outcome = outcome.flagging(c.defective, c.good);
      points.add(new Point(c.score, outcome));
    }
    return points;
  }

  /**
   * The cutoff with the highest gain (the paper's Algorithm 5). Of equally good ones it takes that
   * which flags fewest, and puts it midway to the next lower score.
   */
  public double best(ToDoubleFunction<Confusion> gain) {
    double best = FLAG_NOTHING;
    double highest = Double.NEGATIVE_INFINITY;
    for (Point point : sweep()) {
      double candidate = gain.applyAsDouble(point.confusion());
      if (candidate > highest) {
        highest = candidate;
        best = point.cutoff();
      }
    }
    Double lower = counts.lowerKey(best);
    return best == FLAG_NOTHING || lower == null
        ? best
        : Math.max((lower + best) / 2, Math.nextUp(lower));
  }

  /** The outcome that catches most while it scraps at most this share of the good dies. */
  public Confusion within(double yieldLoss) {
    return at(best(outcome -> outcome.caughtWithin(yieldLoss)));
  }

  /** The number of distinct scores. */
  public int size() {
    return counts.size();
  }

  /** The highest score, or minus infinity. */
  public double highest() {
    return counts.isEmpty() ? Double.NEGATIVE_INFINITY : counts.lastKey();
  }
}
