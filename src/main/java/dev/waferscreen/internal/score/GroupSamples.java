package dev.waferscreen.internal.score;

import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.SortedSamples;
import dev.waferscreen.internal.engine.pass.SortedSamples.Picked;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.split.HashSampler;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;

/** Summarizes each test within each group of dies, such as a wafer or a lot. It ignores labels. */
public final class GroupSamples {
  private GroupSamples() {}

  /** Summarizes one test, given its index and its sorted values. */
  public interface Summary<R> extends BiFunction<Integer, double[], R>, Serializable {}

  /**
   * For each group, a summary of each test, from one pass.
   *
   * @param sizes the number of dies in each group
   * @param sample a larger group is sampled down to about this many dies
   * @param sampler called only if some group is sampled, since it costs a job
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

  private static List<Picked> pick(Block block, Map<String, Long> sizes, long sample) {
    Map<String, IntStream.Builder> picked = new HashMap<>();
    for (int die = 0; die < block.size(); die++) {
      Long size = sizes.get(block.key(die));
      if (size != null && block.number(die) <= SortedSamples.threshold(sample, size)) {
        picked.computeIfAbsent(block.key(die), key -> IntStream.builder()).add(die);
      }
    }
    return picked.entrySet().stream()
        .map(dies -> new Picked(dies.getKey(), Label.UNKNOWN, dies.getValue().build().toArray()))
        .toList();
  }
}
