package dev.waferscreen.testing;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.StoredBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.PackedValues;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A simulated wafer on which all dies pass and every test is standard normal noise, until a test
 * changes that. The die at x, y has the index {@code y * side + x}, and values go by test and die.
 */
public final class SquareWafer {
  private final int side;
  public final double[][] values;
  public final double[] failed;
  public final double[] sites;
  public final byte[] labels;

  public SquareWafer(int side, int tests, Random random) {
    this.side = side;
    values =
        Stream.generate(
                () ->
                    DoubleStream.generate(random::nextGaussian).limit((long) side * side).toArray())
            .limit(tests)
            .toArray(double[][]::new);
    failed = new double[side * side];
    sites = new double[side * side];
    labels = new byte[side * side];
    Arrays.fill(labels, (byte) Label.UNKNOWN);
  }

  /** A die's new value from its index and its old value. */
  public interface Change {
    double of(int die, double value);
  }

  public SquareWafer change(int test, Change change) {
    Arrays.setAll(values[test], die -> change.of(die, values[test][die]));
    return this;
  }

  public WholeWafer whole() {
    return new WholeWafer(List.of(block(1)));
  }

  /** As the wafer with this number in the lot of a {@link Screening}. */
  StoredBlock block(int wafer) {
    int dies = failed.length;
    double[] x = IntStream.range(0, dies).mapToDouble(die -> die % side).toArray();
    double[] y = IntStream.range(0, dies).mapToDouble(die -> Math.floorDiv(die, side)).toArray();
    double[] cells =
        Stream.concat(Stream.of(values), Stream.of(x, y, sites, failed))
            .flatMapToDouble(DoubleStream::of)
            .toArray();
    PackedValues packed = PackedValues.of(cells, IntStream.range(0, cells.length).toArray());
    return new StoredBlock(
        values.length,
        packed,
        labels,
        new byte[dies],
        IntStream.range(0, dies).mapToLong(die -> Screening.id(wafer, die)).toArray(),
        DoubleStream.of(sites)
            .mapToObj(site -> Screening.key(wafer) + KeyText.SEPARATOR + (int) site)
            .toList(),
        Collections.nCopies(dies, Screening.key(1)));
  }
}
