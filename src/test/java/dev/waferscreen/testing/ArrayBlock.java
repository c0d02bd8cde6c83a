package dev.waferscreen.testing;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static dev.waferscreen.internal.die.Label.GOOD;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.LocatedBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A block that a test fills die by die. The dies stand in one row, with their number in it as x.
 */
public final class ArrayBlock implements LocatedBlock {
  private final List<double[]> rows = new ArrayList<>();
  private final List<Die> dies = new ArrayList<>();
  private double[] column = new double[0];

  private String wafer = "";
  private int fold;

  private record Die(Subset subset, int label, long number, String wafer) {}

  /** The key of the wafer, and of the batch, for the dies that are added from now on. */
  public ArrayBlock onWafer(String key) {
    wafer = key;
    return this;
  }

  /** The fold of the dies that are added from now on, unless they get a number of their own. */
  public ArrayBlock inFold(int next) {
    fold = next;
    return this;
  }

  /** So many dies of one class. */
  public record Count(int label, int dies) {}

  public static Count defective(int dies) {
    return new Count(DEFECTIVE, dies);
  }

  public static Count good(int dies) {
    return new Count(GOOD, dies);
  }

  /** Adds one die, with a value for each test. */
  public ArrayBlock die(Subset subset, int label, double... values) {
    return add(1, new Die(subset, label, fold, wafer), values);
  }

  /** Adds dies of both classes, which all have the same values. */
  public ArrayBlock alike(Subset subset, Count first, Count second, double... values) {
    return add(first.dies, new Die(subset, first.label, fold, wafer), values)
        .add(second.dies, new Die(subset, second.label, fold, wafer), values);
  }

  /** Adds so many defective and good dies, which all have the same number and values. */
  public ArrayBlock alike(Subset subset, long number, int defective, int good, double... values) {
    return add(defective, new Die(subset, DEFECTIVE, number, wafer), values)
        .add(good, new Die(subset, GOOD, number, wafer), values);
  }

  private ArrayBlock add(int count, Die die, double[] values) {
    dies.addAll(Collections.nCopies(count, die));
    rows.addAll(Collections.nCopies(count, values.clone()));
    return this;
  }

  @Override
  public int size() {
    return dies.size();
  }

  /** As the contract allows, the array is reused and has a stray value past the last die. */
  @Override
  public double[] values(int test) {
    if (column.length != size() + 1) {
      column = new double[size() + 1];
    }
    Arrays.setAll(column, die -> die < size() ? rows.get(die)[test] : 1e9);
    return column;
  }

  @Override
  public int label(int die) {
    return dies.get(die).label();
  }

  @Override
  public Subset subset(int die) {
    return dies.get(die).subset();
  }

  @Override
  public long number(int die) {
    return dies.get(die).number();
  }

  @Override
  public String key(int die) {
    return wafer(die);
  }

  @Override
  public String wafer(int die) {
    return dies.get(die).wafer();
  }

  @Override
  public double[] attribute(Attribute attribute) {
    return attribute == Attribute.X
        ? IntStream.range(0, size()).asDoubleStream().toArray()
        : new double[size()];
  }
}
