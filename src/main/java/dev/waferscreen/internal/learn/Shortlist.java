package dev.waferscreen.internal.learn;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Quality against the number of tests kept.
 *
 * @param steps models on ever more tests, the full one among them
 * @param chosen the first that is within the tolerance of the full one, on the dies that tuned them
 */
public record Shortlist(List<TunedModel> steps, TunedModel full, TunedModel chosen) {
  public static final double TOLERANCE = 0.02;

  /** Up to here every number is tried, and then each is a third more than the last. */
  private static final int EVERY_UP_TO = 6;

  public static void checkTolerance(double tolerance) {
    if (!(tolerance >= 0 && tolerance <= 1)) {
      throw Refusal.of(
          "Cannot use %s %s: it is a loss of kappa, from 0 to 1.", Setting.TOLERANCE, tolerance);
    }
  }

  /** Every step up to the most tests that the method can use. */
  public static Shortlist of(Learner learner, TunedModel full, double tolerance) {
    Map<Integer, TunedModel> bySize = new TreeMap<>(Map.of(tests(full), full));
    ladder(learner, full, learner.mostTests(full.model()))
        .forEach(step -> bySize.putIfAbsent(tests(step), step));
    List<TunedModel> steps = List.copyOf(bySize.values());
    return new Shortlist(steps, full, smallest(steps.stream(), full, tolerance));
  }

  /** Only the chosen step, found without fitting those after it. */
  public static TunedModel smallest(Learner learner, TunedModel full, double tolerance) {
    return smallest(ladder(learner, full, tests(full)), full, tolerance);
  }

  private static TunedModel smallest(Stream<TunedModel> steps, TunedModel full, double tolerance) {
    return steps.filter(step -> kappa(step) >= kappa(full) - tolerance).findFirst().orElse(full);
  }

  private static Stream<TunedModel> ladder(Learner learner, TunedModel full, int most) {
    TuneSettings tuning = full.model().cutoffs().settings();
    return IntStream.concat(
            IntStream.iterate(1, n -> n < most, n -> n < EVERY_UP_TO ? n + 1 : n + n / 3),
            IntStream.of(most))
        .filter(n -> n != tests(full))
        .mapToObj(n -> learner.fit(tuning, n).checked());
  }

  public static int tests(TunedModel step) {
    return step.model().scorer().tests().size();
  }

  public static double kappa(TunedModel step) {
    return step.model().cutoffs().outcome().kappa();
  }
}
