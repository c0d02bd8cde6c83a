package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.engine.Items;
import dev.waferscreen.internal.learn.Learner;
import dev.waferscreen.internal.learn.bins.BinEdges;
import dev.waferscreen.internal.learn.bins.BinnedBlock;
import dev.waferscreen.internal.learn.bins.BinnedTests;
import dev.waferscreen.internal.learn.bins.BinnedTraining;
import dev.waferscreen.internal.learn.bins.FoldModels;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.split.Split;
import java.util.List;

/** The weighted method on Spark: the dies are binned once, and each model is rounds over them. */
final class WeightedLearner implements Learner {
  private final BinnedTraining training;
  private final WeightedMethod settings;
  private final BinnedTests tests;
  private final Items<BinnedBlock> binned;

  WeightedLearner(Split split, WeightedMethod settings, Screen.Inputs inputs) {
    this.settings = settings;
    training = BinnedTraining.of(split, inputs, false);
    List<BinEdges> edges = training.edges(training.split().dies(), inputs.tests());
    binned = training.forRounds(training.binned(edges), edges.size());
    tests = BinnedTests.count(binned, inputs.tests(), edges);
  }

  @Override
  public Result fit(TuneSettings tuning) {
    return fit(tuning, settings.maxTests());
  }

  @Override
  public Result fit(TuneSettings tuning, int mostTests) {
    FoldModels models =
        WeightedSearch.learn(
            binned, tests, training.folds(), settings.withMaxTests(mostTests), tuning.objective());
    return training.finish(training.split().dies(), WeightedMethod.NAME, models, tests, tuning);
  }

  @Override
  public void close() {
    binned.release();
  }
}
