package dev.waferscreen.internal.kernel;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.numeric.PackedValues;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A copy of some dies that can be kept or shuffled. Its cells have a column for each test, and then
 * one for each attribute. It gives a new array for each test.
 */
public record StoredBlock(
    int tests,
    PackedValues cells,
    byte[] labels,
    byte[] subsets,
    long[] numbers,
    List<String> keys,
    List<String> wafers)
    implements LocatedBlock, Serializable {
  /** Copies each of some groups of dies into a block of its own. */
  public static List<StoredBlock> cut(LocatedBlock block, int tests, List<int[]> groups) {
    int columns = tests + Attribute.ALL.size();
    List<PackedValues.Builder> cells =
        groups.stream().map(dies -> new PackedValues.Builder(dies.length * columns)).toList();
    for (int column = 0; column < columns && !groups.isEmpty(); column++) {
      double[] all =
          column < tests
              ? block.values(column)
              : block.attribute(Attribute.ALL.get(column - tests));
      for (int group = 0; group < groups.size(); group++) {
        cells.get(group).add(all, groups.get(group));
      }
    }
    List<StoredBlock> stored = new ArrayList<>();
    for (int[] dies : groups) {
      byte[] labels = new byte[dies.length];
      byte[] subsets = new byte[dies.length];
      for (int i = 0; i < dies.length; i++) {
        labels[i] = (byte) block.label(dies[i]);
        subsets[i] = (byte) block.subset(dies[i]).code();
      }
      stored.add(
          new StoredBlock(
              tests,
              cells.get(stored.size()).build(),
              labels,
              subsets,
              IntStream.of(dies).mapToLong(block::number).toArray(),
              texts(dies, block::key),
              texts(dies, block::wafer)));
    }
    return stored;
  }

  /** The dies mostly share one key, which is then serialized only once. */
  private static List<String> texts(int[] dies, IntFunction<String> text) {
    List<String> texts = IntStream.of(dies).mapToObj(text).toList();
    return dies.length > 0 && Collections.frequency(texts, texts.get(0)) == dies.length
        ? Collections.nCopies(dies.length, texts.get(0))
        : texts;
  }

  /** The dies of a block by wafer, for the wafers that are wanted. */
  public static List<StoredBlock> byWafer(LocatedBlock block, int tests, Predicate<String> wanted) {
    Map<String, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int die = 0; die < block.size(); die++) {
      if (wanted.test(block.wafer(die))) {
        groups.computeIfAbsent(block.wafer(die), unused -> IntStream.builder()).add(die);
      }
    }
    return cut(block, tests, groups.values().stream().map(dies -> dies.build().toArray()).toList());
  }

  @Override
  public int size() {
    return labels.length;
  }

  @Override
  public double[] values(int test) {
    double[] values = new double[size()];
    cells.copy(test * size(), values, 0, size());
    return values;
  }

  @Override
  public double[] attribute(Attribute attribute) {
    return values(tests + Attribute.ALL.indexOf(attribute));
  }

  @Override
  public int label(int die) {
    return labels[die];
  }

  @Override
  public Subset subset(int die) {
    return Subset.of(subsets[die]);
  }

  @Override
  public long number(int die) {
    return numbers[die];
  }

  @Override
  public String key(int die) {
    return keys.get(die);
  }

  @Override
  public String wafer(int die) {
    return wafers.get(die);
  }
}
