package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.RuleScores;
import dev.waferscreen.internal.outlier.rule.ScoredGroup;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How many suspect dies of one lot have each of the {@link Priorities}. The counts of a lot's
 * groups merge, and then tell down to which priority its budget reaches.
 */
public final class PriorityCounts implements Serializable {

  private final LinkedHashMap<LimitPolicy, ScoreFrequencies> byPolicy = new LinkedHashMap<>();
  private final EnumSet<Rule> rules = EnumSet.noneOf(Rule.class);
  private long screened;

  public PriorityCounts(ScoredGroup group, List<LimitPolicy> policies) {
    screened = group.screened().cardinality();
    RuleScores chosen = group.scales().get(0);
    Rule.ALL.stream().filter(rule -> !chosen.scored(rule::equals).isEmpty()).forEach(rules::add);
    for (LimitPolicy policy : policies) {
      Map<Integer, Double> byDie = new HashMap<>();
      Priorities.forEach(
          group,
          policy,
          (list, priorities) -> {
            for (int i = 0; i < priorities.length; i++) {
              byDie.merge(list.dies()[i], priorities[i], Math::max);
            }
          });
      ScoreFrequencies counts = new ScoreFrequencies();
      byDie.values().forEach(counts::add);
      byPolicy.put(policy, counts);
    }
  }

  public PriorityCounts merge(PriorityCounts other) {
    screened += other.screened;
    rules.addAll(other.rules);
    other.byPolicy.forEach(
        (policy, counts) -> byPolicy.merge(policy, counts, ScoreFrequencies::merge));
    return this;
  }

  public Budget budget() {
    List<Budget.Grant> grants = new ArrayList<>();
    byPolicy.forEach(
        (policy, counts) -> {
          long allowed = policy.allowed(screened);
          grants.add(new Budget.Grant(policy, allowed, counts.ranks().lowestWithin(allowed)));
        });
    return new Budget(screened, rules, grants);
  }
}
