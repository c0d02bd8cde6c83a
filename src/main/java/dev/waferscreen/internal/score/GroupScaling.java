package dev.waferscreen.internal.score;

import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.engine.table.ScaledTests;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.split.HashSampler;
import dev.waferscreen.internal.text.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.Column;

/**
 * Scales each test within its wafer or lot, against process drift. The center and spread of each
 * (its norm) come from all dies there, whatever their label.
 */
public final class GroupScaling {
  /** The norms of a larger wafer or lot come from a sample of about this many dies. */
  private static final long SAMPLE = 100_000;

  private GroupScaling() {}

  /**
   * The tests as a model with this {@code drift} reads them. If it scales, only {@code tests}
   * remain.
   */
  public static TestColumns scaled(DieTable dies, List<String> tests, DriftScaling drift) {
    if (drift.isNone()) {
      return dies.tests();
    }
    check(dies.keys(), drift);
    if (dies.table().isStreaming()) {
      throw Refusal.of(
          "Cannot scale within a %s in a stream: that needs all its dies at once. Score whole"
              + " wafers in foreachBatch.",
          Names.word(drift.within()));
    }
    return dies.withJobDescription(
        "Scaling within each " + Names.word(drift.within()), () -> scale(dies, tests, drift));
  }

  private static TestColumns scale(DieTable dies, List<String> tests, DriftScaling drift) {
    Column group = dies.keys().text(drift.within().names());
    Map<String, Long> sizes = Wafers.sizes(dies, group, lit(true), SizeLimits.NORMS / tests.size());
    SizeLimits.require(
        (long) sizes.size() * tests.size(),
        SizeLimits.NORMS,
        "or more norms (wafers or lots times tests)",
        Wording.of("Use %s lot, or fewer lots at once.", Setting.SCALE_WITHIN));
    Map<String, List<double[]>> byTest =
        GroupSamples.summarize(
            dies,
            tests,
            group,
            sizes,
            SAMPLE,
            () -> HashSampler.of(0, dies),
            (test, sorted) -> norm(sorted, drift));
    Map<String, double[]> norms = new HashMap<>();
    byTest.forEach(
        (key, each) -> norms.put(key, each.stream().flatMapToDouble(DoubleStream::of).toArray()));
    return new ScaledTests(dies.tests(), tests, group, BroadcastValue.of(dies.table(), norms));
  }

  /** Refuses a table that has no column to scale within. */
  public static void check(KeyColumns keys, DriftScaling drift) {
    String scope = keys.missing(drift.within().names()).orElse(null);
    if (scope != null) {
      throw Refusal.of(
          "Cannot scale within a %1$s: there is no %1$s column. Name it with %2$s.",
          scope, new Wording.Each("--" + scope + "-column", scope + "Col"));
    }
  }

  private static double[] norm(double[] sorted, DriftScaling drift) {
    DriftScaling.Norm norm =
        sorted.length == 0 ? new DriftScaling.Norm(0, Double.NaN) : drift.norm(sorted);
    return new double[] {norm.center(), norm.spread()};
  }
}
