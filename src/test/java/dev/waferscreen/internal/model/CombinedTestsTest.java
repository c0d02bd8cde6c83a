package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.stats.SquaredTerm;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CombinedTestsTest {
  private static final List<Axis> AXES = List.of(new Axis("a", 10, 2), new Axis("b", 0, 1));

  @Test
  void aTermDropsOutWithAnyOfItsTests() {
    SumOfSquares test =
        new SumOfSquares(
            "",
            AXES,
            List.of(
                new SquaredTerm(
                    new int[] {0}, 1, List.of(new SquaredTerm.Square(1, 0, new double[] {1}))),
                new SquaredTerm(
                    new int[] {0, 1},
                    0,
                    List.of(new SquaredTerm.Square(-2, 1, new double[] {-1, 1})))));

    assertThat(test.value(new double[] {14, 4})).isEqualTo(1 + 4 - 2 * 9);
    assertThat(test.value(new double[] {14, Double.NaN})).isEqualTo(5);
    assertThat(test.value(new double[] {1e300, Double.NaN})).isEqualTo(101);
    assertThat(test.value(new double[] {Double.POSITIVE_INFINITY, 4})).isNaN();
  }

  @Test
  void nearnessShrinksWithTheTestsThatAreMissing() {
    NearestDies test =
        new NearestDies(
            "", AXES, new double[][] {{0, -9}, {0, 0}}, new double[][] {{4, 9}, {4, 9}}, 1, 0.25);

    assertThat(test.value(new double[] {16, 4})).isCloseTo(5.0 / 6 - 0.25, within(1e-6));
    assertThat(test.value(new double[] {16, Double.NaN}))
        .isCloseTo((0.75 - 0.25) / 2, within(1e-6));
    assertThat(test.leading(new double[] {16, 4})).containsExactly("b", "a");
  }

  @Test
  void aKernelSumPutsALackingDirectionAtItsMeanDistance() {
    List<KernelSum.Direction> directions =
        List.of(
            new KernelSum.Direction(new int[] {0}, 0.6, new double[] {1}, 200),
            new KernelSum.Direction(new int[] {1}, 0, new double[] {1}, 16));
    KernelSum test =
        new KernelSum(
            "", AXES, directions, new double[][] {{3, 0}, {0, 0}}, new double[] {10, -12}, 1);

    // Four spreads out are bent to 2.4, so the die lies at (3, 0).
    assertThat(test.value(new double[] {18, 0})).isCloseTo(10 - 12 / 4.0 - 1, within(1e-9));
    assertThat(test.value(new double[] {18, Double.NaN}))
        .isCloseTo(10 / 5.0 - 12 / 6.0 - 1, within(1e-9));
    assertThat(test.value(new double[] {Double.NaN, 0})).isNaN();
    assertThat(test.leading(new double[] {18, 0})).containsExactly("a");
  }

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

  @Test
  void theFarthestTestIsNamed() {
    FarthestTest test =
        new FarthestTest(
            "",
            List.of(new FarthestTest.Reach("a", 10, 1, 4), new FarthestTest.Reach("b", 0, 2, 2)));

    assertThat(test.value(new double[] {7, 4})).isEqualTo(3);
    assertThat(test.leading(new double[] {13, 4})).containsExactly("b");
    assertThat(test.value(new double[] {Double.NaN, Double.NaN})).isNaN();
  }

  @Test
  void aScorecardSumsTheCicsOfATestOverRangesThatDoNotOverlap() {
    List<Cic> cics =
        List.of(
            new Cic("a", 1e-6, 5e-6, false, 100, 0, 0),
            new Cic("a", 3e-6, Double.POSITIVE_INFINITY, true, 20, 0, 0));

    assertThat(new Scorecard.Line(TestDefinition.of("a", "A"), Scorecard.ranges(cics)).describe())
        .isEqualTo("< 1 \u00b5A: +100; 3 \u00b5A to 5 \u00b5A: +20; >= 5 \u00b5A: +120");
  }
}
