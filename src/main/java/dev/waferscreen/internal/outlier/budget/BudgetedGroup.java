package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.ScoredGroup;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;

/** A scored group with the budget of its lot. Every result of a screen is a pass over these. */
public record BudgetedGroup(ScoredGroup scored, Budget budget, List<TestDefinition> tests) {
  public GroupDies dies() {
    return scored.dies();
  }

  /** Under the policy that the user chose. */
  public GroupFlags groupFlags() {
    return new GroupFlags(scored, budget.chosen());
  }

  public LimitsInUnits limits() {
    return new LimitsInUnits(groupFlags(), tests);
  }
}
