package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.ScreenedGroup;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;

/** A scored group with the budget of its lot. Every result of a screen is a pass over these. */
public record JudgedGroup(ScreenedGroup screened, Budget budget, List<TestDefinition> tests) {
  public GroupDies dies() {
    return screened.dies();
  }

  /** Under the policy that the user chose. */
  public Decision decision() {
    return new Decision(screened, budget.chosen());
  }

  public RealLimits limits() {
    return new RealLimits(decision(), tests);
  }
}
