package dev.waferscreen.internal.die;

import dev.waferscreen.internal.text.Names;
import org.jspecify.annotations.Nullable;

/** The tester's pass or fail, as the column {@link DieColumn#TESTER_VERDICT} spells it. */
public enum Verdict {
  PASS,
  FAIL,
  /** Testing ended abnormally, or the tester gave neither a verdict nor a bin. */
  NONE;

  /** Null stands for no verdict. */
  public static Verdict of(@Nullable Boolean passed) {
    return passed == null ? NONE : passed ? PASS : FAIL;
  }

  public String word() {
    return Names.word(this);
  }
}
