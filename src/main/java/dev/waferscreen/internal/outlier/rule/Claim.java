package dev.waferscreen.internal.outlier.rule;

import java.io.Serializable;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The dies that one test under one rule may find suspect, the most suspect first. A rule that reads
 * many tests at once, or none, has one claim.
 *
 * @param values what the rule saw of each die
 */
public record Claim(Rule rule, int test, Kind kind, int[] dies, double[] scores, double[] values)
    implements Serializable {
  public static final int NO_TEST = -1;

  /** The score of what needs no statistics to be suspect. No other is as high. */
  public static final double GRAVE = 1e4;

  /** What is wrong with the dies. */
  public enum Kind {
    /** They are far from the others. */
    FAR,
    /** They have an instrument's code. */
    CODE,
    /** They passed, but lie outside the tester's limits. */
    OUTSIDE
  }

  /** Takes some dies, and a score and a value by die. */
  static Claim of(
      Rule rule, int test, Kind kind, int[] some, IntToDoubleFunction score, double[] values) {
    int[] dies =
        IntStream.of(some)
            .boxed()
            .sorted(Comparator.comparingDouble(die -> -score.applyAsDouble(die)))
            .mapToInt(Integer::intValue)
            .toArray();
    return new Claim(
        rule,
        test,
        kind,
        dies,
        IntStream.of(dies).mapToDouble(score).toArray(),
        IntStream.of(dies).mapToDouble(die -> values[die]).toArray());
  }

  /** How many of its dies have at least this score. */
  public int reaching(double score) {
    int count = 0;
    while (count < scores.length && scores[count] >= score) {
      count++;
    }
    return count;
  }
}
