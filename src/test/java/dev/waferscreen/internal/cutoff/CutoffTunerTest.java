package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.metrics.TunedOn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pooled cutoffs on simulated scores, without Spark. */
class CutoffTunerTest {
  private static final int WAFERS = 24;

  /** Good dies score 200 plus their wafer's level, give or take 20, and defective ones 50 more. */
  private static ScoreTable wafer(SplittableRandom random, int dies, double level, double rate) {
    ScoreTable table = new ScoreTable();
    for (int die = 0; die < dies; die++) {
      int label = random.nextDouble() < rate ? 1 : 0;
      table.add(Math.rint(200 + level + 20 * random.nextGaussian() + 50 * label), label, 1);
    }
    return table;
  }

  /** Each wafer's tuning dies, and many more of its dies. */
  private record Wafers(List<BatchScores> tune, Map<String, ScoreTable> unseen) {
    static Wafers of(int seed, int defects, double variation) {
      SplittableRandom random = new SplittableRandom(seed);
      Wafers lot = new Wafers(new ArrayList<>(), new HashMap<>());
      for (int i = 0; i < WAFERS; i++) {
        double level = 20 * variation * random.nextGaussian();
        double rate = 0.03 * Math.exp(variation * random.nextGaussian());
        lot.tune.add(
            new BatchScores("" + i, wafer(random, (int) (defects / 0.03), level, rate), true));
        lot.unseen.put("" + i, wafer(random, 1500, level, rate));
      }
      return lot;
    }

    Cutoffs tune(String objective, Pooling pooling) {
      return tuner(objective, pooling, null).tune(PassData.of(tune), TunedOn.TUNE);
    }

    Confusion judge(Cutoffs cutoffs, boolean own) {
      return cutoffs.batches().stream()
          .map(each -> unseen.get(each.key()).at(own ? each.cutoff() : cutoffs.overall()))
          .reduce(Confusion.EMPTY, Confusion::plus);
    }
  }

  private static CutoffTuner tuner(String objective, Pooling pooling, RetunePrior prior) {
    return new CutoffTuner(
        new TuneSettings(Objective.parse(objective), Batching.parse("w"), 1, pooling), true, prior);
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          defects a wafer, variation, least gain in kappa
          2,               0,         -0.01
          8,               0,         -0.01
          100,             0,         -0.01
          2,               1,         0.04
          8,               0.5,       0.04
          100,             0.5,       0.04
          """)
  void poolingIsNeverFarBehindAndGainsWhereWafersDiffer(
      int defects, double variation, double least) {
    double overall = 0;
    double own = 0;
    double pooled = 0;
    for (int seed = 0; seed < 4; seed++) {
      Wafers lot = Wafers.of(seed, defects, variation);
      Cutoffs alone = lot.tune("kappa", Pooling.NONE);
      overall += lot.judge(alone, false).kappa() / 4;
      own += lot.judge(alone, true).kappa() / 4;
      pooled += lot.judge(lot.tune("kappa", Pooling.AUTO), true).kappa() / 4;
    }

    assertThat(pooled)
        .as("%d defects, against %s", defects, overall)
        .isGreaterThan(Math.max(overall, own) - 0.01)
        .isGreaterThanOrEqualTo(overall + least);
  }

  @Test
  void steadyWafersAllTakeTheOverallCutoff() {
    Cutoffs cutoffs = Wafers.of(1, 8, 0).tune("kappa", Pooling.AUTO);

    assertThat(cutoffs.batches())
        .allMatch(each -> !each.own() && each.cutoff() == cutoffs.overall());
  }

  @ParameterizedTest
  @ValueSource(strings = {"accuracy", "cost:10:1", "midpoint", "budget:1%"})
  void servesEveryObjective(String word) {
    Wafers lot = Wafers.of(2, 8, 1);
    Objective objective = Objective.parse(word);
    Cutoffs cutoffs = lot.tune(word, Pooling.AUTO);
    ToDoubleFunction<Confusion> gain = objective.isBudget() ? Confusion::tpRate : objective::gain;

    assertThat(gain.applyAsDouble(lot.judge(cutoffs, true)))
        .isGreaterThan(gain.applyAsDouble(lot.judge(cutoffs, false)));
  }

  @Test
  void aBudgetHoldsForTheTuningDiesOfTheWholeLot() {
    Wafers lot = Wafers.of(2, 8, 1);
    Map<String, ScoreTable> tuned =
        lot.tune.stream().collect(Collectors.toMap(BatchScores::key, BatchScores::table));
    Confusion outcome =
        new Wafers(lot.tune, tuned).judge(lot.tune("budget:1%", Pooling.AUTO), true);
    assertThat(outcome.yieldLoss()).isBetween(0.008, 0.01);
  }

  /** The highest score that the model can give. */
  private static final int CEILING = 335;

  /** It has no defect, and its dies score two sigmas high. */
  private static final ScoreTable CLEAN = wafer(new SplittableRandom(1), 300, 40, 0);

  /** Tunes steady wafers beside the clean one, and one so high that many dies reach the ceiling. */
  private static Cutoffs withTwoHighWafers() {
    ScoreTable capped = new ScoreTable();
    for (ScoreTable.Count count : wafer(new SplittableRandom(2), 2000, 100, 0.03).counts()) {
      capped.add(
          new ScoreTable.Count(Math.min(count.score(), CEILING), count.defective(), count.good()));
    }
    Wafers lot = Wafers.of(8, 20, 0);
    lot.tune.add(new BatchScores("clean", CLEAN, true));
    lot.tune.add(new BatchScores("capped", capped, true));
    return lot.tune("kappa", Pooling.AUTO);
  }

  @Test
  void aCleanWaferThatScoresHighIsSpared() {
    Cutoffs cutoffs = withTwoHighWafers();
    assertThat(CLEAN.at(cutoffs.overall()).fp()).isGreaterThan(80);
    assertThat(CLEAN.at(cutoffs.own(null).get("clean")).fp()).isLessThan(15);
  }

  @Test
  void aCutoffIsNotShiftedOutOfReach() {
    assertThat(withTwoHighWafers().own(null).get("capped")).isEqualTo(CEILING);
  }

  @Test
  void theLikelyRangeNarrowsWithMoreDies() {
    IntFunction<Double> width =
        defects ->
            Wafers.of(3, defects, 0.5).tune("kappa", Pooling.AUTO).batches().stream()
                .mapToDouble(each -> each.likely().high() - each.likely().low())
                .average()
                .orElseThrow();

    assertThat(width.apply(100)).isPositive().isLessThan(width.apply(4) / 1.5);
  }

  @Test
  void aWaferOfWhichOnlyTheFailsWereLookedAtIsNotTakenForABadOne() {
    Wafers lot = Wafers.of(4, 20, 0.5);
    ScoreTable chosen = wafer(new SplittableRandom(1), 20, 0, 0.8);
    lot.tune.add(new BatchScores("chosen", chosen, false));

    Cutoffs cutoffs = lot.tune("kappa", Pooling.AUTO);

    assertThat(cutoffs.own(null).get("chosen")).isCloseTo(cutoffs.overall(), within(15.0));
  }

  @ParameterizedTest
  @CsvSource({"0, NONE, HARMS", "0, AUTO, NO_CLEAR_GAIN", "1, AUTO, HELPS"})
  void crossValidationPredictsTheGainOnUnseenDies(
      double variation, Pooling pooling, BatchCutoffGain.Conclusion verdict) {
    double predicted = 0;
    double actual = 0;
    List<BatchCutoffGain.Conclusion> verdicts = new ArrayList<>();
    for (int seed = 0; seed < 7; seed++) {
      Wafers lot = Wafers.of(seed, 8, variation);
      Cutoffs cutoffs = lot.tune("kappa", pooling);
      BatchCutoffGain gain =
          new BatchCutoffGain(
              BatchCutoffGain.Basis.FOLDS,
              Objective.KAPPA,
              tuner("kappa", pooling, null).crossValidate(PassData.of(lot.tune), TunedOn.TUNE));
      assertThat(gain.sum().own().dies()).isEqualTo(cutoffs.outcome().dies());
      verdicts.add(gain.conclusion());
      predicted += gain.kappaGain() / 7;
      actual += (lot.judge(cutoffs, true).kappa() - lot.judge(cutoffs, false).kappa()) / 7;
    }

    assertThat(predicted).isBetween(actual - 0.04, actual + 0.015);
    assertThat(verdicts)
        .contains(verdict)
        .isSubsetOf(verdict, BatchCutoffGain.Conclusion.NO_CLEAR_GAIN);
  }

  @Test
  void theSampleOfALargeRunIsTheSameInAnyOrder() {
    SplittableRandom random = new SplittableRandom(5);
    List<BatchScores> all =
        IntStream.range(0, 1200)
            .mapToObj(i -> new BatchScores("" + i, wafer(random, 20 + i % 200, 0, 0.1), true))
            .toList();

    BatchSample whole = PassData.of(all).aggregate(BatchSample::new);
    BatchSample merged =
        PassData.of(all.subList(1100, 1200))
            .aggregate(BatchSample::new)
            .merge(PassData.of(all.subList(0, 1100)).aggregate(BatchSample::new));

    assertThat(merged.drawn()).isEqualTo(whole.drawn()).hasSizeBetween(500, 1000);
  }

  private static Cutoffs retune(Cutoffs model, ScoreTable fresh) {
    return tuner("kappa", Pooling.AUTO, RetunePrior.of(model, Objective.KAPPA))
        .tune(PassData.of(List.of(new BatchScores("new", fresh, false))), TunedOn.TUNE);
  }

  @Test
  void fiveLabelsCannotWreckTheCutoffEvenTwice() {
    SplittableRandom random = new SplittableRandom(6);
    Cutoffs model = Wafers.of(6, 8, 0).tune("kappa", Pooling.AUTO);
    ScoreTable lot = wafer(random, 20_000, 0, 0.03);
    for (int trial = 0; trial < 40; trial++) {
      // Returns that had passed the screen, beside good dies.
      ScoreTable five = wafer(random, 2, 0, 0).merge(wafer(random, 3, trial % 2 * -50, 1));

      Cutoffs retuned = retune(retune(model, five), five);

      assertThat(lot.at(retuned.overall()).kappa())
          .isGreaterThan(lot.at(model.overall()).kappa() - 0.06);
      assertThat(retuned.leansOnEarlier()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      textBlock =
          """
          dies, level, most loss of kappa
          600,  60,    0.06
          600,  -60,   0.06
          6000, 60,    0.02
          """)
  void aLabelledWaferMovesARetunedCutoffAllTheWay(int dies, double level, double within) {
    SplittableRandom random = new SplittableRandom(7);
    Cutoffs model = Wafers.of(6, 8, 0).tune("kappa", Pooling.AUTO);
    ScoreTable unseen = wafer(random, 20_000, level, 0.03);
    double kappa = 0;
    for (int trial = 0; trial < 5; trial++) {
      kappa += unseen.at(retune(model, wafer(random, dies, level, 0.03)).overall()).kappa() / 5;
    }

    assertThat(kappa).isGreaterThan(unseen.at(Objective.KAPPA.cutoff(unseen)).kappa() - within);
  }
}
