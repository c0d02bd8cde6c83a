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
 * Kappa against the number of tests, which shows how few tests a model needs.
 *
 * @param models models on more and more tests, among them the full one
 * @param chosen the smallest whose tuned kappa is within the tolerance of the full one's
 */
public record Shortlist(List<TunedModel> models, TunedModel full, TunedModel chosen) {
  public static final double TOLERANCE = 0.02;

  /** Every number of tests up to this is tried. After it, each is a third more than the last. */
  private static final int EVERY_UP_TO = 6;

  public static void checkTolerance(double tolerance) {
    if (!(tolerance >= 0 && tolerance <= 1)) {
      throw Refusal.of(
          "Cannot use %s %s: it is a loss of kappa, from 0 to 1.", Setting.TOLERANCE, tolerance);
    }
  }

  /** Fits every size, up to the most tests that the method can use. */
  public static Shortlist of(Learner learner, TunedModel full, double tolerance) {
    Map<Integer, TunedModel> bySize = new TreeMap<>(Map.of(tests(full), full));
    otherSizes(learner, full, learner.mostTests(full.model()))
        .forEach(model -> bySize.putIfAbsent(tests(model), model));
    List<TunedModel> models = List.copyOf(bySize.values());
    return new Shortlist(models, full, smallest(models.stream(), full, tolerance));
  }

  /** The model that {@link #of} would choose, found without fitting the larger ones. */
  public static TunedModel smallest(Learner learner, TunedModel full, double tolerance) {
    return smallest(otherSizes(learner, full, tests(full)), full, tolerance);
  }

  private static TunedModel smallest(Stream<TunedModel> models, TunedModel full, double tolerance) {
    return models.filter(model -> kappa(model) >= kappa(full) - tolerance).findFirst().orElse(full);
  }

  private static Stream<TunedModel> otherSizes(Learner learner, TunedModel full, int most) {
    TuneSettings tuning = full.model().cutoffs().settings();
    return IntStream.concat(
            IntStream.iterate(1, n -> n < most, n -> n < EVERY_UP_TO ? n + 1 : n + n / 3),
            IntStream.of(most))
        .filter(n -> n != tests(full))
        .mapToObj(n -> learner.fit(tuning, n).withLeakChecks());
  }

  public static int tests(TunedModel tuned) {
    return tuned.model().scorer().tests().size();
  }

  private static double kappa(TunedModel tuned) {
    return tuned.model().cutoffs().outcome().kappa();
  }
}
