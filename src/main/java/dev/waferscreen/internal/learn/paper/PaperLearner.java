package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.check.MissingValueLeaks;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.method.CutoffTuning;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.learn.paper.TestStatistics.TrainingDies;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.text.Names;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Algorithms 6 and 9 on Spark: statistics, histograms, Cics, reference patterns, cutoffs. */
final class PaperLearner implements Learner {
  private final Split split;
  private final PaperMethod settings;
  private final FittedModel.Inputs inputs;
  private final Ranking ranking;
  private final MissingValueLeaks missingValues;
  private final List<Cic> bestRanges;
  private final List<InstrumentCodes> codes;

  /** Ranks the tests in two passes. The first keeps the training dies for the second. */
  PaperLearner(Split given, PaperMethod settings, FittedModel.Inputs inputs) {
    given.requireBothClasses(Subset.TRAIN, "learn");
    split = given.onDriverIfSmall(inputs.tests());
    this.settings = settings;
    this.inputs = inputs;
    Passes first = learn(Collections.nCopies(inputs.tests().size(), InstrumentCodes.NONE));
    codes = first.statistics.codes();
    // Only all dies together show which values are codes, so a table with any is read again.
    Passes pass = codes.stream().anyMatch(InstrumentCodes::any) ? learn(codes) : first;
    ranking = pass.histograms.rank(pass.plan, settings.rankBy());
    bestRanges = pass.histograms.bestRanges(pass.plan);
    missingValues = pass.statistics.missingByClass();
  }

  private record Passes(TestStatistics statistics, HistogramPlan plan, Histograms histograms) {}

  private Passes learn(List<InstrumentCodes> known) {
    ScaleEstimator estimator = settings.scale();
    PassInput<TestStatistics.Read> read =
        Blocks.of(split.dies(), inputs.tests(), Blocks.With.NOTHING)
            .mapPartitions(blocks -> new TestStatistics(known, estimator).readAll(blocks))
            .persist();
    try {
      TestStatistics statistics = read.aggregate(() -> new TestStatistics(known, estimator));
      HistogramPlan plan = statistics.plan(inputs.tests(), settings);
      PassInput.Shared<HistogramPlan> shared = read.broadcast(plan);
      PassInput<TrainingDies> dies = read.map(TestStatistics.Read::dies).forShortPasses();
      return new Passes(statistics, plan, dies.aggregate(() -> new Histograms(shared.get())));
    } finally {
      read.unpersist();
    }
  }

  /** Every ranked test can become a Cic, also one that the selection left out. */
  @Override
  public int mostTests(FittedModel full) {
    return ranking.entries().size();
  }

  @Override
  public Result fit(TuneSettings tuning) {
    return fit(tuning, settings.selection().select(ranking));
  }

  @Override
  public Result fit(TuneSettings tuning, int tests) {
    List<Cic> selected = settings.selection().select(ranking);
    return fit(
        tuning,
        Stream.concat(selected.stream(), ranking.cics().stream()).distinct().limit(tests).toList());
  }

  private Result fit(TuneSettings tuning, List<Cic> cics) {
    List<BitSet> patterns = settings.indicator() == Indicator.COUNT ? List.of() : patterns(cics);
    Scorer scorer = new Scorer(cics, settings.indicator(), patterns, DerivedTests.NONE);
    ScoreAggregation scores = ScoreAggregation.of(split.dies(), scorer);
    CutoffTuning cutoffs =
        CutoffTuning.of(split, scorer, scores, CutoffTuning.withoutFolds(split), tuning);
    FittedModel.Learned learned =
        new FittedModel.Learned(PaperMethod.NAME, scorer, ranking, List.of());
    FittedModel model = new FittedModel(learned, cutoffs.cutoffs(), null, inputs, Map.of());
    return new Result(
        new TunedModel(model, split, scores, cutoffs), missingValues, bestRanges, codes);
  }

  /** The reference patterns of Qmax and Qmin: the distinct sets of Cics active in a pattern die. */
  private List<BitSet> patterns(List<Cic> cics) {
    long patterns = split.counts().of(Subset.PATTERN, Label.DEFECTIVE);
    long good = split.counts().of(Subset.PATTERN, Label.GOOD);
    if (patterns == 0 || good > 0) {
      throw Refusal.of(
          "Cannot use %s %s: it needs pattern dies that are all defective, and the split"
              + " column marks %d defective and %d good dies as pattern.",
          Setting.INDICATOR, Names.word(settings.indicator()), patterns, good);
    }
    SizeLimits.require(
        patterns,
        SizeLimits.PATTERNS,
        "reference patterns",
        Wording.of("Lower %s.", Setting.TRAIN_PATTERNS));
    Scorer counter = new Scorer(cics);
    Map<String, Integer> indexes = Names.indexes(counter.tests());
    PassData.Mapper<Block, List<BitSet>> ofBlock =
        block -> {
          BitSet[] activity = counter.activities(block, indexes);
          int[] dies = block.dies(die -> block.subset(die) == Subset.PATTERN);
          return IntStream.of(dies).mapToObj(die -> activity[die]).toList();
        };
    PassInput<Block> blocks = Blocks.of(split.dies(), counter.tests(), Blocks.With.NOTHING);
    return blocks.map(ofBlock).list().stream().flatMap(List::stream).distinct().toList();
  }
}
