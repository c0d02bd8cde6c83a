package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.model.Cic;

/** What the paper's method ranks the tests by. */
public enum RankBy {
  /** The paper's n_diff = n_pos - n_neg. */
  COUNT,
  /** The difference of the two shares, which suits samples of unequal size. */
  SHARE;

  /** A whole number that orders as the difference does, so that ties are exact. */
  long lead(Cic cic, long defective, long good) {
    return this == COUNT
        ? cic.nDiff()
        : Math.multiplyExact(cic.nPos(), good) - Math.multiplyExact(cic.nNeg(), defective);
  }
}
