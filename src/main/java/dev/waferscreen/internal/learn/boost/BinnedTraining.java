package dev.waferscreen.internal.learn.boost;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.cutoff.TunedOn;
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
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.split.Sampling;
import dev.waferscreen.internal.split.Split;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * What the methods that learn on bins do alike on Spark: folds, bins from a sample, rounds over the
 * binned dies, and a cutoff from dies that the model did not fit.
 *
 * @param split whose column {@link DieTable#DRAW} holds the {@link Folds} too
 * @param folds how many models are fitted besides that of all training dies
 */
public record BinnedTraining(Split split, FittedModel.Inputs inputs, TunedOn tunedOn, int folds) {

  private static final String FOLD = DieTable.PREFIX + "fold";

  /** Bins are cut on about this many training dies of each class. */
  public static final int SAMPLE = 4096;

  /** With fewer dies in a class none can be spared, and the cutoff comes from folds. */
  private static final int SCARCE = 1000;

  private static final SampleSize PLENTY_TRAIN = SampleSize.percent(80);

  /** Folds are dealt where they tune the cutoff, or where the method {@code needsFolds} itself. */
  public static BinnedTraining of(Split given, FittedModel.Inputs inputs, boolean needsFolds) {
    given.requireBothClasses(Subset.TRAIN, "learn");
    SubsetCounts counts = given.counts();
    boolean folded =
        !counts.hasBothClasses(Subset.TUNE)
            && Math.min(
                    counts.of(Subset.TRAIN, Label.GOOD), counts.of(Subset.TRAIN, Label.DEFECTIVE))
                > 1;
    DieTable dies =
        folded || needsFolds
            ? given.withFolds(Folds.COUNT, FOLD).dies()
            : given.dies().with(FOLD, lit(0));
    return new BinnedTraining(
        given
            .on(dealt(dies, given.draw().next().next().number(dies), col(FOLD)))
            .held(inputs.tests()),
        inputs,
        folded ? TunedOn.FOLDS : CutoffTuning.withoutFolds(given),
        folded ? Folds.COUNT : 0);
  }

  private static DieTable dealt(DieTable dies, Column draw, Column fold) {
    Column bits = when(DieTable.isIn(Set.of(Subset.TRAIN)), fold).otherwise(Folds.BITS);
    return dies.with(DieTable.DRAW, draw.bitwiseAND(~Folds.BITS).plus(bits));
  }

  /** How many of so many dies train, where the user's sizes are null if unsaid. */
  public static Sampling.Sizes sizes(
      @Nullable SampleSize ofDefective, @Nullable SampleSize ofGood, long defective, long good) {
    SampleSize unsaid = Math.min(defective, good) < SCARCE ? SampleSize.percent(100) : PLENTY_TRAIN;
    return new Sampling.Sizes(
        Sampling.draw(
            Setting.TRAIN_DEFECTIVE,
            Objects.requireNonNullElse(ofDefective, unsaid),
            defective,
            Label.DEFECTIVE),
        Sampling.draw(
            Setting.TRAIN_GOOD, Objects.requireNonNullElse(ofGood, unsaid), good, Label.GOOD),
        0);
  }

  /** The same dies with whole wafers in each fold: that which is given for a wafer, or else any. */
  public BinnedTraining byWafer(Map<String, Integer> given) {
    Map<String, Integer> known = new HashMap<>(given);
    UDF1<String, Integer> fold =
        wafer -> known.getOrDefault(wafer, Math.floorMod(wafer.hashCode(), Folds.COUNT));
    DieTable dies = split.dies();
    Column ofWafer = udf(fold, DataTypes.IntegerType).apply(dies.keys().wafer());
    return new BinnedTraining(
        split.on(dealt(dies, col(DieTable.DRAW), ofWafer)).held(inputs.tests()),
        inputs,
        tunedOn,
        Folds.COUNT);
  }

  /**
   * Picks about so many dies of each class in a part, from blocks whose numbers are their draws.
   */
  public SortedSamples.Pick sample(Subset part, int size) {
    SubsetCounts counts = split.counts();
    long[] dies = {0, counts.of(part, Label.GOOD), counts.of(part, Label.DEFECTIVE)};
    return SortedSamples.ofEachClass(size, dies, subset -> subset == part);
  }

  /** Takes the dies of the split, which may have further columns. */
  public List<BinEdges> edges(DieTable dies, List<String> tests) {
    // A guard on a test that some file lacks would leave that file's dies without a score.
    List<Boolean> patchy =
        tests.stream().map(test -> inputs.unscaled(test).lineage().patchy()).toList();
    double share = Math.min(1, (double) SAMPLE / split.counts().of(Subset.TRAIN, Label.GOOD));
    SortedSamples.Summary<BinEdges> cut =
        (test, values) -> {
          double[] good = values.apply(Label.GOOD);
          double[] defective = values.apply(Label.DEFECTIVE);
          return new BinEdges(
              good,
              defective,
              patchy.get(test) ? Envelope.UNKNOWN : Envelope.of(good, defective),
              share);
        };
    PassInput<Block> blocks = Blocks.of(dies, tests, Blocks.With.DRAWS);
    return Objects.requireNonNull(
        SortedSamples.summarize(blocks, tests.size(), sample(Subset.TRAIN, SAMPLE), cut).get(""));
  }

  /** Every test of the training and tune dies. */
  public PassInput<BinnedBlock> binned(List<BinEdges> edges) {
    PassInput<Block> blocks = Blocks.of(split.dies(), inputs.tests(), Blocks.With.DRAWS);
    PassInput.Shared<List<BinEdges>> shared = blocks.share(edges);
    return blocks.map(block -> BinnedBlock.of(block, shared.get()));
  }

  /** Binned blocks with so many columns, where many passes are fastest. Release them afterwards. */
  public <B> PassInput<B> forRounds(PassInput<B> binned, int columns) {
    long dies = split.counts().of(Subset.TRAIN) + split.counts().of(Subset.TUNE);
    return DriverDies.fit(split.dies(), dies, columns, 1)
        ? PassInput.of(binned.list())
        : binned.kept().forShortPasses();
  }

  /** Tunes the cutoffs, on the dies of the split with any further columns that the model reads. */
  public Learner.Result finish(
      DieTable dies, String method, FoldModels outOfFold, BinnedTests tests, TuneSettings tuning) {
    FittedModel.Learned learned =
        new FittedModel.Learned(method, outOfFold.whole(), tests.ranking(), List.of());
    Split read = split.on(dies);
    ScoreAggregation counted = ScoreAggregation.of(dies, learned.scorer());
    ScoreAggregation honest =
        tunedOn == TunedOn.FOLDS
            ? new ScoreAggregation(
                dies, outOfFold.inputs(), Blocks.With.DRAWS_AND_BATCHES, outOfFold::scores)
            : counted;
    CutoffTuning choice = new CutoffTuning(read, learned.scorer(), honest, tunedOn, tuning);
    Cutoffs cutoffs = choice.cutoffs();
    FittedModel model =
        new FittedModel(learned, cutoffs, Calibration.of(cutoffs.scores()), inputs, Map.of());
    return new Learner.Result(
        new TunedModel(model, read, counted, choice),
        tests.missingValues(),
        learned.ranking().cics(),
        tests.edges().stream().map(BinEdges::codes).toList());
  }
}
