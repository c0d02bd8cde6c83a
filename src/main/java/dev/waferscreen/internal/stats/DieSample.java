package dev.waferscreen.internal.stats;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.numeric.PackedValues;
import dev.waferscreen.internal.numeric.Sorting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A pass that collects some dies with all their values, for learning on the driver. */
public final class DieSample implements Aggregate<Block, DieSample> {

  /** Gives the indexes of the wanted dies of a block. */
  public interface Pick extends Function<Block, int[]>, Serializable {}

  /** A die with its {@link Block#number}. */
  public record Die(int label, long number, double[] values) {}

  /** A die on its way to the driver, in half the room where its values are floats. */
  private record Packed(int label, long number, PackedValues values) implements Serializable {}

  private final int tests;
  private final transient Pick pick;
  private final ArrayList<Packed> dies = new ArrayList<>();

  public DieSample(int tests, Pick pick) {
    this.tests = tests;
    this.pick = pick;
  }

  @Override
  public void add(Block block) {
    int[] picked = pick.apply(block);
    double[][] rows = block.rows(picked, tests);
    int[] all = IntStream.range(0, tests).toArray();
    for (int i = 0; i < picked.length; i++) {
      PackedValues values = PackedValues.of(rows[i], all);
      dies.add(new Packed(block.label(picked[i]), block.number(picked[i]), values));
    }
  }

  @Override
  public DieSample merge(DieSample other) {
    dies.addAll(other.dies);
    return this;
  }

  /** One test's values in one class, in rising order. */
  public static double[] sorted(List<Die> dies, int test, int label) {
    double[] values = new double[dies.size()];
    int count = 0;
    for (Die die : dies) {
      if (die.label == label) {
        values[count++] = die.values[test];
      }
    }
    return Sorting.finite(Arrays.copyOf(values, count));
  }

  /** Some dies as a block in which all are training dies. It gives a new array for each test. */
  public static Block training(List<Die> dies) {
    return new Block() {
      @Override
      public int size() {
        return dies.size();
      }

      @Override
      public double[] values(int test) {
        return dies.stream().mapToDouble(die -> die.values[test]).toArray();
      }

      @Override
      public int label(int die) {
        return dies.get(die).label;
      }

      @Override
      public Subset subset(int die) {
        return Subset.TRAIN;
      }

      @Override
      public long number(int die) {
        return dies.get(die).number;
      }

      @Override
      public String key(int die) {
        return "";
      }
    };
  }

  /** Sorted by number and then content, so that the order does not depend on the partitions. */
  public List<Die> dies() {
    return dies.stream()
        .map(die -> new Die(die.label, die.number, die.values.values()))
        .sorted(
            Comparator.comparingLong(Die::number)
                .thenComparingInt(Die::label)
                .thenComparing(Die::values, Arrays::compare))
        .toList();
  }
}
