package dev.waferscreen.ml.fit;

import dev.waferscreen.core.Block;
import dev.waferscreen.core.Cic;
import dev.waferscreen.core.Indicator;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Method;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.Scorer;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.Streams;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.core.cutoff.TuneSettings;
import dev.waferscreen.core.paper.HistogramPlan;
import dev.waferscreen.core.paper.Histograms;
import dev.waferscreen.core.paper.PaperSettings;
import dev.waferscreen.core.paper.Ranking;
import dev.waferscreen.core.paper.ScaleEstimator;
import dev.waferscreen.core.paper.TestStatistics;
import dev.waferscreen.core.paper.TrainingDies;
import dev.waferscreen.ml.pass.Blocks;
import dev.waferscreen.ml.pass.Passes;
import dev.waferscreen.ml.split.Split;
import dev.waferscreen.spark.Parcel;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/** Algorithms 6 and 9 on Spark: statistics, histograms, Cics, reference patterns, cutoffs. */
public final class PaperLearner implements Learner {
  private final Split split;
  private final PaperSettings settings;
  private final Screen.Inputs inputs;
  private final Ranking ranking;
  private final List<String> warnings;

  /** Makes the n_diff table. Only the first of its two passes reads the table. */
  public PaperLearner(Split split, PaperSettings settings, Screen.Inputs inputs) {
    split.requireBothClasses(Part.TRAIN, "learn");
    this.split = split;
    this.settings = settings;
    this.inputs = inputs;
    List<String> tests = inputs.tests();
    int width = tests.size();
    ScaleEstimator estimator = settings.scale();
    JavaRDD<Parcel<Object>> read =
        Blocks.of(split.dies(), tests)
            .mapPartitions(blocks -> firstPass(blocks, new TestStatistics(width, estimator)))
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      TestStatistics statistics =
          Passes.aggregate(
              only(read, TestStatistics.class), () -> new TestStatistics(width, estimator));
      HistogramPlan plan = statistics.plan(tests, settings);
      Broadcast<Parcel<HistogramPlan>> shared = Parcel.broadcast(split.dies().table(), plan);
      ranking =
          Passes.aggregate(
                  only(read, TrainingDies.class), () -> new Histograms(shared.value().get()))
              .rank(plan, settings.rankBy());
      warnings = statistics.missingByClass().warnings(tests);
    } finally {
      read.unpersist(false);
    }
  }

  /** The training dies of each block, and after the last the statistics of them all. */
  private static Iterator<Parcel<Object>> firstPass(
      Iterator<Block> blocks, TestStatistics statistics) {
    return Streams.lazily(
        blocks,
        some -> {
          Parcel<Object> training = new Parcel<>(statistics.read(some.next()));
          return some.hasNext() ? List.of(training) : List.of(training, new Parcel<>(statistics));
        });
  }

  private static <T> JavaRDD<T> only(JavaRDD<Parcel<Object>> read, Class<T> type) {
    return read.flatMap(
        parcel -> Stream.of(parcel.get()).filter(type::isInstance).map(type::cast).iterator());
  }

  public Ranking ranking() {
    return ranking;
  }

  @Override
  public Fitted fit(TuneSettings tuning) {
    return fit(tuning, settings.selection().select(ranking));
  }

  @Override
  public Fitted fit(TuneSettings tuning, int tests) {
    List<Cic> selected = settings.selection().select(ranking);
    return fit(
        tuning,
        Stream.concat(selected.stream(), ranking.cics().stream()).distinct().limit(tests).toList());
  }

  private Fitted fit(TuneSettings tuning, List<Cic> cics) {
    Scorer scorer =
        settings.indicator() == Indicator.COUNT
            ? new Scorer(cics)
            : new Scorer(cics, settings.indicator(), patterns(new Scorer(cics)));
    Tally tally = Tally.of(split.dies(), scorer);
    Cutoffs cutoffs = Tuning.tune(split, scorer, tally, Tuning.withoutFolds(split), tuning);
    return new Fitted(
        Screen.of(new Screen.Learned(Method.PAPER, scorer, ranking, warnings), cutoffs, inputs),
        split,
        tally);
  }

  private List<BitSet> patterns(Scorer counter) {
    long patterns = split.counts().of(Part.PATTERN, Label.DEFECTIVE);
    long good = split.counts().of(Part.PATTERN, Label.GOOD);
    if (patterns == 0 || good > 0) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "Cannot use --indicator %s: it needs pattern dies that are all defective, and the"
                  + " split column marks %d defective and %d good dies as pattern.",
              Names.word(settings.indicator()),
              patterns,
              good));
    }
    Limits.require(patterns, Limits.PATTERNS, "reference patterns", "Lower --train-patterns.");
    Map<String, Integer> places = Names.places(counter.tests());
    return Blocks.of(split.dies(), counter.tests())
        .flatMap(
            block -> {
              BitSet[] activity = counter.activities(block, places);
              return IntStream.of(block.dies(die -> block.part(die) == Part.PATTERN))
                  .mapToObj(die -> activity[die].toLongArray())
                  .iterator();
            })
        .collect()
        .stream()
        .map(BitSet::valueOf)
        .distinct()
        .toList();
  }
}
