package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One term of a model, such as "leak of 34 nA or more: 60 points". The name is the paper's, for
 * "candidate indicator column". It is active for a die that meets all of its conditions.
 *
 * @param points what it adds to the score of a die for which it is active
 * @param nPos the defective training dies for which it is active
 * @param nNeg the good training dies for which it is active
 * @param guard the guard that it belongs to, if any
 */
public record Cic(
    List<Condition> conditions, int points, long nPos, long nNeg, @Nullable GuardRule guard)
    implements Serializable {

  public Cic(List<Condition> conditions, int points, long nPos, long nNeg) {
    this(conditions, points, nPos, nNeg, null);
  }

  /** A Cic on one test. */
  public Cic(
      String test, double low, double high, boolean inside, int points, long nPos, long nNeg) {
    this(List.of(new Condition(test, low, high, inside)), points, nPos, nNeg);
  }

  /** The leading condition, which is the only one in a {@link Ranking}. */
  public Condition first() {
    return conditions.get(0);
  }

  public List<Condition> further() {
    return conditions.subList(1, conditions.size());
  }

  /** The paper's n_diff, by which tests are ranked. */
  public long nDiff() {
    return nPos - nNeg;
  }

  public String describe() {
    return describeIn(test -> "");
  }

  public String describeIn(UnaryOperator<String> units) {
    return further().isEmpty()
        ? first().describe(units.apply(first().test()))
        : describe(conditions, units);
  }

  /** Such as {@code (a >= 1) and (b < 2)}. */
  public static String describe(List<Condition> all, UnaryOperator<String> units) {
    return all.stream()
        .map(condition -> "(" + condition.describe(units.apply(condition.test())) + ")")
        .collect(Collectors.joining(" and "));
  }
}
