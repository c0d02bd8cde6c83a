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
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import scala.Tuple2;

/** Brings the values of each test together, for what needs them in order: quantiles and bins. */
public final class SortedSamples {
  /** Tests that travel and are sorted together. */
  private static final int CHUNK = 16;

  /** Dies of one key and class; {@link Label#UNKNOWN} where the class is of no interest. */
  public record Picked(String key, int label, int[] dies) {}

  /** The dies of a block whose values are wanted. */
  public interface Pick extends Function<Block, List<Picked>>, Serializable {
    /** Of all keys and classes. */
    default int[] dies(Block block) {
      return apply(block).stream().flatMapToInt(some -> IntStream.of(some.dies())).toArray();
    }
  }

  /**
   * Sums up one test from its place and a function that gives its values of a class, in rising
   * order.
   */
  public interface Summary<R> extends BiFunction<Integer, IntFunction<double[]>, R>, Serializable {}

  private record Piece(int label, List<PackedValues> values) implements Serializable {}

  private SortedSamples() {}

  /** The number below which a die's draw puts it in a sample of about {@code size}. */
  public static long threshold(long size, long dies) {
    return dies <= size ? Long.MAX_VALUE : (long) (((double) size / dies - 0.5) * 0x1p64);
  }

  /** Which dies a sample is drawn from. */
  public interface Roles extends Predicate<Subset>, Serializable {}

  /**
   * Picks about {@code size} dies of each class, from blocks whose numbers are their draws.
   *
   * @param dies how many have one of the roles, by label from {@link Label#UNKNOWN} up
   */
  public static Pick ofEachClass(long size, long[] dies, Roles roles) {
    return block -> {
      List<Picked> picked = new ArrayList<>();
      for (int label : new int[] {Label.UNKNOWN, Label.GOOD, Label.DEFECTIVE}) {
        long threshold = threshold(size, dies[label - Label.UNKNOWN]);
        IntPredicate wanted = die -> block.label(die) == label && roles.test(block.subset(die));
        picked.add(
            new Picked("", label, block.dies(wanted.and(die -> block.number(die) <= threshold))));
      }
      return picked;
    };
  }

  /** For each key, a summary of each test, made on the executors. */
  public static <R> Map<String, List<R>> summarize(
      PassInput<Block> blocks, int tests, Pick pick, Summary<R> summary) {
    List<Tuple2<Tuple2<String, Integer>, List<R>>> chunks =
        blocks
            .grouped(
                some -> LazyIterators.lazily(some, rest -> pieces(rest.next(), tests, pick)), false)
            .map(chunk -> new Tuple2<>(chunk._1(), summarize(chunk._1()._2(), chunk._2(), summary)))
            .list();
    Map<String, List<R>> byKey = new HashMap<>();
    for (var chunk :
        chunks.stream().sorted(Comparator.comparingInt(one -> one._1()._2())).toList()) {
      byKey.computeIfAbsent(chunk._1()._1(), key -> new ArrayList<>()).addAll(chunk._2());
    }
    return byKey;
  }

  private static List<Tuple2<Tuple2<String, Integer>, JavaSerialized<Piece>>> pieces(
      Block block, int tests, Pick pick) {
    List<Tuple2<Tuple2<String, Integer>, JavaSerialized<Piece>>> pieces = new ArrayList<>();
    List<Picked> picked =
        pick.apply(block).stream().filter(some -> some.dies().length > 0).toList();
    int[] needed = picked.stream().flatMapToInt(some -> IntStream.of(some.dies())).toArray();
    for (int first = 0; first < tests && !picked.isEmpty(); first += CHUNK) {
      List<Piece> chunk =
          picked.stream().map(some -> new Piece(some.label(), new ArrayList<>())).toList();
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
      int first, Iterable<JavaSerialized<Piece>> parcels, Summary<R> summary) {
    List<Piece> pieces =
        StreamSupport.stream(parcels.spliterator(), false).map(JavaSerialized::get).toList();
    return IntStream.range(0, pieces.get(0).values().size())
        .mapToObj(test -> summary.apply(first + test, label -> sorted(pieces, test, label)))
        .toList();
  }

  private static double[] sorted(List<Piece> pieces, int test, int label) {
    Stream<Piece> ofClass = pieces.stream().filter(piece -> piece.label() == label);
    return PackedValues.sorted(ofClass.map(piece -> piece.values().get(test)).toList());
  }
}
