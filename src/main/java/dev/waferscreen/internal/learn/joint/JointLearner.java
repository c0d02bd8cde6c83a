package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.pass.SortedSamples;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.BinnedTraining;
import dev.waferscreen.internal.learn.boost.FoldModels;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The joint method on Spark. Two wide passes bin and count every test, and a sample chooses and
 * combines tests. The rounds then need only the chosen ones, of a draw of the dies that the driver
 * holds.
 */
final class JointLearner implements Learner {
  /** The most tests of which the sample relates each to all others. */
  private static final int POOL = 768;

  /** The rounds look at about so many training dies of each class at most. */
  private static final int DRAWN = 100_000;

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

  /** The tests that vary, in their own order. One that some file lacks is a last resort. */
  private static List<String> pool(BinnedTests tests, FittedModel.Inputs inputs) {
    List<String> ranked = tests.leading();
    List<String> whole =
        ranked.stream().filter(test -> !inputs.unscaled(test).lineage().patchy()).toList();
    Set<String> best =
        (whole.isEmpty() ? ranked : whole).stream().limit(POOL).collect(Collectors.toSet());
    if (best.isEmpty()) {
      throw BinnedTests.noCic();
    }
    return tests.names().stream().filter(best::contains).toList();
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
    List<String> leading =
        tests.leading().stream().filter(plan.tests(BinnedBlock.TUNE)::contains).toList();
    PlaceChoice choice =
        settings.usePlaces()
            ? PlaceChoice.of(training, plain.onDrawn(), leading)
            : new PlaceChoice(Places.NONE, training);
    Places places = choice.places();
    if (!places.equals(Places.NONE)) {
      BinnedTraining anew = choice.training();
      DieTable placed = PlaceColumns.add(anew.split().dies(), places.tests());
      JointPlan dealt =
          anew.equals(training) ? plan : JointPlan.of(sample(anew), pool, tests, mostTests);
      Learned model = learn(anew, placed, dealt.with(places, anew.edges(placed, places.names())));
      if (!model.onDrawn().whole().tests().isEmpty()) {
        return anew.finish(placed, JointMethod.NAME, model.onAll(), tests, tuning);
      }
    }
    return training.finish(dies, JointMethod.NAME, plain.onAll(), tests, tuning);
  }

  /** Fits, whose hits can be counted on the drawn dies or on all. */
  private record Learned(
      JointPlan plan, List<LogisticFit> fits, Source<BinnedBlock> drawn, Source<BinnedBlock> all) {
    FoldModels onDrawn() {
      return plan.models(drawn, fits);
    }

    FoldModels onAll() {
      return plan.models(all, fits);
    }
  }

  private Learned learn(BinnedTraining from, DieTable dies, JointPlan plan) {
    PassInput<Block> blocks = Blocks.of(dies, plan.inputs(), Blocks.With.DRAWS);
    PassInput.Shared<JointPlan> shared = blocks.share(plan);
    SortedSamples.Pick learning = from.sample(Subset.TRAIN, DRAWN);
    SortedSamples.Pick tuning = from.sample(Subset.TUNE, DRAWN / 2);
    BinnedBlock drawn =
        new BinnedBlock(
            blocks
                .map(
                    block ->
                        shared
                            .get()
                            .binned(
                                block.only(
                                    ArrayUtils.addAll(learning.dies(block), tuning.dies(block)))))
                .list(),
            plan.columns().size());
    Source<BinnedBlock> held = Source.of(List.of(drawn));
    return new Learned(
        plan,
        plan.learn(drawn, from.folds(), settings),
        held,
        drawn.training == from.split().counts().of(Subset.TRAIN)
            ? held
            : blocks.map(
                block ->
                    shared
                        .get()
                        .binned(block.only(block.dies(die -> block.subset(die) == Subset.TRAIN)))));
  }
}
