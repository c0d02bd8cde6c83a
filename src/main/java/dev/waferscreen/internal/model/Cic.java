package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One term of a model, after the paper's "candidate indicator column". It is active for a die that
 * meets all of its conditions, each of which may read another test.
 *
 * @param points what it adds to the score of a die for which it is active
 * @param nPos the defective training dies for which it is active
 * @param nNeg the good training dies for which it is active
 * @param guard the guard that it is a part of, if any
 */
public record Cic(
    List<Condition> conditions, int points, long nPos, long nNeg, @Nullable GuardRule guard)
    implements Serializable {

  /** A Cic that is no part of a guard. */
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

  /** The conditions after the first. */
  public List<Condition> further() {
    return conditions.subList(1, conditions.size());
  }

  public String describe() {
    return describeIn(test -> "");
  }

  /** With the units of each test. */
  public String describeIn(UnaryOperator<String> units) {
    return conditions.stream()
        .map(one -> one.describe(units.apply(one.test())))
        .map(one -> further().isEmpty() ? one : "(" + one + ")")
        .collect(Collectors.joining(" and "));
  }

  public static String describe(List<Condition> all) {
    return all.stream().map(one -> "(" + one.describe() + ")").collect(Collectors.joining(" and "));
  }
}
