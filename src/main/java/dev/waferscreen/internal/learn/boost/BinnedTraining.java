package dev.waferscreen.internal.learn.boost;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.SortedSamples;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.learn.method.CutoffTuning;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.split.Split;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * What both boosting methods do on Spark. They deal the folds, cut bins from a sample, bin the
 * dies, and in the end tune the cutoff on scores that are out of fold.
 *
 * @param split its column {@link DieTable#DRAW} holds the {@link Folds} too
 * @param folds how many models are fitted besides that of all training dies
 */
public record BinnedTraining(Split split, FittedModel.Inputs inputs, TunedOn tunedOn, int folds) {

  private static final String FOLD = DieTable.PREFIX + "fold";

  /** Bins are cut on about this many training dies of each class. */
  public static final int SAMPLE = 4096;

  /** Deals folds if they must tune the cutoff, or if the method {@code needsFolds} itself. */
  public static BinnedTraining of(Split given, FittedModel.Inputs inputs, boolean needsFolds) {
    given.requireBothClasses(Subset.TRAIN, "learn");
    SubsetCounts counts = given.counts();
    long rarer =
        Math.min(counts.of(Subset.TRAIN, Label.GOOD), counts.of(Subset.TRAIN, Label.DEFECTIVE));
    boolean folded = !counts.hasBothClasses(Subset.TUNE) && rarer > 1;
    DieTable dies =
        folded || needsFolds
            ? given.diesInFolds(Folds.COUNT, FOLD)
            : given.dies().with(FOLD, lit(0));
    Column draw = given.sampler().next().next().number(dies);
    Split split = withFolds(given.withDies(dies), draw, col(FOLD)).onDriverIfSmall(inputs.tests());
    return folded
        ? new BinnedTraining(split, inputs, TunedOn.FOLDS, Folds.COUNT)
        : new BinnedTraining(split, inputs, CutoffTuning.withoutFolds(given), 0);
  }

  private static Split withFolds(Split split, Column draw, Column fold) {
    Column bits = when(DieTable.isIn(Set.of(Subset.TRAIN)), fold).otherwise(Folds.BITS);
    return split.withDies(
        split.dies().with(DieTable.DRAW, draw.bitwiseAND(~Folds.BITS).plus(bits)));
  }

  /** Deals whole wafers into the folds. A wafer without a given fold gets one by its hash. */
  public BinnedTraining byWafer(Map<String, Integer> given) {
    Map<String, Integer> known = new HashMap<>(given);
    UDF1<String, Integer> fold =
        wafer -> known.getOrDefault(wafer, Math.floorMod(wafer.hashCode(), Folds.COUNT));
    Column ofWafer = udf(fold, DataTypes.IntegerType).apply(split.dies().keys().wafer());
    Split dealt = withFolds(split, col(DieTable.DRAW), ofWafer).onDriverIfSmall(inputs.tests());
    return new BinnedTraining(dealt, inputs, tunedOn, Folds.COUNT);
  }

  /** Picks about {@code size} dies of each class in a subset, by their random draws. */
  public SortedSamples.Pick sample(Subset subset, int size) {
    SubsetCounts counts = split.counts();
    long[] dies = {0, counts.of(subset, Label.GOOD), counts.of(subset, Label.DEFECTIVE)};
    return SortedSamples.ofEachClass(size, dies, Set.of(subset));
  }

  /** Cuts the bins of some tests. The dies are those of the split, and may have more columns. */
  public List<BinEdges> edges(DieTable dies, List<String> tests) {
    // A guard on a test that some file lacks would leave that file's dies without a score.
    List<Boolean> patchy =
        tests.stream().map(test -> inputs.unscaled(test).lineage().patchy()).toList();
    double share = Math.min(1, (double) SAMPLE / split.counts().of(Subset.TRAIN, Label.GOOD));
    SortedSamples.Summary<BinEdges> cut =
        (test, values) -> {
          double[] good = values.apply(Label.GOOD);
          double[] defective = values.apply(Label.DEFECTIVE);
          GoodRange range = patchy.get(test) ? GoodRange.UNKNOWN : GoodRange.of(good, defective);
          return new BinEdges(good, defective, range, share);
        };
    PassInput<Block> blocks = Blocks.of(dies, tests, Blocks.With.DRAWS);
    return Objects.requireNonNull(
        SortedSamples.summarize(blocks, tests.size(), sample(Subset.TRAIN, SAMPLE), cut).get(""));
  }

  /** Every test of the training and tune dies. */
  public PassInput<BinnedBlock> binned(List<BinEdges> edges) {
    PassInput<Block> blocks = Blocks.of(split.dies(), inputs.tests(), Blocks.With.DRAWS);
    PassInput.Shared<List<BinEdges>> shared = blocks.broadcast(edges);
    return blocks.map(block -> BinnedBlock.of(block, shared.get()));
  }

  /** Keeps binned blocks where many passes are fastest. The caller must release them. */
  public PassInput<BinnedBlock> forRounds(PassInput<BinnedBlock> binned) {
    long dies = split.counts().of(Subset.TRAIN) + split.counts().of(Subset.TUNE);
    return DriverDies.hasRoomFor(split.dies(), dies, inputs.tests().size(), 1)
        ? PassInput.of(binned.list())
        : binned.persist().forShortPasses();
  }

  /** Tunes the cutoffs. The dies are those of the split, with any columns that the model adds. */
  public Learner.Result finish(
      DieTable dies,
      String method,
      OutOfFoldScorer outOfFold,
      BinnedTests tests,
      TuneSettings tuning) {
    FittedModel.Learned learned =
        new FittedModel.Learned(method, outOfFold.whole(), tests.ranking(), List.of());
    Split read = split.withDies(dies);
    ScoreAggregation scores = ScoreAggregation.of(dies, learned.scorer());
    ScoreAggregation tuningScores =
        tunedOn == TunedOn.FOLDS
            ? new ScoreAggregation(
                dies, outOfFold.inputs(), Blocks.With.DRAWS_AND_BATCHES, outOfFold::scores)
            : scores;
    CutoffTuning cutoffTuning =
        CutoffTuning.of(read, learned.scorer(), tuningScores, tunedOn, tuning);
    Cutoffs cutoffs = cutoffTuning.cutoffs();
    FittedModel model =
        new FittedModel(learned, cutoffs, Calibration.of(cutoffs.scores()), inputs, Map.of());
    return new Learner.Result(
        new TunedModel(model, read, scores, cutoffTuning),
        tests.missingValues(),
        learned.ranking().cics(),
        tests.columns().edges().stream().map(BinEdges::codes).toList());
  }
}
