package dev.waferscreen.internal.learn;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.domain.CodeWarnings;
import dev.waferscreen.internal.domain.SplitRole;
import dev.waferscreen.internal.domain.Warnings;
import dev.waferscreen.internal.leak.MissingValues;
import dev.waferscreen.internal.leak.RepeatedLimits;
import dev.waferscreen.internal.leak.SeparatingTests;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.numeric.Codes;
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
   * @param bestRanges for each test, the range that best tells the training dies apart
   * @param codes by test
   */
  record Result(
      Fitted fitted, MissingValues missingValues, List<Cic> bestRanges, List<Codes> codes) {
    /** The model with the warnings of every leak check. None of them looks at the holdout. */
    public Fitted checked() {
      Screen screen = fitted.screen();
      Warnings leaks = new Warnings();
      missingValues.check(screen.inputs().tests(), leaks);
      Ranking training = screen.learned().ranking();
      List<Cic> ranges =
          Stream.concat(bestRanges.stream(), screen.scorer().cics().stream())
              .filter(cic -> !screen.scorer().derived().has(cic.first().test()))
              .toList();
      SeparatingTests.of(ranges, training.defective(), training.good()).check(leaks);
      Set<SplitRole> roles = Set.of(SplitRole.TRAIN, SplitRole.PATTERN, SplitRole.TUNE);
      RepeatedLimits.check(fitted.split().dies(), roles, screen, leaks);
      Map<String, List<Double>> coded = new LinkedHashMap<>();
      for (int test = 0; test < codes.size(); test++) {
        // Scaled within its wafer, a code is no longer the number that the user knows.
        if (codes.get(test).any() && screen.inputs().drift().isNone()) {
          coded.put(screen.inputs().tests().get(test), codes.get(test).found());
        }
      }
      CodeWarnings.ofTraining(coded, leaks);
      return new Fitted(
          screen.warningOf(leaks.list()), fitted.split(), fitted.scores(), fitted.tuning());
    }
  }

  /** The model that the settings ask for. */
  Result fit(TuneSettings tuning);

  /** The best model on at most so many tests. */
  Result fit(TuneSettings tuning, int tests);

  /** The most tests that a shortlist of this model may try. */
  default int mostTests(Screen full) {
    return full.scorer().tests().size();
  }

  /** Frees what is kept on the executors. */
  @Override
  default void close() {}
}
