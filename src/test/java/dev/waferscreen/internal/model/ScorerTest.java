package dev.waferscreen.internal.model;

import static dev.waferscreen.internal.die.Label.UNKNOWN;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.testing.ArrayBlock;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected scores are worked by hand, or by a naive loop over the Cics and the patterns. */
class ScorerTest {
  private static final List<Cic> CICS =
      List.of(
          new Cic("b", 1, 2, true, 1, 0, 0),
          new Cic("a", 0, 5, false, 10, 0, 0),
          new Cic("b", 1.5, POSITIVE_INFINITY, true, 100, 0, 0));

  private static Scorer scorer(List<Cic> cics, Indicator indicator, List<BitSet> patterns) {
    return new Scorer(cics, indicator, patterns, DerivedTests.NONE);
  }

  private static BitSet bits(int... active) {
    BitSet bits = new BitSet();
    IntStream.of(active).forEach(bits::set);
    return bits;
  }

  @Test
  void takesEachTestOnceInTheOrderOfTheCics() {
    assertThat(new Scorer(CICS).tests()).containsExactly("b", "a");
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          b,        a,         score
          0.9,      0,         0
          1,        4.9,       1
          1.5,      5,         111
          2,        -1,        110
          NaN,      9,         10
          1,        NaN,       1
          Infinity, -Infinity, 0
          """)
  void addsThePointsOfTheActiveCics(double b, double a, double score) {
    assertThat(new Scorer(CICS).score(new double[] {b, a})).isEqualTo(score);
  }

  /** The patterns are {0, 1} and {1}, and the dies have {0, 1, 2}, {0}, {1}, {2} and no Cic. */
  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          b,   a,   most shared, fewest shared, divisor
          1.5, 5,   2,           1,             3
          1,   0,   1,           0,             1
          NaN, 5,   1,           1,             1
          2,   0,   0,           0,             1
          NaN, NaN, 0,           0,             1
          """)
  void qmaxAndQminAreSharesOfTheDiesOwnCics(
      double b, double a, double most, double least, double divisor) {
    List<BitSet> patterns = List.of(bits(0, 1), bits(1));
    double[] die = {b, a};

    assertThat(scorer(CICS, Indicator.QMAX, patterns).score(die)).isEqualTo(most / divisor);
    assertThat(scorer(CICS, Indicator.QMIN, patterns).score(die)).isEqualTo(least / divisor);
  }

  /** The Cics fill up to three words, and the block has its tests in another order. */
  @Property(seed = "1", tries = 60)
  void aBlockAndASingleDieBothGetTheNaiveScore(@ForAll long seed, @ForAll Indicator indicator) {
    Random random = new Random(seed);
    Map<String, Integer> indexes = Map.of("t0", 2, "t1", 0, "t2", 1);
    List<Cic> cics =
        Stream.generate(
                () ->
                    new Cic(
                        "t" + random.nextInt(3),
                        random.nextInt(3),
                        random.nextInt(3, 6),
                        random.nextBoolean(),
                        random.nextInt(1, 101),
                        0,
                        0))
            .limit(random.nextInt(1, 150))
            .toList();
    List<BitSet> patterns =
        Stream.generate(() -> bits(random.ints(random.nextInt(100), 0, cics.size()).toArray()))
            .limit(4)
            .toList();
    List<double[]> dies =
        Stream.generate(() -> random.ints(3, -1, 7).mapToDouble(v -> v == 6 ? NaN : v).toArray())
            .limit(20)
            .toList();
    ArrayBlock block = new ArrayBlock();
    dies.forEach(die -> block.die(Subset.UNLABELLED, UNKNOWN, die));
    Scorer scorer = scorer(cics, indicator, patterns);

    double[] expected = new double[dies.size()];
    for (int die = 0; die < expected.length; die++) {
      double[] row = dies.get(die);
      int[] active =
          IntStream.range(0, cics.size())
              .filter(i -> holds(cics.get(i), row[indexes.get(cics.get(i).first().test())]))
              .toArray();
      DoubleStream shares =
          patterns.stream()
              .mapToDouble(
                  pattern ->
                      (double) IntStream.of(active).filter(pattern::get).count()
                          / Math.max(1, active.length));
      expected[die] =
          switch (indicator) {
            case COUNT -> IntStream.of(active).map(i -> cics.get(i).points()).sum();
            case QMAX -> shares.max().orElseThrow();
            case QMIN -> shares.min().orElseThrow();
          };
      assertThat(
              scorer.score(
                  scorer.tests().stream().mapToDouble(test -> row[indexes.get(test)]).toArray()))
          .isEqualTo(expected[die]);
    }
    assertThat(scorer.scores(block, indexes)).containsExactly(expected);
  }

  private static boolean holds(Cic cic, double value) {
    return cic.first().inside()
        ? value >= cic.first().low() && value < cic.first().high()
        : value < cic.first().low() || value >= cic.first().high();
  }
}
