package dev.waferscreen.ml.fit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.Aggregate;
import dev.waferscreen.core.Block;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.PartCounts;
import dev.waferscreen.core.Scorer;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.cutoff.TunedOn;
import dev.waferscreen.core.weighted.BinnedBlock;
import dev.waferscreen.core.weighted.BinnedDies;
import dev.waferscreen.core.weighted.Boosting;
import dev.waferscreen.core.weighted.Edges;
import dev.waferscreen.core.weighted.WeightedCics;
import dev.waferscreen.core.weighted.WeightedSettings;
import dev.waferscreen.ml.pass.Blocks;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Passes;
import dev.waferscreen.ml.pass.Samples;
import dev.waferscreen.ml.split.Split;
import dev.waferscreen.spark.Parcel;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/** The weighted method on Spark: bins from a sample, the dies binned once, and rounds over them. */
public final class WeightedLearner implements Learner {
  private static final String FOLD = Dies.PREFIX + "fold";
  private static final int FOLDS = 5;

  /** Bins are cut on about this many training dies of each class. */
  private static final int SAMPLE = 4096;

  /**
   * Up to so many values, all rounds in one task beat a Spark job for every pass. The model is the
   * same either way.
   */
  public static final String ONE_TASK = "spark.waferscreen.oneTaskValues";

  private final Split split;
  private final WeightedSettings settings;
  private final Screen.Inputs inputs;
  private final TunedOn tunedOn;
  private final Broadcast<Parcel<List<Edges>>> edges;
  private final JavaRDD<Parcel<BinnedBlock>> binned;

  public WeightedLearner(Split given, WeightedSettings settings, Screen.Inputs inputs) {
    given.requireBothClasses(Part.TRAIN, "learn");
    this.settings = settings;
    this.inputs = inputs;
    PartCounts counts = given.counts();
    boolean folded =
        !counts.hasBothClasses(Part.TUNE)
            && Math.min(counts.of(Part.TRAIN, Label.GOOD), counts.of(Part.TRAIN, Label.DEFECTIVE))
                > 1;
    tunedOn = folded ? TunedOn.FOLDS : Tuning.withoutFolds(given);
    split = folded ? given.withFolds(FOLDS, FOLD) : given;
    Broadcast<Parcel<List<Edges>>> shared =
        Parcel.broadcast(split.dies().table(), edges(given, inputs.tests()));
    edges = shared;
    binned =
        Blocks.of(split.dies(), inputs.tests(), folded ? col(FOLD) : lit(0L), lit(""))
            .map(block -> new Parcel<>(new BinnedBlock(block, shared.value().get())))
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  private static List<Edges> edges(Split split, List<String> tests) {
    long[] thresholds = {
      Samples.threshold(SAMPLE, split.counts().of(Part.TRAIN, Label.GOOD)),
      Samples.threshold(SAMPLE, split.counts().of(Part.TRAIN, Label.DEFECTIVE))
    };
    Samples.Pick pick =
        block ->
            IntStream.range(0, 2)
                .mapToObj(
                    label ->
                        new Samples.Picked(
                            "",
                            label,
                            IntStream.of(block.training(label))
                                .filter(die -> block.number(die) <= thresholds[label])
                                .toArray()))
                .toList();
    JavaRDD<Block> blocks =
        Blocks.of(split.dies(), tests, split.draw().next().next().number(split.dies()), lit(""));
    return Objects.requireNonNull(
        Samples.summarize(
                blocks,
                tests.size(),
                pick,
                (test, values) ->
                    new Edges(values.apply(Label.GOOD), values.apply(Label.DEFECTIVE)))
            .get(""));
  }

  @Override
  public Fitted fit(TuneSettings tuning) {
    return fit(tuning, settings.maxTests());
  }

  @Override
  public Fitted fit(TuneSettings tuning, int tests) {
    WeightedCics cics = learn(settings.withMaxTests(tests));
    Screen.Learned learned = cics.learned();
    Tally tally = Tally.of(split.dies(), learned.scorer());
    Tally honest = tunedOn == TunedOn.FOLDS ? outOfFold(learned.scorer(), cics.folds()) : tally;
    return new Fitted(
        Screen.of(learned, Tuning.tune(split, learned.scorer(), honest, tunedOn, tuning), inputs),
        split,
        tally);
  }

  private WeightedCics learn(WeightedSettings capped) {
    List<String> tests = inputs.tests();
    int folds = tunedOn == TunedOn.FOLDS ? FOLDS : 0;
    Broadcast<Parcel<List<Edges>>> shared = edges;
    long dies = split.counts().of(Part.TRAIN) + split.counts().of(Part.TUNE);
    if (dies * tests.size()
        > Long.parseLong(split.dies().table().sparkSession().conf().get(ONE_TASK, "16000000"))) {
      // A pass is short, so fewer tasks are faster. On a cluster they would lose sight of their
      // blocks.
      JavaRDD<Parcel<BinnedBlock>> few =
          binned.context().isLocal()
              ? binned.coalesce(2 * binned.context().defaultParallelism())
              : binned;
      return Boosting.learn(new Distributed(few), tests, shared.value().get(), folds, capped);
    }
    // The shuffle lets all partitions be read and binned side by side.
    return binned
        .coalesce(1, binned.getNumPartitions() > 1)
        .glom()
        .map(
            blocks ->
                new Parcel<>(
                    Boosting.learn(
                        BinnedDies.of(blocks.stream().map(Parcel::get).toList()),
                        tests,
                        shared.value().get(),
                        folds,
                        capped)))
        .collect()
        .get(0)
        .get();
  }

  /** Each training die is scored by the model that left its fold out. */
  private Tally outOfFold(Scorer whole, List<WeightedCics.FoldModel> folds) {
    List<String> tests =
        Stream.concat(Stream.of(whole), folds.stream().map(WeightedCics.FoldModel::scorer))
            .flatMap(scorer -> scorer.tests().stream())
            .distinct()
            .toList();
    Map<String, Integer> places = Names.places(tests);
    return new Tally(
        split.dies(),
        tests,
        col(FOLD),
        block -> {
          double[] scores = whole.scores(block, places);
          for (int fold = 0; fold < folds.size(); fold++) {
            double[] without = folds.get(fold).scorer().scores(block, places);
            for (int die = 0; die < scores.length; die++) {
              if (block.number(die) == fold) {
                // The whole model has no score below 0, so a cutoff there would flag every die.
                scores[die] = Math.max(0, without[die] + folds.get(fold).offset());
              }
            }
          }
          return scores;
        });
  }

  @Override
  public void close() {
    binned.unpersist(false);
  }

  private record Distributed(JavaRDD<Parcel<BinnedBlock>> blocks) implements BinnedDies {
    @Override
    public <S extends Aggregate<BinnedBlock, S>> S aggregate(Aggregate.Empty<S> empty) {

      return Passes.aggregate(blocks.map(Parcel::get), empty);
    }
  }
}
