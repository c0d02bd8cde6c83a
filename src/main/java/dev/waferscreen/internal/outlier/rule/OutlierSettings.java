package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code screen}. The checks are public so that a Param can refuse a value at once.
 *
 * @param rules empty for all that the dies allow
 * @param badShare the least share of failed neighbours, or of wafers failing at a place, that flags
 *     a die
 * @param window the side of the square of neighbours whose fails count
 * @param components how many invariant coordinates count
 */
public record OutlierSettings(
    List<Rule> rules, LimitPolicy policy, double badShare, int window, int components)
    implements Serializable {
  public static final OutlierSettings DEFAULT =
      new OutlierSettings(List.of(), LimitPolicy.of(0.01), 0.5, 3, 3);

  /** The budgets that are shown beside the chosen one. */
  private static final List<Double> USUAL = List.of(0.001, 0.005, 0.01, 0.02, 0.05);

  public OutlierSettings {
    checkBadShare(badShare);
    checkWindow(window);
    checkComponents(components);
  }

  public static void checkComponents(int count) {
    Refusal.requireRange(Setting.COMPONENTS, count, 1, IcsRule.MOST_TESTS);
  }

  /** Takes the two options, each of which is null if the user did not give it. */
  public static LimitPolicy policy(@Nullable String budget, @Nullable Double sigmas) {
    if (sigmas == null) {
      return budget == null ? DEFAULT.policy : LimitPolicy.of(budget(budget));
    }
    if (budget != null) {
      throw Refusal.of(
          "Cannot use both %s and %s: a fixed limit flags whatever is beyond it.",
          Setting.BUDGET, Setting.SIGMAS);
    }
    checkSigmas(sigmas);
    return new LimitPolicy(Double.NaN, sigmas);
  }

  public static void checkBadShare(double share) {
    if (!(share > 0 && share <= 1)) {
      throw Refusal.of(
          "Cannot use %s %s: give a share above 0 and up to 1, such as 0.5.",
          Setting.BAD_SHARE, share);
    }
  }

  public static void checkWindow(int side) {
    if (side != 3 && side != 5) {
      throw Refusal.of("Cannot use %s %s: give 3 or 5.", Setting.WINDOW, side);
    }
  }

  public static void checkSigmas(double sigmas) {
    if (!(sigmas >= 2 && sigmas <= 1000)) {
      throw Refusal.of("Cannot use %s %s: give a number from 2 to 1000.", Setting.SIGMAS, sigmas);
    }
  }

  public static double budget(String text) {
    String share = text.strip();
    double percent =
        share.matches("(\\d{1,2}(\\.\\d*)?|\\.\\d+) ?%")
            ? Double.parseDouble(share.replace("%", ""))
            : 0;
    if (percent < 1e-4 || percent > 50) {
      throw Refusal.of(
          "Cannot use %s '%s': give a share from 0.0001%% to 50%%, such as 1%%.",
          Setting.BUDGET, text);
    }
    return new BigDecimal(Double.toString(percent)).movePointLeft(2).doubleValue();
  }

  public static List<Rule> rules(List<String> words) {
    return words.stream()
        .map(word -> Choices.parse(Setting.RULES, word.strip(), Rule.class))
        .distinct()
        .sorted()
        .toList();
  }

  public OutlierSettings with(List<Rule> others) {
    return new OutlierSettings(others, policy, badShare, window, components);
  }

  /** The widest policy on each scale of scores: a fixed limit if chosen, and the largest budget. */
  List<LimitPolicy> scales() {
    double chosen = policy.isFixed() ? 0 : policy.budget();
    LimitPolicy largest = LimitPolicy.of(Math.max(chosen, Collections.max(USUAL)));
    return policy.isFixed() ? List.of(policy, largest) : List.of(largest);
  }

  /** The chosen policy, and then the usual budgets. */
  public List<LimitPolicy> policies() {
    return Stream.concat(Stream.of(policy), USUAL.stream().map(LimitPolicy::of))
        .distinct()
        .toList();
  }
}
