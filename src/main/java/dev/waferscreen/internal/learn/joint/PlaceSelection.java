package dev.waferscreen.internal.learn.joint;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.learn.boost.BinnedTraining;
import dev.waferscreen.internal.learn.boost.Folds;
import dev.waferscreen.internal.learn.boost.OutOfFoldScorer;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which place features a model gets, and gathers the sample for {@link PlaceValidation}. If
 * any feature depends on a fixed place, the folds of the training are whole wafers.
 */
record PlaceSelection(PlaceFeatures places, BinnedTraining training) {
  /** This many of the leading tests are offered as residuals against their neighbours. */
  private static final int RESIDUALS = 8;

  /** The sample has at most this many dies of each class. */
  private static final int SAMPLE = 20_000;

  /**
   * Tries the features on top of a model without them.
   *
   * @param leading the tests that the {@code plain} model may read, the best first
   */
  static PlaceSelection of(BinnedTraining training, OutOfFoldScorer plain, List<String> leading) {
    DieTable dies = training.split().dies();
    if (!dies.key().hasCoordinates() || training.tunedOn() == TunedOn.TRAINING) {
      return new PlaceSelection(PlaceFeatures.NONE, training);
    }
    Subset validating = training.tunedOn() == TunedOn.FOLDS ? Subset.TRAIN : Subset.TUNE;
    ValidationWafers wafers =
        Blocks.located(dies, List.of()).aggregate(() -> new ValidationWafers(validating));
    List<String> tests = training.inputs().tests();
    boolean fixed = wafers.canBeLeftOut() && !tests.contains("x") && !tests.contains("y");
    PlaceFeatures candidates =
        new PlaceFeatures(
            neighbourhood(dies, leading).filter(place -> !tests.contains(place.name())).toList(),
            fixed ? PlaceFeatures.Fixed.COORDINATES : PlaceFeatures.Fixed.NONE);
    Map<String, Integer> folds = wafers.folds();
    List<DieSample.Die> sample = sample(training, plain, candidates, validating, folds);
    PlaceFeatures selected =
        Folds.canBeLeftOut(sample)
            ? PlaceValidation.select(sample, candidates)
            : PlaceFeatures.NONE;
    return new PlaceSelection(
        selected,
        selected.fixed() == PlaceFeatures.Fixed.NONE ? training : training.byWafer(folds));
  }

  private static Stream<PlaceTest> neighbourhood(DieTable dies, List<String> leading) {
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
      OutOfFoldScorer plain,
      PlaceFeatures candidates,
      Subset validating,
      Map<String, Integer> folds) {
    DieTable dies =
        PlaceColumns.add(training.split().dies().onWafers(folds.keySet()), candidates.tests());
    List<String> inputs =
        Stream.concat(plain.inputs().stream(), candidates.names().stream()).toList();
    PassInput<Block> blocks =
        Blocks.of(
            dies.withTable(dies.table().where(DieTable.isIn(Set.of(validating)))),
            inputs,
            col(DieTable.DRAW),
            dies.keys().wafer());
    PassInput.Shared<OutOfFoldScorer> models = blocks.broadcast(plain);
    Map<String, Integer> byWafer =
        candidates.fixed() == PlaceFeatures.Fixed.NONE ? Map.of() : folds;
    int width = 1 + candidates.tests().size();
    List<DieSample.Die> all =
        blocks
            .map(block -> scored(block, models.get(), byWafer))
            .aggregate(() -> new DieSample(width, block -> block.dies(die -> true)))
            .dies();
    // The dies come in the order of their random draws, so the first of them are a fair sample.
    return IntStream.of(Label.GOOD, Label.DEFECTIVE)
        .boxed()
        .flatMap(label -> all.stream().filter(die -> die.label() == label).limit(SAMPLE))
        .toList();
  }

  /** Has the score in place of the tests, and puts each die in its wafer's fold if it has one. */
  private static Block scored(Block block, OutOfFoldScorer models, Map<String, Integer> folds) {
    return new BlockView(block) {
      @Override
      public double[] values(int test) {
        return test == 0 ? models.scores(block) : block.values(models.inputs().size() + test - 1);
      }

      @Override
      public long number(int die) {
        long draw = block.number(die);
        return Folds.with(draw, folds.getOrDefault(key(die), Folds.random(draw)));
      }
    };
  }
}
