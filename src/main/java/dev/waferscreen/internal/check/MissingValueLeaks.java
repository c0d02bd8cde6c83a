package dev.waferscreen.internal.check;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.text.Listing;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the tests whose missing values give the label away. A tester that stops at the first fail
 * leaves the later tests empty on failed dies, so a model could learn the fail from the gaps.
 */
public final class MissingValueLeaks implements Serializable {

  /**
   * A test leaks where the shares of the two classes that lack it differ by more than this, and by
   * more than {@link #STANDARD_ERRORS} in a pooled two-proportion z-test.
   */
  private static final double LEAST_DIFFERENCE = 0.2;

  private static final double STANDARD_ERRORS = 4;

  private final long[] dies = new long[2];
  private final long[][] missing;

  public MissingValueLeaks(int tests) {
    missing = new long[2][tests];
  }

  public void addDies(int label, long count) {
    dies[label] += count;
  }

  public void addMissing(int label, int test, long count) {
    missing[label][test] += count;
  }

  public void merge(MissingValueLeaks other) {
    Counters.add(dies, other.dies);
    Counters.add(missing[Label.GOOD], other.missing[Label.GOOD]);
    Counters.add(missing[Label.DEFECTIVE], other.missing[Label.DEFECTIVE]);
  }

  /** Warns of the tests that are missing far more often on one class, if there are any. */
  public void check(List<String> tests, Warnings warnings) {
    List<Integer> leaks = IntStream.range(0, tests.size()).filter(this::leaks).boxed().toList();
    if (leaks.isEmpty()) {
      return;
    }
    int first = leaks.get(0);
    warnings.add(
        Warning.Kind.LEAK,
        "Possible leak: some tests are missing far more often on one class, as when a tester stops"
            + " at the first fail: %s. The first is missing on %.0f%% of the defective and %.0f%%"
            + " of the good dies. To ask whether earlier tests predict the fail, offer only those,"
            + " as --before TEST does.",
        Listing.of(leaks.stream().map(tests::get).toList()),
        100 * share(Label.DEFECTIVE, first),
        100 * share(Label.GOOD, first));
  }

  private boolean leaks(int test) {
    double pooled = (double) (missing[0][test] + missing[1][test]) / (dies[0] + dies[1]);
    double error = Math.sqrt(pooled * (1 - pooled) * (1.0 / dies[0] + 1.0 / dies[1]));
    return Math.abs(share(0, test) - share(1, test))
        > Math.max(LEAST_DIFFERENCE, STANDARD_ERRORS * error);
  }

  private double share(int label, int test) {
    return (double) missing[label][test] / dies[label];
  }
}
