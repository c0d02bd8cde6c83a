package dev.waferscreen.testing;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.numeric.Sorting;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;

/** Simulated training dies in five folds, binned as the learners take them. */
public record BinnedDies(PassData<BinnedBlock> dies, BinnedTests tests) {
  /** Changes the values of a die, which start as independent noise, and says if it is defective. */
  public interface Defect {
    boolean apply(int die, double[] values, Random random);
  }

  /** Passes as Spark makes them: each block gets a copy of the pass, and sends back its state. */
  public static PassData<BinnedBlock> onExecutors(List<BinnedBlock> blocks) {
    return new PassData<>() {
      @Override
      public <S extends Aggregate<BinnedBlock, S>> S aggregate(Aggregate.Empty<S> empty) {
        S all = empty.get();
        for (BinnedBlock block : blocks) {
          S partition = SerializationUtils.clone(empty).get();
          partition.add(block);
          all.merge(SerializationUtils.clone(partition));
        }
        return all;
      }
    };
  }

  /** The bins of each test, cut on all training dies. */
  public static List<BinEdges> edges(Block block, int tests) {
    return IntStream.range(0, tests)
        .mapToObj(
            test ->
                new BinEdges(
                    Sorting.finite(block.values(test), block.training(Label.GOOD)),
                    Sorting.finite(block.values(test), block.training(Label.DEFECTIVE))))
        .toList();
  }

  /** The tests are t0, t1 and so on. */
  public static BinnedDies of(int count, int tests, Defect defect) {
    Random random = new Random(1);
    ArrayBlock block = new ArrayBlock();
    int[] dealt = new int[2];
    for (int die = 0; die < count; die++) {
      double[] values = DoubleStream.generate(random::nextGaussian).limit(tests).toArray();
      int label = defect.apply(die, values, random) ? 1 : 0;
      block.alike(Subset.TRAIN, dealt[label]++ % Folds.COUNT, label, 1 - label, values);
    }
    List<BinEdges> edges = edges(block, tests);
    PassData<BinnedBlock> dies = onExecutors(List.of(BinnedBlock.of(block, edges)));
    return new BinnedDies(
        dies,
        BinnedTests.count(
            dies, IntStream.range(0, tests).mapToObj(test -> "t" + test).toList(), edges));
  }
}
