package dev.waferscreen.internal.learn.bins;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.cutoff.TunedOn;
import dev.waferscreen.internal.domain.Label;
import dev.waferscreen.internal.domain.RoleCounts;
import dev.waferscreen.internal.domain.SplitRole;
import dev.waferscreen.internal.engine.Blocks;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.engine.HeldDies;
import dev.waferscreen.internal.engine.Items;
import dev.waferscreen.internal.engine.SortedSamples;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.learn.CutoffTuning;
import dev.waferscreen.internal.learn.Fitted;
import dev.waferscreen.internal.learn.Learner;
import dev.waferscreen.internal.model.Screen;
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
public record BinnedTraining(Split split, Screen.Inputs inputs, TunedOn tunedOn, int folds) {

  private static final String FOLD = DieTable.PREFIX + "fold";

  /** Bins are cut on about this many training dies of each class. */
  public static final int SAMPLE = 4096;

  /** With fewer dies in a class none can be spared, and the cutoff comes from folds. */
  private static final int SCARCE = 1000;

  private static final SampleSize PLENTY_TRAIN = SampleSize.percent(80);

  /** Folds are dealt where they tune the cutoff, or where the method {@code needsFolds} itself. */
  public static BinnedTraining of(Split given, Screen.Inputs inputs, boolean needsFolds) {
    given.requireBothClasses(SplitRole.TRAIN, "learn");
    RoleCounts counts = given.counts();
    boolean folded =
        !counts.hasBothClasses(SplitRole.TUNE)
            && Math.min(
                    counts.of(SplitRole.TRAIN, Label.GOOD),
                    counts.of(SplitRole.TRAIN, Label.DEFECTIVE))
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
    Column bits = when(DieTable.isIn(Set.of(SplitRole.TRAIN)), fold).otherwise(Folds.BITS);
    return dies.with(DieTable.DRAW, draw.bitwiseAND(~Folds.BITS).plus(bits));
  }

  /** How many of so many dies train, where the user's sizes are null if unsaid. */
  public static Sampling.Sizes sizes(
      @Nullable SampleSize ofDefective, @Nullable SampleSize ofGood, long defective, long good) {
    SampleSize unsaid = Math.min(defective, good) < SCARCE ? SampleSize.percent(100) : PLENTY_TRAIN;
    return new Sampling.Sizes(
        Sampling.draw(
            "--train-defective",
            Objects.requireNonNullElse(ofDefective, unsaid),
            defective,
            Label.DEFECTIVE),
        Sampling.draw("--train-good", Objects.requireNonNullElse(ofGood, unsaid), good, Label.GOOD),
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
  public SortedSamples.Pick sample(SplitRole part, int size) {
    RoleCounts counts = split.counts();
    long[] dies = {0, counts.of(part, Label.GOOD), counts.of(part, Label.DEFECTIVE)};
    return SortedSamples.ofEachClass(size, dies, role -> role == part);
  }

  /** Takes the dies of the split, which may have further columns. */
  public List<BinEdges> edges(DieTable dies, List<String> tests) {
    // A guard on a test that some file lacks would leave that file's dies without a score.
    List<Boolean> patchy =
        tests.stream().map(test -> inputs.unscaled(test).lineage().patchy()).toList();
    double share = Math.min(1, (double) SAMPLE / split.counts().of(SplitRole.TRAIN, Label.GOOD));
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
    Items<Block> blocks = Blocks.of(dies, tests, Blocks.With.DRAWS);
    return Objects.requireNonNull(
        SortedSamples.summarize(blocks, tests.size(), sample(SplitRole.TRAIN, SAMPLE), cut)
            .get(""));
  }

  /** Every test of the training and tune dies. */
  public Items<BinnedBlock> binned(List<BinEdges> edges) {
    Items<Block> blocks = Blocks.of(split.dies(), inputs.tests(), Blocks.With.DRAWS);
    Items.Shared<List<BinEdges>> shared = blocks.share(edges);
    return blocks.map(block -> BinnedBlock.of(block, shared.get()));
  }

  /** Binned blocks with so many columns, where many passes are fastest. Release them afterwards. */
  public <B> Items<B> forRounds(Items<B> binned, int columns) {
    long dies = split.counts().of(SplitRole.TRAIN) + split.counts().of(SplitRole.TUNE);
    return HeldDies.fit(split.dies(), dies, columns, 1)
        ? Items.of(binned.list())
        : binned.kept().forShortPasses();
  }

  /** Tunes the cutoffs, on the dies of the split with any further columns that the model reads. */
  public Learner.Result finish(
      DieTable dies, String method, FoldModels outOfFold, BinnedTests tests, TuneSettings tuning) {
    Screen.Learned learned =
        new Screen.Learned(method, outOfFold.whole(), tests.ranking(), List.of());
    Split read = split.on(dies);
    ScoreAggregation counted = ScoreAggregation.of(dies, learned.scorer());
    ScoreAggregation honest =
        tunedOn == TunedOn.FOLDS
            ? new ScoreAggregation(
                dies, outOfFold.inputs(), Blocks.With.DRAWS_AND_BATCHES, outOfFold::scores)
            : counted;
    CutoffTuning choice = new CutoffTuning(read, learned.scorer(), honest, tunedOn, tuning);
    Cutoffs cutoffs = choice.cutoffs();
    Screen screen =
        new Screen(learned, cutoffs, Calibration.of(cutoffs.scores()), inputs, Map.of());
    return new Learner.Result(
        new Fitted(screen, read, counted, choice),
        tests.missingValues(),
        learned.ranking().cics(),
        tests.edges().stream().map(BinEdges::codes).toList());
  }
}
