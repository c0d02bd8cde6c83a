package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.SortedSamples;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.BinnedTraining;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldScorer;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The joint method on Spark. Two passes bin and count every test, and a sample selects and combines
 * tests. Boosting then needs only those, for a draw of the dies that the driver holds.
 */
final class JointLearner implements Learner {
  /** The most tests that are candidates. The sample relates each of them to all others. */
  private static final int MAX_POOL = 768;

  /** Boosting looks at no more than about this many training dies of each class. */
  private static final int MAX_DRAWN = 100_000;

  private final BinnedTraining training;
  private final JointMethod settings;
  private final BinnedTests tests;
  private final List<String> pool;
  private final List<DieSample.Die> sample;

  JointLearner(Split split, JointMethod settings, FittedModel.Inputs inputs) {
    this.settings = settings;
    training = BinnedTraining.of(split, inputs, true);
    List<BinEdges> edges = training.edges(training.split().dies(), inputs.tests());
    tests = BinnedTests.count(training.binned(edges), inputs.tests(), edges);
    pool = pool(tests, inputs);
    sample = sample(training);
  }

  private List<DieSample.Die> sample(BinnedTraining from) {
    DieSample.Pick pick = from.sample(Subset.TRAIN, BinnedTraining.SAMPLE)::dies;
    int width = pool.size();
    return Blocks.of(from.split().dies(), pool, Blocks.With.DRAWS)
        .aggregate(() -> new DieSample(width, pick))
        .dies();
  }

  /** The best tests, in their own order. One that some file lacks is only a last resort. */
  private static List<String> pool(BinnedTests tests, FittedModel.Inputs inputs) {
    List<String> ranked = tests.bySeparation();
    List<String> whole =
        ranked.stream().filter(test -> !inputs.unscaled(test).lineage().patchy()).toList();
    Set<String> best =
        (whole.isEmpty() ? ranked : whole).stream().limit(MAX_POOL).collect(Collectors.toSet());
    if (best.isEmpty()) {
      throw BinnedTests.noCic();
    }
    return tests.columns().names().stream().filter(best::contains).toList();
  }

  @Override
  public Result fit(TuneSettings tuning) {
    return fit(tuning, settings.maxTests());
  }

  @Override
  public Result fit(TuneSettings tuning, int wanted) {
    int mostTests = Math.min(wanted, JointMethod.MOST_TESTS);
    JointPlan plan = JointPlan.of(sample, pool, tests, mostTests);
    DieTable dies = training.split().dies();
    Learned plain = learn(training, dies, plan);
    if (settings.usePlaces()) {
      List<String> leading =
          tests.bySeparation().stream().filter(plan.tests(BinnedBlock.TUNE)::contains).toList();
      PlaceSelection selection = PlaceSelection.of(training, plain.countedOnDrawn(), leading);
      PlaceFeatures places = selection.places();
      if (!places.equals(PlaceFeatures.NONE)) {
        BinnedTraining refolded = selection.training();
        DieTable placed = PlaceColumns.add(refolded.split().dies(), places.tests());
        JointPlan base =
            refolded.equals(training)
                ? plan
                : JointPlan.of(sample(refolded), pool, tests, mostTests);
        Learned model =
            learn(refolded, placed, base.with(places, refolded.edges(placed, places.names())));
        if (!model.countedOnDrawn().whole().tests().isEmpty()) {
          return refolded.finish(placed, JointMethod.NAME, model.countedOnAll(), tests, tuning);
        }
      }
    }
    return training.finish(dies, JointMethod.NAME, plain.countedOnAll(), tests, tuning);
  }

  /** Counting the Cics' hits on all dies takes a pass, so only the model that is kept does it. */
  private record Learned(
      JointPlan plan,
      List<LogisticFit> fits,
      PassData<BinnedBlock> drawn,
      PassData<BinnedBlock> all) {
    OutOfFoldScorer countedOnDrawn() {
      return plan.models(drawn, fits);
    }

    OutOfFoldScorer countedOnAll() {
      return plan.models(all, fits);
    }
  }

  private Learned learn(BinnedTraining from, DieTable dies, JointPlan plan) {
    PassInput<Block> blocks = Blocks.of(dies, plan.inputs(), Blocks.With.DRAWS);
    PassInput.Shared<JointPlan> shared = blocks.broadcast(plan);
    Function<DieSample.Pick, PassInput<BinnedBlock>> binned =
        pick -> blocks.map(block -> shared.get().binned(block.only(pick.apply(block))));
    SortedSamples.Pick train = from.sample(Subset.TRAIN, MAX_DRAWN);
    SortedSamples.Pick tune = from.sample(Subset.TUNE, MAX_DRAWN / 2);
    DieSample.Pick some = block -> ArrayUtils.addAll(train.dies(block), tune.dies(block));
    DieSample.Pick all = block -> block.dies(die -> block.subset(die) == Subset.TRAIN);
    BinnedBlock drawn = new BinnedBlock(binned.apply(some).list(), plan.columns().size());
    PassData<BinnedBlock> onDriver = PassData.of(List.of(drawn));
    boolean complete = drawn.training == from.split().counts().of(Subset.TRAIN);
    List<LogisticFit> fits = JointSearch.learn(plan, drawn, from.folds(), settings);
    return new Learned(plan, fits, onDriver, complete ? onDriver : binned.apply(all));
  }
}
