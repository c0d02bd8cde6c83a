package dev.waferscreen.internal.learn.weighted;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Subsample;
import dev.waferscreen.internal.learn.boost.WholeBins;
import dev.waferscreen.testing.ArrayBlock;
import dev.waferscreen.testing.BinnedDies;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LogisticLossTest {
  /** There are more terms than one word has bits, and each die comes in a partition of its own. */
  @Property(seed = "1", tries = 10)
  void lossGradientAndHessianAreTheNaiveSumsOverDies(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 70;
    List<BinCondition> conditions =
        Stream.generate(
                () ->
                    new BinCondition(
                        random.nextInt(3),
                        random.nextInt(1, 5),
                        random.nextInt(5, 10),
                        random.nextBoolean()))
            .limit(size)
            .toList();
    double[] weights = random.doubles(size + 1, 0, 0.2).toArray();
    weights[size] = -3;
    List<LogisticFit> fits = List.of(WholeBins.fit(BinnedBlock.TUNE, 0, conditions, weights));
    List<BinnedBlock> partitions = new ArrayList<>();
    double loss = 0;
    double[] residuals = new double[size + 1];
    double[][] curvatures = new double[size + 1][size + 1];
    for (int die = 0; die < 20; die++) {
      double[] values = random.ints(3, 0, 9).mapToDouble(v -> v == 0 ? NaN : v).toArray();
      int label = random.nextInt(2);
      partitions.add(WholeBins.binned(new ArrayBlock().die(Subset.TRAIN, label, values), 3));
      int[] active =
          IntStream.rangeClosed(0, size)
              .filter(i -> i == size || holds(conditions.get(i), values))
              .toArray();
      double p = 1 / (1 + Math.exp(-IntStream.of(active).mapToDouble(i -> weights[i]).sum()));
      loss -= Math.log(label == DEFECTIVE ? p : 1 - p);
      for (int i : active) {
        residuals[i] += label - p;
        for (int j : active) {
          curvatures[i][j] += p * (1 - p);
        }
      }
    }

    LogisticLoss.Sums sums =
        LogisticLoss.of(
                BinnedDies.onExecutors(partitions), fits, new Targets(fits, false, Subsample.ALL))
            .get(0);
    assertThat(sums.loss * LogisticLoss.UNIT).isCloseTo(loss, within(1e-6));
    assertThat(real(sums.residuals)).containsExactly(residuals, within(1e-6));
    for (int i = 0; i <= size; i++) {
      assertThat(real(sums.curvatures[i]))
          .containsExactly(Arrays.copyOf(curvatures[i], i + 1), within(1e-6));
    }
  }

  private static boolean holds(BinCondition condition, double[] values) {
    double value = values[condition.column()];
    return condition.inside()
        ? value >= condition.from() && value < condition.to()
        : value < condition.from() || value >= condition.to();
  }

  private static double[] real(long[] units) {
    return LongStream.of(units).mapToDouble(sum -> sum * LogisticLoss.UNIT).toArray();
  }
}
