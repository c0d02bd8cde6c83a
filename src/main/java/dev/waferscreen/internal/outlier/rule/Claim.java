package dev.waferscreen.internal.outlier.rule;

import java.io.Serializable;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The dies that one side of one test may find suspect under one rule, the most suspect first. A
 * rule that reads many tests at once, or none, has one claim.
 *
 * @param spike whether its dies are those that share their value exactly with several others
 * @param values what the rule saw of each die
 */
public record Claim(
    Rule rule, int test, Kind kind, boolean spike, int[] dies, double[] scores, double[] values)
    implements Serializable {
  public static final int NO_TEST = -1;

  /** The score of what needs no statistics to be suspect. No other is as high. */
  public static final double GRAVE = 1e4;

  /** What is wrong with the dies. */
  public enum Kind {
    /** They lie far below the others. */
    LOW,
    /** They lie between two modes. */
    BETWEEN,
    /** They lie far above the others, or score high under a rule without sides. */
    HIGH,
    /** They have an instrument's code. */
    CODE,
    /** They passed, but lie outside the tester's limits. */
    OUTSIDE;

    /** Whether statistics have found them, so that a limit can part them from the rest. */
    public boolean isFar() {
      return this != CODE && this != OUTSIDE;
    }
  }

  /** Takes some dies, and a score and a value by die. */
  static Claim of(
      Rule rule,
      int test,
      Kind kind,
      boolean spike,
      int[] some,
      IntToDoubleFunction score,
      double[] values) {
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
        spike,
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
