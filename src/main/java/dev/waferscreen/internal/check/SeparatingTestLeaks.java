package dev.waferscreen.internal.check;

import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The tests that alone all but separate the classes. No list of names covers every tester's word
 * for a test time, a test count or a bin, and this finds them by what they do.
 */
public record SeparatingTestLeaks(List<String> tests) {
  /** With fewer training dies in a class, one of many tests separates them by chance. */
  private static final int FEW = 10;

  private static final double KAPPA = 0.9;
  private static final double CAUGHT = 0.95;

  /** Takes ranges on single tests, each with the training dies that it holds. */
  public static SeparatingTestLeaks of(List<Cic> ranges, long defective, long good) {
    Predicate<Cic> separates =
        cic -> {
          Confusion outcome =
              new Confusion(cic.nPos(), cic.nNeg(), good - cic.nNeg(), defective - cic.nPos());
          return cic.further().isEmpty() && outcome.tpRate() >= CAUGHT && outcome.kappa() >= KAPPA;
        };
    Stream<Cic> all = Math.min(defective, good) < FEW ? Stream.empty() : ranges.stream();
    return new SeparatingTestLeaks(
        all.filter(separates).map(cic -> cic.first().test()).distinct().toList());
  }

  public void check(Warnings warnings) {
    if (!tests.isEmpty()) {
      warnings.add(
          Warning.Kind.LEAK,
          "Possible leak: each of these columns alone all but separates the defective dies from the"
              + " good ones: %s. If one is no measurement, but follows from the result as a test"
              + " time, a test count or a bin does, leave it out.",
          Names.list(tests));
    }
  }
}
