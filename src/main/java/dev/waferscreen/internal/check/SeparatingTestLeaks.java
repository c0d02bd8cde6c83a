package dev.waferscreen.internal.check;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.text.Listing;
import java.util.List;
import java.util.function.Predicate;

/**
 * The columns that alone separate the defective dies from the good ones almost perfectly. Such a
 * column is often no measurement but a result of the verdict, as a test time or a bin is. No list
 * of names covers every tester's word for those, so this finds them by what they do.
 */
public final class SeparatingTestLeaks {
  /** With fewer training dies in a class, one of many tests separates them by chance. */
  private static final int FEWEST_DIES = 10;

  private static final double LEAST_KAPPA = 0.9;
  private static final double LEAST_CAUGHT = 0.95;

  private SeparatingTestLeaks() {}

  /** Takes ranges on single tests, each with the training dies that it holds. */
  public static void check(List<Cic> ranges, long defective, long good, Warnings warnings) {
    Predicate<Cic> separates =
        cic -> {
          Confusion outcome =
              new Confusion(cic.nPos(), cic.nNeg(), good - cic.nNeg(), defective - cic.nPos());
          return cic.further().isEmpty()
              && outcome.tpRate() >= LEAST_CAUGHT
              && outcome.kappa() >= LEAST_KAPPA;
        };
    List<String> tests =
        ranges.stream().filter(separates).map(cic -> cic.first().test()).distinct().toList();
    if (Math.min(defective, good) >= FEWEST_DIES && !tests.isEmpty()) {
      warnings.add(
          Warning.Kind.LEAK,
          "Possible leak: each of these columns alone all but separates the defective dies from the"
              + " good ones: %s. If one is no measurement, but follows from the result as a test"
              + " time, a test count or a bin does, leave it out.",
          Listing.of(tests));
    }
  }
}
