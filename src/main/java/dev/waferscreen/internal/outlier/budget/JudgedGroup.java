package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.ScreenedGroup;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;

/** Some wafers of a lot with that lot's budget. Every result is a pass over these. */
public record JudgedGroup(ScreenedGroup screened, Budget budget, List<TestDefinition> tests) {
  public GroupDies dies() {
    return screened.dies();
  }

  /** Under the allowance that the user chose. */
  public Decision decision() {
    return new Decision(screened, budget.chosen());
  }

  public RealLimits limits() {
    return new RealLimits(decision(), tests);
  }
}
