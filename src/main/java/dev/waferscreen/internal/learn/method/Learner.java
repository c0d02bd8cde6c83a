package dev.waferscreen.internal.learn.method;

import dev.waferscreen.internal.check.CodeWarnings;
import dev.waferscreen.internal.check.MissingValueLeaks;
import dev.waferscreen.internal.check.SeparatingTestLeaks;
import dev.waferscreen.internal.check.TesterLimitLeaks;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A method that has read the dies once, and can then give models that read more or fewer tests. */
public interface Learner extends AutoCloseable {
  /**
   * A model, and what the leak checks need to know of the dies that it was learned from.
   *
   * @param bestRanges for each test, the range that best separates the two classes of training dies
   * @param codes for each test, the overflow codes that were found in it
   */
  record Result(
      TunedModel fitted,
      MissingValueLeaks missingValues,
      List<Cic> bestRanges,
      List<InstrumentCodes> codes) {
    /** The model with the warnings of every leak check. None of them looks at the holdout. */
    public TunedModel withLeakChecks() {
      FittedModel model = fitted.model();
      Warnings leaks = new Warnings();
      missingValues.check(model.inputs().tests(), leaks);
      Ranking training = model.learned().ranking();
      List<Cic> ranges =
          Stream.concat(bestRanges.stream(), model.scorer().cics().stream())
              .filter(cic -> !model.scorer().derived().has(cic.first().test()))
              .toList();
      SeparatingTestLeaks.check(ranges, training.defective(), training.good(), leaks);
      Set<Subset> subsets = Set.of(Subset.TRAIN, Subset.PATTERN, Subset.TUNE);
      TesterLimitLeaks.check(fitted.split().dies(), subsets, model, leaks);
      Map<String, List<Double>> coded = new LinkedHashMap<>();
      for (int test = 0; test < codes.size(); test++) {
        // Scaled within its wafer, a code is no longer the number that the user knows.
        if (codes.get(test).any() && model.inputs().drift().isNone()) {
          coded.put(model.inputs().tests().get(test), codes.get(test).found());
        }
      }
      CodeWarnings.ofTraining(coded, leaks);
      return new TunedModel(
          model.withWarnings(leaks.list()), fitted.split(), fitted.scores(), fitted.tuning());
    }
  }

  /** The model that the settings ask for. */
  Result fit(TuneSettings tuning);

  /** The best model that reads at most the given number of tests. */
  Result fit(TuneSettings tuning, int tests);

  /** The most tests that a shortlist of this model may try. */
  default int mostTests(FittedModel full) {
    return full.scorer().tests().size();
  }

  /** Frees what is kept on the executors. */
  @Override
  default void close() {}
}
