package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.stats.RobustSigma;

/** Why a rule is skipped. Where several reasons hold, the user is told the first. */
public enum SkipReason {
  // What the input lacks. Outliers.of has a check for each, which it makes before any rule runs.
  NO_TESTS("the dies have no tests"),
  NO_REFERENCE("there is no reference of earlier lots"),
  NO_COORDINATES("the dies have no coordinates"),
  NO_VERDICTS("the dies have no bins or other verdicts"),
  TOO_FEW_WAFERS("no lot has " + StackRule.FEWEST_WAFERS + " wafers"),
  // Why a rule that ran has scored no die.
  TOO_FEW_DIES("no lot has " + RobustSigma.FEWEST + " passing dies with a test that varies"),
  NO_REFERENCE_TEST("no passing die has a test of the reference"),
  TOO_FEW_NEIGHBOURS("too few passing dies have neighbours and a test with one mode"),
  TOO_FEW_VERDICTS("too few dies around the screened ones have a verdict"),
  TOO_FEW_TESTS("too few passing dies have two or more tests that vary finely");

  private final String text;

  SkipReason(String text) {
    this.text = text;
  }

  public String text() {
    return text;
  }
}
