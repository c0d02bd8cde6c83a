package dev.waferscreen.internal.learn.joint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.stats.DieSample;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.testing.ArrayBlock;
import dev.waferscreen.testing.BinnedDies;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole method without Spark, on simulated dies. */
class JointSearchTest {
  private static final int DIES = 1500;

  /** Changes the values of a die, which start as independent noise. */
  private interface Defect {
    void apply(double[] values, boolean defective, Random random);
  }

  private static double kappa(int tests, Defect defect) {
    return kappa(tests, defect, new Random(1));
  }

  private static double kappa(int tests, Defect defect, Random random) {
    return kappa(tests, defect, random, 150);
  }

  private static double kappa(int tests, Defect defect, Random random, int maxCics) {
    List<String> names = IntStream.range(0, tests).mapToObj(test -> "t" + test).toList();
    ArrayBlock known = new ArrayBlock();

    ArrayBlock fresh = new ArrayBlock();
    for (int die = 0; die < 3 * DIES; die++) {
      int label = die % 7 == 0 ? 1 : 0;
      double[] values = DoubleStream.generate(random::nextGaussian).limit(tests).toArray();
      defect.apply(values, label == 1, random);
      Subset subset = die < DIES ? Subset.TRAIN : Subset.TUNE;
      int fold = subset == Subset.TRAIN ? die % 5 : 7;
      if (die < 2 * DIES) {
        known.alike(subset, Folds.with(random.nextLong(), fold), label, 1 - label, values);
      } else {
        fresh.die(Subset.HOLDOUT, label, values);
      }
    }
    Scorer scorer = learn(known, names, maxCics);
    assertThat(scorer.cics()).hasSizeLessThanOrEqualTo(maxCics);
    double cutoff = Objective.KAPPA.cutoff(scores(scorer, known, names, Subset.TUNE));
    return scores(scorer, fresh, names, Subset.HOLDOUT).at(cutoff).kappa();
  }

  private static Scorer learn(Block known, List<String> names, int maxCics) {
    List<BinEdges> edges = BinnedDies.edges(known, names.size());
    BinnedTests tests =
        BinnedTests.count(PassData.of(List.of(BinnedBlock.of(known, edges))), names, edges);
    DieSample sample =
        new DieSample(names.size(), block -> block.dies(die -> block.subset(die) == Subset.TRAIN));
    sample.add(known);
    JointPlan plan = JointPlan.of(sample.dies(), names, tests, 16);
    Block read =
        new BlockView(known) {
          @Override
          public double[] values(int test) {
            return known.values(names.indexOf(plan.inputs().get(test)));
          }
        };
    BinnedBlock dies = plan.binned(read);
    return plan.models(
            PassData.of(List.of(dies)),
            JointSearch.learn(plan, dies, 0, new JointMethod(maxCics, 16, false, true, null, null)))
        .whole();
  }

  private static ScoreTable scores(Scorer scorer, Block block, List<String> names, Subset subset) {
    double[] scores = scorer.scores(block, Names.indexes(names));
    ScoreTable table = new ScoreTable();
    IntStream.of(block.dies(die -> block.subset(die) == subset))
        .forEach(die -> table.add(scores[die], block.label(die), 1));
    return table;
  }

  @Test
  void findsTwoTestsThatDisagreeAmongManyAndDespiteGaps() {
    Defect defect =
        (values, defective, random) -> {
          values[70] = (defective ? -1 : 1) * values[9] + 0.05 * values[70];
          Arrays.setAll(values, test -> random.nextInt(25) == 0 ? Double.NaN : values[test]);
        };

    // A fifth of the defective dies lack one of the two, or have both near 0.
    assertThat(kappa(80, defect)).isGreaterThan(0.7);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 7, 8, 12})
  void aModelOfFewCicsStillFindsABrokenRelation(int maxCics) {
    Defect defect =
        (values, defective, random) ->
            values[1] = values[0] + (defective ? 0.3 : 0) + 0.03 * values[1];

    assertThat(kappa(2, defect, new Random(1), maxCics)).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 10, 20})
  void aModelOfFewCicsReadsTheCombinedTestThatTellsMost(int maxCics) {
    Defect noisier =
        (values, defective, random) -> {
          double shared = random.nextGaussian();
          Arrays.setAll(values, test -> shared + (defective ? 0.3 : 0.1) * values[test]);
        };

    assertThat(kappa(14, noisier, new Random(1), maxCics)).isGreaterThan(0.85);
  }

  @Test
  void findsACornerThatNeitherTestShowsAlone() {
    Defect defect =
        (values, defective, random) -> {
          while ((values[0] > 0.3 && values[3] < -0.3) != defective) {
            values[0] = random.nextGaussian();
            values[3] = random.nextGaussian();
          }
        };

    assertThat(kappa(6, defect)).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @CsvSource({"true, 2", "true, 8", "false, 2", "false, 8"})
  void isAtChanceWhereTheClassesDifferOnlyInWhatIsMissing(boolean lacking, int from) {
    Defect defect =
        (values, defective, random) -> {
          Arrays.setAll(
              values, test -> test == 0 ? values[0] : 0.9 * values[test - 1] + 0.4 * values[test]);
          if (defective == lacking && random.nextInt(10) > 0) {
            Arrays.fill(values, from, values.length, Double.NaN);
          }
        };

    assertThat(IntStream.rangeClosed(1, 4).mapToObj(seed -> kappa(12, defect, new Random(seed))))
        .allSatisfy(kappa -> assertThat(kappa).isLessThan(0.08));
  }

  @Test
  void isAtChanceWhereGoodDiesLackALittleOfManyTests() {
    Defect defect =
        (values, defective, random) ->
            Arrays.setAll(
                values,
                test ->
                    test > 1 && !defective && random.nextInt(40) == 0 ? Double.NaN : values[test]);

    assertThat(kappa(60, defect)).isLessThan(0.08);
  }
}
