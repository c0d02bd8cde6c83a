package dev.waferscreen.ml.fit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.Block;
import dev.waferscreen.core.Drift;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.Blocks;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Samples;
import dev.waferscreen.ml.pass.ScaledTests;
import dev.waferscreen.ml.pass.Tests;
import dev.waferscreen.ml.split.Draw;
import dev.waferscreen.spark.Parcel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** Finds the center and spread of each test within each wafer or lot, with no use of labels. */
public final class Norms {
  /** The norms of a larger wafer or lot come from a sample of about this many dies. */
  private static final long SAMPLE = 100_000;

  private Norms() {}

  /** The tests as a model with this {@code drift} reads them; only {@code tests} if it scales. */
  public static Tests scaled(Dies dies, List<String> tests, Drift drift) {
    if (drift.isNone()) {
      return dies.tests();
    }
    check(dies.table().schema(), dies.key(), drift);
    if (dies.table().isStreaming()) {
      throw new InputException(
          "Cannot scale within a "
              + Names.word(drift.within())
              + " in a stream: that needs all its dies at once. Score whole wafers in"
              + " foreachBatch.");
    }
    Column group = dies.text(batching(drift).columns());
    Map<String, Long> sizes = sizes(dies, group, lit(true), Limits.NORMS / tests.size());
    Limits.require(
        (long) sizes.size() * tests.size(),
        Limits.NORMS,
        "or more norms (wafers or lots times tests)",
        "Use --scale-within lot, or fewer lots at once.");
    return of(dies, tests, group, sizes, drift::norm);
  }

  /** Refuses a table that has no column to scale within. */
  public static void check(StructType schema, DieKey key, Drift drift) {
    Batches.missingColumn(schema, key, batching(drift))
        .ifPresent(
            name -> {
              throw new InputException(
                  "Cannot scale within a "
                      + name
                      + ": there is no "
                      + name
                      + " column. Name it with --"
                      + name
                      + "-column.");
            });
  }

  private static Batching batching(Drift drift) {
    return Batching.parse(Names.word(drift.within()));
  }

  /**
   * The dies of each group that has a {@code wanted} one; of one more than {@code most} at most.
   */
  static Map<String, Long> sizes(Dies dies, Column group, Column wanted, long most) {
    return dies
        .table()
        .groupBy(group.as("group"))
        .agg(functions.count(lit(1)), functions.max(wanted).as("wanted"))
        .where(col("wanted"))
        .takeAsList((int) most + 1)
        .stream()
        .collect(Collectors.toMap(row -> row.getString(0), row -> row.getLong(1)));
  }

  /** Scales the groups that have {@code sizes}, and leaves the dies of others without values. */
  static ScaledTests of(
      Dies dies, List<String> tests, Column group, Map<String, Long> sizes, Drift.Rule rule) {
    Broadcast<Parcel<Map<String, Long>>> shared = Parcel.broadcast(dies.table(), sizes);
    boolean sampled = sizes.values().stream().anyMatch(size -> size > SAMPLE);
    Column draw = sampled ? Draw.of(0, dies).number(dies) : lit(0L);
    Map<String, double[]> norms = new HashMap<>();
    Samples.summarize(
            Blocks.of(dies.unsplit(), tests, draw, group),
            tests.size(),
            block -> pick(block, shared.value().get()),
            (test, values) -> norm(values.apply(Label.UNKNOWN), rule))
        .forEach(
            (key, each) ->
                norms.put(key, each.stream().flatMapToDouble(DoubleStream::of).toArray()));
    return new ScaledTests(dies.tests(), tests, group, Parcel.broadcast(dies.table(), norms));
  }

  private static List<Samples.Picked> pick(Block block, Map<String, Long> sizes) {
    Map<String, IntStream.Builder> picked = new HashMap<>();
    for (int die = 0; die < block.size(); die++) {
      Long size = sizes.get(block.key(die));
      if (size != null && block.number(die) <= Samples.threshold(SAMPLE, size)) {
        picked.computeIfAbsent(block.key(die), key -> IntStream.builder()).add(die);
      }
    }
    return picked.entrySet().stream()
        .map(
            dies ->
                new Samples.Picked(dies.getKey(), Label.UNKNOWN, dies.getValue().build().toArray()))
        .toList();
  }

  private static double[] norm(double[] sorted, Drift.Rule rule) {
    Drift.Norm norm = sorted.length == 0 ? new Drift.Norm(0, Double.NaN) : rule.apply(sorted);
    return new double[] {norm.center(), norm.spread()};
  }
}
