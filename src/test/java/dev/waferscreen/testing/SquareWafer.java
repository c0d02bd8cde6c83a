package dev.waferscreen.testing;

import dev.waferscreen.internal.domain.KeyText;
import dev.waferscreen.internal.domain.Label;
import dev.waferscreen.internal.domain.TestDefinition;
import dev.waferscreen.internal.kernel.StoredBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.PackedValues;
import dev.waferscreen.internal.outlier.rule.FailMap;
import dev.waferscreen.internal.outlier.rule.MeasurementRules;
import dev.waferscreen.internal.outlier.rule.Multivariate;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.ScreenedWafer;
import dev.waferscreen.internal.stats.Spread;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A simulated wafer of noise, whose values a test may change before it is screened. */
public final class SquareWafer {
  public final int side;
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

  public WholeWafer whole() {
    int dies = failed.length;
    double[] x = IntStream.range(0, dies).mapToDouble(die -> die % side).toArray();
    double[] y = IntStream.range(0, dies).mapToDouble(die -> Math.floorDiv(die, side)).toArray();
    double[] cells =
        Stream.concat(Stream.of(values), Stream.of(x, y, sites, failed))
            .flatMapToDouble(DoubleStream::of)
            .toArray();
    PackedValues packed = PackedValues.of(cells, IntStream.range(0, cells.length).toArray());
    return new WholeWafer(
        List.of(
            new StoredBlock(
                values.length,
                packed,
                labels,
                new byte[dies],
                new long[dies],
                Collections.nCopies(dies, ""),
                Collections.nCopies(dies, KeyText.SEPARATOR))));
  }

  public FailMap fails() {
    return FailMap.of(
        List.of(
            IntStream.range(0, failed.length)
                .boxed()
                .flatMapToDouble(
                    die -> DoubleStream.of(die % side, Math.floorDiv(die, side), failed[die]))
                .toArray()));
  }

  /**
   * By the rules that read measurements, of which the multivariate ones are fitted to this wafer.
   */
  public ScreenedWafer screen(OutlierSettings settings, List<Spread> reference) {
    List<TestDefinition> tests =
        IntStream.range(0, values.length)
            .mapToObj(test -> TestDefinition.of("t" + test, ""))
            .toList();
    WholeWafer wafer = whole();
    Multivariate many =
        Multivariate.of(Multivariate.sample(wafer, failed.length), values.length, settings);
    return new MeasurementRules(settings, tests, reference, many).screen(wafer);
  }
}
