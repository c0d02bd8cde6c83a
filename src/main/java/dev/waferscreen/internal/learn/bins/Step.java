package dev.waferscreen.internal.learn.bins;

import java.io.Serializable;
import java.util.List;

/** Conditions on bins that must all hold, and the log odds that they add together. */
public record Step(List<BinRule> conditions, double weight) implements Serializable {
  /** A step with one condition. */
  public Step(BinRule condition, double weight) {
    this(List.of(condition), weight);
  }

  public BinRule first() {
    return conditions.get(0);
  }
}
