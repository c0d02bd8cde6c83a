package dev.waferscreen.internal.outlier.rule;

import java.io.Serializable;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The possible suspects on one side of one test under one rule, with the highest score first. Such
 * lists take turns at a budget. A rule that reads many tests at once, or none, has a single list.
 *
 * @param spike whether these are the dies that share their exact value with several others
 * @param values what the rule saw of each die, such as its reading or its share of failed
 *     neighbours
 */
public record SuspectList(
    Rule rule, int test, Kind kind, boolean spike, int[] dies, double[] scores, double[] values)
    implements Serializable {
  public static final int NO_TEST = -1;

  /** What is wrong with the dies. */
  public enum Kind {
    LOW,
    /** They lie between two modes. */
    BETWEEN,
    /** They lie far above the others, or score high under a rule without sides. */
    HIGH,
    /** They have an instrument's code. */
    CODE,
    /** They passed, but lie outside the tester's limits. */
    OUTSIDE;

    /** The kinds that statistics find, so that a limit can separate their dies from the rest. */
    public static final List<Kind> SIDES = List.of(LOW, BETWEEN, HIGH);

    public boolean isFar() {
      return SIDES.contains(this);
    }
  }

  /** How many of its dies have at least this score. */
  public int reaching(double score) {
    return (int) DoubleStream.of(scores).takeWhile(own -> own >= score).count();
  }

  public RuleScores.RuleAndTest key() {
    return new RuleScores.RuleAndTest(rule, test);
  }
}
