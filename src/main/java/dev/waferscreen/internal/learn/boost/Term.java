package dev.waferscreen.internal.learn.boost;

import java.io.Serializable;
import java.util.List;

/** A Cic while it is fitted: conditions that must all hold, and the log odds that it then adds. */
public record Term(List<BinCondition> conditions, double weight) implements Serializable {
  public Term(BinCondition condition, double weight) {
    this(List.of(condition), weight);
  }

  public BinCondition first() {
    return conditions.get(0);
  }
}
