package dev.waferscreen.internal.learn.boost;

import java.io.Serializable;
import java.util.List;

/** Conditions on bins that must all hold, and the log odds that they add together. */
public record Term(List<BinRule> conditions, double weight) implements Serializable {
  /** A step with one condition. */
  public Term(BinRule condition, double weight) {
    this(List.of(condition), weight);
  }

  public BinRule first() {
    return conditions.get(0);
  }
}
