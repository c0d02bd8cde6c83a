package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * What a cutoff is chosen for, such as the highest kappa or the lowest cost.
 *
 * @param value the fixed cutoff, the price of an escape, or the budget of yield loss as a share
 * @param overkillCost the price of scrapping a good die
 */
public record Objective(Kind kind, double value, double overkillCost) implements Serializable {
  public static final Objective KAPPA = new Objective(Kind.KAPPA, 0, 0);

  /** The objectives, as they are spelled before the first colon. */
  public enum Kind {
    KAPPA(0),
    ACCURACY(0),
    NAIVE(0),
    MIDPOINT(0),
    FIXED(1),
    COST(2),
    BUDGET(1);

    private final int numbers;

    Kind(int numbers) {
      this.numbers = numbers;
    }
  }

  /** Reads {@code kappa}, {@code fixed:3}, {@code cost:100:1}, {@code budget:0.5%} and the like. */
  public static Objective parse(String text) {
    List<String> words = List.of(text.strip().split(":", -1));
    Kind kind = Choices.parse(Setting.OBJECTIVE, words.get(0), Kind.class);
    if (words.size() == kind.numbers + 1) {
      Objective objective = new Objective(kind, number(words, 1), number(words, 2));
      if (objective.isSound()) {
        return objective;
      }
    }
    throw Refusal.of(
        "Cannot use %s '%s': write kappa, accuracy, naive, midpoint, fixed:CUTOFF,"
            + " cost:ESCAPE:OVERKILL with two prices above 0, or budget:SHARE such as"
            + " budget:0.5%%.",
        Setting.OBJECTIVE, text);
  }

  private static double number(List<String> words, int index) {
    if (index >= words.size()) {
      return 0;
    }
    String word = words.get(index).strip();
    try {
      return word.endsWith("%")
          ? new BigDecimal(word.substring(0, word.length() - 1)).movePointLeft(2).doubleValue()
          : new BigDecimal(word).doubleValue();
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private boolean isSound() {
    return Double.isFinite(value + overkillCost)
        && switch (kind) {
          case COST -> value > 0 && overkillCost > 0;
          case BUDGET -> value >= 0 && value < 1;
          default -> true;
        };
  }

  /** Higher is better. An objective that does not sweep is judged by kappa. */
  public double gain(Confusion outcome) {
    return switch (kind) {
      case ACCURACY -> outcome.accuracy();
      // Decimal prices, so that three escapes at 0.1 tie with one overkill at 0.3.
      case COST -> -price(value, outcome.fn()).add(price(overkillCost, outcome.fp())).doubleValue();
      case BUDGET -> outcome.caughtWithin(value);
      case KAPPA, NAIVE, MIDPOINT, FIXED -> outcome.kappa();
    };
  }

  private static BigDecimal price(double each, long dies) {
    return BigDecimal.valueOf(each).multiply(BigDecimal.valueOf(dies));
  }

  /** The cutoff for a table that holds both classes. */
  public double cutoff(ScoreTable scores) {
    return cutoff(scores, Confusion.EMPTY);
  }

  /** The best cutoff beside {@code others}, the outcome of the dies that have another cutoff. */
  double cutoff(ScoreTable scores, Confusion others) {
    return switch (kind) {
      case FIXED -> value;
      case NAIVE -> (scores.defectiveMean() - scores.goodMean()) / 2;
      case MIDPOINT -> (scores.defectiveMean() + scores.goodMean()) / 2;
      case KAPPA, ACCURACY, COST, BUDGET -> scores.best(outcome -> gain(outcome.plus(others)));
    };
  }

  /** Whether the cutoff is found by trying every score, and not by a formula. */
  public boolean sweeps() {
    return switch (kind) {
      case FIXED, NAIVE, MIDPOINT -> false;
      case KAPPA, ACCURACY, COST, BUDGET -> true;
    };
  }

  /** Where scores are whole numbers, a swept cutoff is rounded up, which flags the same dies. */
  double rounded(double cutoff, boolean wholeScores) {
    // Adding zero turns -0.0 into 0.0.
    return wholeScores && sweeps() ? Math.ceil(cutoff) + 0.0 : cutoff;
  }

  boolean isBudget() {
    return kind == Kind.BUDGET;
  }

  @Override
  public String toString() {
    return Names.word(kind)
        + DoubleStream.of(value, overkillCost)
            .limit(kind.numbers)
            .mapToObj(n -> ":" + BigDecimal.valueOf(n).stripTrailingZeros().toPlainString())
            .collect(Collectors.joining());
  }
}
