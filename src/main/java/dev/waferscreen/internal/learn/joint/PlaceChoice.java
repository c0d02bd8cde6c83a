package dev.waferscreen.internal.learn.joint;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.cutoff.TunedOn;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.learn.boost.BinnedTraining;
import dev.waferscreen.internal.learn.boost.FoldModels;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gathers the dies for a {@link PlaceTrial}.
 *
 * @param training with its folds by wafer where the places are fixed ones
 */
record PlaceChoice(Places places, BinnedTraining training) {
  /** So many leading tests are offered as residuals against their neighbours. */
  private static final int RESIDUALS = 8;

  /** The trial has about so many dies of each class at most. */
  private static final int SAMPLE = 20_000;

  /**
   * @param plain the model without places
   * @param leading the tests that it may read, the most telling first
   */
  static PlaceChoice of(BinnedTraining training, FoldModels plain, List<String> leading) {
    DieTable dies = training.split().dies();
    if (!dies.key().hasCoordinates() || training.tunedOn() == TunedOn.TRAINING) {
      return new PlaceChoice(Places.NONE, training);
    }
    Subset judged = training.tunedOn() == TunedOn.FOLDS ? Subset.TRAIN : Subset.TUNE;
    TrialWafers wafers = Blocks.located(dies, List.of()).aggregate(() -> new TrialWafers(judged));
    List<String> tests = training.inputs().tests();
    boolean fixed = wafers.canBeLeftOut() && !tests.contains("x") && !tests.contains("y");
    Places candidates =
        new Places(
            around(dies, leading).filter(place -> !tests.contains(place.name())).toList(),
            fixed ? Places.Fixed.COORDINATES : Places.Fixed.NONE);
    Map<String, Integer> folds = wafers.folds();
    List<DieSample.Die> sample = sample(training, plain, candidates, judged, folds);
    Places earned =
        Folds.canBeLeftOut(sample) ? PlaceTrial.earned(sample, candidates) : Places.NONE;
    return new PlaceChoice(
        earned, earned.fixed() == Places.Fixed.NONE ? training : training.byWafer(folds));
  }

  private static Stream<PlaceTest> around(DieTable dies, List<String> leading) {
    return Stream.concat(
        PlaceColumns.hasVerdictsBesideLabels(dies)
            ? Stream.of(new PlaceTest(PlaceTest.Kind.FAILED_NEIGHBOURS, ""))
            : Stream.empty(),
        leading.stream()
            .limit(RESIDUALS)
            .map(test -> new PlaceTest(PlaceTest.Kind.RESIDUAL, test)));
  }

  private static List<DieSample.Die> sample(
      BinnedTraining training,
      FoldModels plain,
      Places candidates,
      Subset judged,
      Map<String, Integer> folds) {
    DieTable dies =
        PlaceColumns.add(training.split().dies().onWafers(folds.keySet()), candidates.tests());
    List<String> inputs =
        Stream.concat(plain.inputs().stream(), candidates.names().stream()).toList();
    PassInput<Block> blocks =
        Blocks.of(
            dies.on(dies.table().where(DieTable.isIn(Set.of(judged)))),
            inputs,
            col(DieTable.DRAW),
            dies.keys().wafer());
    PassInput.Shared<FoldModels> models = blocks.share(plain);
    Map<String, Integer> byWafer = candidates.fixed() == Places.Fixed.NONE ? Map.of() : folds;
    int width = 1 + candidates.tests().size();
    List<DieSample.Die> all =
        blocks
            .<Block>map(block -> new Scored(block, models.get(), byWafer))
            .aggregate(() -> new DieSample(width, block -> block.dies(die -> true)))
            .dies();
    // They come in the order of their draws.
    return IntStream.of(Label.GOOD, Label.DEFECTIVE)
        .boxed()
        .flatMap(label -> all.stream().filter(die -> die.label() == label).limit(SAMPLE))
        .toList();
  }

  /** The score in place of the tests, and each die in the fold of its wafer if that has one. */
  private static final class Scored extends BlockView {
    private final FoldModels models;
    private final Map<String, Integer> folds;

    Scored(Block block, FoldModels models, Map<String, Integer> folds) {
      super(block);
      this.models = models;
      this.folds = folds;
    }

    @Override
    public double[] values(int test) {
      return test == 0
          ? models.scores(source())
          : source().values(models.inputs().size() + test - 1);
    }

    @Override
    public long number(int die) {
      long draw = source().number(die);
      return Folds.with(draw, folds.getOrDefault(key(die), Folds.any(draw)));
    }
  }
}
