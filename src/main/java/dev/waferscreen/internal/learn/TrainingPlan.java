package dev.waferscreen.internal.learn;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.score.GroupScaling;
import java.util.List;

/** What to fit and how to tune it. The best method's model is kept, in a tie the later one's. */
public record TrainingPlan(List<Method> methods, DriftScaling drift, TuneSettings tuning) {
  /** Refuses, before any pass, a table that lacks a column to batch by or to scale within. */
  public void check(KeyColumns keys) {
    BatchKeys.check(keys, tuning.batching());
    GroupScaling.check(keys, drift);
  }

  /** Refuses, before any pass, settings that do not fit these tests. */
  public void check(List<String> tests) {
    methods.forEach(method -> method.check(tests));
  }
}
