package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.ScreenedGroup;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the suspects of one lot ask of its budget: how many of them have each {@link Priorities}.
 */
public final class Demand implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<Allowance> allowances;
  private final List<Tally> suspects = new ArrayList<>();
  private final EnumSet<Rule> rules = EnumSet.noneOf(Rule.class);
  private long screened;

  public Demand(ScreenedGroup group, List<Allowance> allowances) {
    this.allowances = allowances;
    screened = group.screened().cardinality();
    Rule.ALL.stream()
        .filter(rule -> !group.scales().get(0).scored(rule::equals).isEmpty())
        .forEach(rules::add);
    for (Allowance allowance : allowances) {
      Map<Integer, Double> best = new HashMap<>();
      List<Claim> claims = group.scores(allowance).claims();
      List<double[]> priorities = allowance.isFixed() ? List.of() : Priorities.of(group, allowance);
      for (int claim = 0; claim < priorities.size(); claim++) {
        for (int i = 0; i < priorities.get(claim).length; i++) {
          best.merge(claims.get(claim).dies()[i], priorities.get(claim)[i], Math::max);
        }
      }
      Tally tally = new Tally();
      best.values().forEach(tally::add);
      suspects.add(tally);
    }
  }

  /** Adds another group of the same lot. */
  public Demand merge(Demand other) {
    screened += other.screened;
    rules.addAll(other.rules);
    for (int allowance = 0; allowance < suspects.size(); allowance++) {
      suspects.get(allowance).merge(other.suspects.get(allowance));
    }
    return this;
  }

  /** Serves as many suspects as each allowance has room for. */
  public Budget budget() {
    List<Budget.Grant> grants = new ArrayList<>();
    for (Allowance allowance : allowances) {
      long allowed =
          allowance.isFixed()
              ? Long.MAX_VALUE
              : BigDecimal.valueOf(allowance.budget())
                  .multiply(BigDecimal.valueOf(screened))
                  .longValue();
      grants.add(
          new Budget.Grant(
              allowance, allowed, suspects.get(grants.size()).ranks().lowestWithin(allowed)));
    }
    return new Budget(screened, rules, grants);
  }
}
