package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.BinnedTraining;
import dev.waferscreen.internal.learn.boost.OutOfFoldScorer;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.split.Split;
import java.util.List;

/** The weighted method on Spark. The dies are binned once, for all models that it fits. */
final class WeightedLearner implements Learner {
  private final BinnedTraining training;
  private final WeightedMethod settings;
  private final BinnedTests tests;
  private final PassInput<BinnedBlock> binned;

  WeightedLearner(Split split, WeightedMethod settings, FittedModel.Inputs inputs) {
    this.settings = settings;
    training = BinnedTraining.of(split, inputs, false);
    List<BinEdges> edges = training.edges(training.split().dies(), inputs.tests());
    binned = training.forRounds(training.binned(edges));
    tests = BinnedTests.count(binned, inputs.tests(), edges);
  }

  @Override
  public Result fit(TuneSettings tuning) {
    return fit(tuning, settings.maxTests());
  }

  @Override
  public Result fit(TuneSettings tuning, int mostTests) {
    OutOfFoldScorer models =
        WeightedSearch.learn(
            binned, tests, training.folds(), settings.withMaxTests(mostTests), tuning.objective());
    return training.finish(training.split().dies(), WeightedMethod.NAME, models, tests, tuning);
  }

  @Override
  public void close() {
    binned.unpersist();
  }
}
