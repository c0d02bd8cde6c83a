package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.stats.SquaredTerm;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CombinedTestTest {
  private static final List<StandardizedTest> AXES =
      List.of(new StandardizedTest("a", 10, 2), new StandardizedTest("b", 0, 1));

  @Property(seed = "1", tries = 20)
  void aBlockGetsTheSameBitsAsEachOfItsDies(@ForAll long seed) {
    Random random = new Random(seed);
    Function<int[], SquaredTerm> term =
        axes ->
            new SquaredTerm(
                axes,
                random.nextGaussian(),
                Stream.generate(
                        () ->
                            new SquaredTerm.Square(
                                random.nextGaussian(),
                                random.nextGaussian(),
                                random.doubles(axes.length).toArray()))
                    .limit(2)
                    .toList());
    List<double[]> dies =
        Stream.generate(
                () ->
                    random
                        .doubles(2, -30, 30)
                        .map(value -> value < -20 ? Double.NaN : value)
                        .toArray())
            .limit(100)
            .toList();
    ArrayBlock block = new ArrayBlock();
    dies.forEach(die -> block.die(Subset.TRAIN, 0, die));

    for (CombinedTest test :
        List.of(
            new SumOfSquares(
                "", AXES, Stream.of(new int[] {1}, new int[] {1, 0}).map(term).toList()),
            new FarthestTest(
                "",
                List.of(
                    new FarthestTest.Reach("a", 10, 1, 4),
                    new FarthestTest.Reach("b", 0, 2, 0.1))))) {
      assertThat(test.values(block, Map.of("a", 0, "b", 1)))
          .containsExactly(dies.stream().mapToDouble(test::value).toArray());
    }
  }
}
