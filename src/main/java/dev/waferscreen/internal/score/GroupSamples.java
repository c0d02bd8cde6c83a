package dev.waferscreen.internal.score;

import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.SortedSamples;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.split.HashSampler;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;

/** Sums up each test within each group of dies, with no use of labels. */
public final class GroupSamples {
  private GroupSamples() {}

  /** Sums up one test from its place and its values in rising order. */
  public interface Summary<R> extends BiFunction<Integer, double[], R>, Serializable {}

  /**
   * One pass.
   *
   * @param sizes the dies of each group
   * @param sample about how many of a larger group are looked at
   */
  public static <R> Map<String, List<R>> summarize(
      DieTable dies,
      List<String> tests,
      Column group,
      Map<String, Long> sizes,
      long sample,
      Supplier<HashSampler> sampler,
      Summary<R> summary) {
    PassInput.Shared<Map<String, Long>> shared = BroadcastValue.of(dies.table(), sizes);
    boolean sampled = sizes.values().stream().anyMatch(size -> size > sample);
    Column draw = sampled ? sampler.get().number(dies) : lit(0L);
    return SortedSamples.summarize(
        Blocks.of(dies.unsplit(), tests, draw, group),
        tests.size(),
        block -> pick(block, shared.get(), sample),
        (test, values) -> summary.apply(test, values.apply(Label.UNKNOWN)));
  }

  private static List<SortedSamples.Picked> pick(
      Block block, Map<String, Long> sizes, long sample) {
    Map<String, IntStream.Builder> picked = new HashMap<>();
    for (int die = 0; die < block.size(); die++) {
      Long size = sizes.get(block.key(die));
      if (size != null && block.number(die) <= SortedSamples.threshold(sample, size)) {
        picked.computeIfAbsent(block.key(die), key -> IntStream.builder()).add(die);
      }
    }
    List<SortedSamples.Picked> all = new ArrayList<>();
    picked.forEach(
        (key, dies) ->
            all.add(new SortedSamples.Picked(key, Label.UNKNOWN, dies.build().toArray())));
    return all;
  }
}
