package dev.waferscreen.internal.engine.pass;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.numeric.PackedValues;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import scala.Tuple2;

/**
 * Gives a function the sorted values of each test, for quantiles and bin edges. A table is stored
 * by die, so this samples some dies, shuffles their values by test, and sorts and summarizes each
 * test on an executor.
 */
public final class SortedSamples {
  /** This many tests are shuffled and sorted together. */
  private static final int CHUNK = 16;

  /**
   * The sampled dies of a block that share a key and a label. The label is {@link Label#UNKNOWN}
   * where the classes are not told apart.
   */
  public record Picked(String key, int label, int[] dies) {}

  /** Chooses the dies of a block that are in the sample. */
  public interface Pick extends Function<Block, List<Picked>>, Serializable {
    /** The chosen dies of all keys and labels. */
    default int[] dies(Block block) {
      return apply(block).stream().flatMapToInt(group -> IntStream.of(group.dies())).toArray();
    }
  }

  /** Summarizes one test, given its index and the sorted values of each label. */
  public interface Summary<R> extends BiFunction<Integer, IntFunction<double[]>, R>, Serializable {}

  /** The values that some dies of one label have in each test of a chunk. */
  private record Piece(int label, List<PackedValues> values) implements Serializable {}

  private SortedSamples() {}

  /**
   * The highest draw that is in a sample of about {@code size} of so many dies. Draws are hashes,
   * so they are uniform over all longs.
   */
  public static long threshold(long size, long dies) {
    return dies <= size ? Long.MAX_VALUE : (long) (((double) size / dies - 0.5) * 0x1p64);
  }

  /**
   * Picks about {@code size} dies of each class. The blocks must have the draws as their numbers.
   *
   * @param dies how many dies those subsets have, by label from {@link Label#UNKNOWN} up
   */
  public static Pick ofEachClass(long size, long[] dies, Set<Subset> subsets) {
    return block -> {
      List<Picked> picked = new ArrayList<>();
      for (int label : new int[] {Label.UNKNOWN, Label.GOOD, Label.DEFECTIVE}) {
        long threshold = threshold(size, dies[label - Label.UNKNOWN]);
        IntPredicate wanted =
            die -> block.label(die) == label && subsets.contains(block.subset(die));
        picked.add(
            new Picked("", label, block.dies(wanted.and(die -> block.number(die) <= threshold))));
      }
      return picked;
    };
  }

  /** For each key, a summary of each test, made on the executors. */
  public static <R> Map<String, List<R>> summarize(
      PassInput<Block> blocks, int tests, Pick pick, Summary<R> summary) {
    // The shuffle goes by the dies' key and the index of a chunk's first test.
    List<Tuple2<Tuple2<String, Integer>, List<R>>> chunks =
        blocks
            .groupByKey(
                partition ->
                    LazyIterators.lazily(partition, rest -> pieces(rest.next(), tests, pick)),
                false)
            .map(chunk -> new Tuple2<>(chunk._1(), summarize(chunk._1()._2(), chunk._2(), summary)))
            .list();
    Map<String, List<R>> byKey = new HashMap<>();
    for (var chunk :
        chunks.stream().sorted(Comparator.comparingInt(each -> each._1()._2())).toList()) {
      byKey.computeIfAbsent(chunk._1()._1(), key -> new ArrayList<>()).addAll(chunk._2());
    }
    return byKey;
  }

  private static List<Tuple2<Tuple2<String, Integer>, JavaSerialized<Piece>>> pieces(
      Block block, int tests, Pick pick) {
    List<Tuple2<Tuple2<String, Integer>, JavaSerialized<Piece>>> pieces = new ArrayList<>();
    List<Picked> picked =
        pick.apply(block).stream().filter(group -> group.dies().length > 0).toList();
    int[] needed = picked.stream().flatMapToInt(group -> IntStream.of(group.dies())).toArray();
    for (int first = 0; first < tests && !picked.isEmpty(); first += CHUNK) {
      List<Piece> chunk =
          picked.stream().map(group -> new Piece(group.label(), new ArrayList<>())).toList();
      for (int test = first; test < Math.min(tests, first + CHUNK); test++) {
        double[] values = block.values(test, needed);
        for (int i = 0; i < chunk.size(); i++) {
          chunk.get(i).values().add(PackedValues.of(values, picked.get(i).dies()));
        }
      }
      for (int i = 0; i < chunk.size(); i++) {
        pieces.add(
            new Tuple2<>(
                new Tuple2<>(picked.get(i).key(), first), new JavaSerialized<>(chunk.get(i))));
      }
    }
    return pieces;
  }

  private static <R> List<R> summarize(
      int first, Iterable<JavaSerialized<Piece>> shuffled, Summary<R> summary) {
    List<Piece> pieces =
        StreamSupport.stream(shuffled.spliterator(), false).map(JavaSerialized::get).toList();
    return IntStream.range(0, pieces.get(0).values().size())
        .mapToObj(test -> summary.apply(first + test, label -> sorted(pieces, test, label)))
        .toList();
  }

  private static double[] sorted(List<Piece> pieces, int test, int label) {
    Stream<Piece> ofClass = pieces.stream().filter(piece -> piece.label() == label);
    return PackedValues.sorted(ofClass.map(piece -> piece.values().get(test)).toList());
  }
}
