package dev.waferscreen.internal.kernel;

import dev.waferscreen.internal.die.Subset;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * All dies of one wafer, or of a group of wafers. Their order depends on the partitions that they
 * came from, so no result may depend on it.
 */
public final class WholeWafer implements LocatedBlock {
  private final List<StoredBlock> pieces;

  /** For each die, its piece and its index there. */
  private final StoredBlock[] owners;

  private final int[] indexes;

  public WholeWafer(List<StoredBlock> pieces) {
    this.pieces = pieces;
    owners =
        pieces.stream()
            .flatMap(piece -> Collections.nCopies(piece.size(), piece).stream())
            .toArray(StoredBlock[]::new);
    indexes = pieces.stream().flatMapToInt(piece -> IntStream.range(0, piece.size())).toArray();
  }

  /** Its lot and wafer as a key. */
  public String name() {
    return wafer(0);
  }

  public int tests() {
    return pieces.get(0).tests();
  }

  /** Whether any die has a value for a test. */
  public boolean hasValue(int test) {
    return pieces.stream()
        .anyMatch(piece -> DoubleStream.of(piece.values(test)).anyMatch(Double::isFinite));
  }

  /** The dies whose coordinates are both finite. */
  public int[] placed() {
    double[] x = attribute(Attribute.X);
    double[] y = attribute(Attribute.Y);
    return dies(die -> Double.isFinite(x[die] + y[die]));
  }

  /** The dies that the tester passed, or all where the table has no verdicts. */
  public int[] passing() {
    double[] failed = attribute(Attribute.FAILED);
    return dies(die -> failed[die] == 0);
  }

  @Override
  public int size() {
    return owners.length;
  }

  /** A new array each time. */
  @Override
  public double[] values(int test) {
    double[] values = new double[size()];
    int at = 0;
    for (StoredBlock piece : pieces) {
      piece.cells().copy(test * piece.size(), values, at, piece.size());
      at += piece.size();
    }
    return values;
  }

  @Override
  public double[] attribute(Attribute attribute) {
    return values(tests() + Attribute.ALL.indexOf(attribute));
  }

  @Override
  public int label(int die) {
    return owners[die].label(indexes[die]);
  }

  @Override
  public Subset subset(int die) {
    return owners[die].subset(indexes[die]);
  }

  @Override
  public long number(int die) {
    return owners[die].number(indexes[die]);
  }

  @Override
  public String key(int die) {
    return owners[die].key(indexes[die]);
  }

  @Override
  public String wafer(int die) {
    return owners[die].wafer(indexes[die]);
  }
}
