package dev.waferscreen.internal.learn.paper;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static dev.waferscreen.internal.die.Label.GOOD;
import static dev.waferscreen.testing.ArrayBlock.defective;
import static dev.waferscreen.testing.ArrayBlock.good;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.learn.paper.TestStatistics.TrainingDies;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.testing.ArrayBlock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Both passes of the paper's method. Expected values are worked by hand or counted naively. */
class HistogramsTest {
  private static PaperMethod settings(int bins, int digits) {
    return new PaperMethod(
        bins,
        digits,
        ScaleEstimator.POPULATION,
        RankBy.COUNT,
        new CicSelection.AutoCics(null),
        Indicator.COUNT,
        SampleSize.percent(50),
        SampleSize.percent(10),
        null);
  }

  /** Treats each block as a partition of its own, so that both passes must merge. */
  private static Ranking rank(
      List<String> tests, PaperMethod settings, RankBy rankBy, Block... blocks) {
    List<InstrumentCodes> none = Collections.nCopies(tests.size(), InstrumentCodes.NONE);
    TestStatistics statistics = new TestStatistics(none, settings.scale());
    List<TrainingDies> kept = new ArrayList<>();
    for (Block block : blocks) {
      TestStatistics.Read read =
          new TestStatistics(none, settings.scale()).readAll(List.of(block).iterator()).next();
      kept.add(read.dies());
      statistics.add(read);
    }
    HistogramPlan plan = statistics.plan(tests, settings);
    Histograms all = new Histograms(plan);
    for (TrainingDies dies : kept) {
      Histograms partition = new Histograms(plan);
      partition.add(dies);
      all.merge(partition);
    }
    return all.rank(plan, rankBy);
  }

  /** The Cic of the one test a, from four inner bins on values that are not scaled. */
  private static List<Cic> cics(Block... blocks) {
    return rank(List.of("a"), settings(6, 0), RankBy.COUNT, blocks).cics();
  }

  private static ArrayBlock dies(Subset subset, int label, double... values) {
    ArrayBlock block = new ArrayBlock();
    DoubleStream.of(values).forEach(value -> block.die(subset, label, value));
    return block;
  }

  @Test
  void findsTheFullestBinOfTheDefectiveTrainingDies() {
    Ranking ranking =
        rank(
            List.of("a"),
            settings(6, 0),
            RankBy.COUNT,
            dies(Subset.TRAIN, DEFECTIVE, 0, 4, 5),
            dies(Subset.TRAIN, DEFECTIVE, 5.9, 8, POSITIVE_INFINITY),
            dies(Subset.TRAIN, GOOD, -1, 3.9, 4, 6, 6, 9, NaN),
            dies(Subset.TUNE, DEFECTIVE, 1, 1, 1, 1, 50),
            dies(Subset.HOLDOUT, GOOD, 5, NaN));

    // T+ spans 0 to 8, so four inner bins are cut at 2, 4 and 6. Dies without a value stay in the
    // sizes of T+ and T-.
    assertThat(ranking)
        .isEqualTo(
            new Ranking(
                List.of(new Ranking.Entry(new Cic("a", 4, 6, true, 1, 3, 1), 2)), List.of(), 6, 7));
  }

  @Test
  void takesTheLowestOfEquallyFullBins() {
    assertThat(cics(dies(Subset.TRAIN, DEFECTIVE, 0, 2, 3, 7, 8)))
        .containsExactly(new Cic("a", 2, 4, true, 1, 2, 0));
  }

  @Test
  void theLastBinHoldsTheLargestValue() {
    assertThat(cics(dies(Subset.TRAIN, DEFECTIVE, 0, 7, 8)))
        .containsExactly(new Cic("a", 6, Math.nextUp(8.0), true, 1, 2, 0));
  }

  @Test
  void aSpikeGetsABinOfJustItsValue() {
    assertThat(
            cics(
                dies(Subset.TRAIN, DEFECTIVE, 3, 3),
                dies(Subset.TRAIN, GOOD, Math.nextDown(3.0), 3, Math.nextUp(3.0))))
        .containsExactly(new Cic("a", 3, Math.nextUp(3.0), true, 1, 2, 1));
  }

  @Test
  void skipsTestsThatCannotBeACic() {
    Block block =
        new ArrayBlock()
            .die(Subset.TRAIN, DEFECTIVE, 7, NaN, -1e308)
            .die(Subset.TRAIN, DEFECTIVE, 7, NaN, 1e308)
            .die(Subset.TRAIN, GOOD, 7, 1, 0)
            .die(Subset.TRAIN, GOOD, NaN, 2, 0);

    assertThat(rank(List.of("flat", "gone", "vast"), settings(6, 0), RankBy.COUNT, block).skipped())
        .containsExactly(
            new Ranking.Skipped("flat", Ranking.CONSTANT, 1),
            new Ranking.Skipped("gone", Ranking.NO_VALUE, 2),
            new Ranking.Skipped("vast", "range too wide for floating point", 0));
  }

  /** The tests in their order, where "copy" equals "wide" and comes after it. */
  private static List<String> rankedBy(RankBy rankBy) {
    List<String> tests = List.of("wide", "narrow", "copy", "common");
    Block block =
        new ArrayBlock()
            .alike(Subset.TRAIN, defective(2), good(0), 0, 0, 0, 0)
            .alike(Subset.TRAIN, defective(2), good(0), 0, 8, 0, 0)
            .alike(Subset.TRAIN, defective(0), good(3), 0, 20, 0, 20)
            .alike(Subset.TRAIN, defective(0), good(17), 20, 20, 20, 0);
    return rank(tests, settings(6, 0), rankBy, block).cics().stream()
        .map(cic -> cic.first().test())
        .toList();
  }

  @Test
  void ranksByCountAndBreaksTiesByColumn() {
    // The counts lead by 4 - 3 for wide, 2 - 0 for narrow and 4 - 17 for common.
    assertThat(rankedBy(RankBy.COUNT)).containsExactly("narrow", "wide", "copy", "common");
  }

  @Test
  void ranksByShareAndBreaksTiesByColumn() {
    // The shares lead by 0.85 for wide, 0.5 for narrow and 0.15 for common.
    assertThat(rankedBy(RankBy.SHARE)).containsExactly("wide", "copy", "narrow", "common");
  }

  @Property(seed = "1", tries = 50)
  void aCicsCountsAreThoseOfItsRawInterval(@ForAll long seed) {
    Random random = new Random(seed);
    double[] defective = random.doubles(40).map(v -> Math.rint(v * 30) / 10).toArray();
    double[] good = random.doubles(90).map(v -> Math.rint(v * 50) / 10 - 1).toArray();

    Cic cic =
        rank(
                List.of("a"),
                settings(random.nextInt(3, 30), random.nextInt(4)),
                RankBy.COUNT,
                dies(Subset.TRAIN, DEFECTIVE, defective),
                dies(Subset.TRAIN, GOOD, good))
            .cics()
            .get(0);

    assertThat(cic.nPos())
        .isPositive()
        .isEqualTo(
            DoubleStream.of(defective)
                .filter(v -> cic.first().low() <= v && v < cic.first().high())
                .count());
    assertThat(cic.nNeg())
        .isEqualTo(
            DoubleStream.of(good)
                .filter(v -> cic.first().low() <= v && v < cic.first().high())
                .count());
  }
}
