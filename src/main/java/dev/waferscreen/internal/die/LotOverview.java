package dev.waferscreen.internal.die;

import java.io.Serializable;
import java.util.List;

/**
 * What was read, in the terms of a tester's own summary.
 *
 * @param firstWafers the first wafers in their natural order; a lot without wafers is one line
 */
public record LotOverview(
    List<String> lots,
    long wafers,
    List<String> steps,
    Yield all,
    List<Bin> bins,
    List<Yield> firstWafers) {
  /** The dies of a wafer, or of all; those that neither passed nor failed have no verdict. */
  public record Yield(String wafer, long dies, long retests, long passed, long failed)
      implements Serializable {
    public Yield plus(Yield other) {
      return new Yield(
          wafer,
          dies + other.dies,
          retests + other.retests,
          passed + other.passed,
          failed + other.failed);
    }

    public double share() {
      return passed + failed == 0 ? Double.NaN : (double) passed / dies;
    }
  }

  /** The dies of one hard bin with one verdict, in a step or else in all. */
  public record Bin(String step, String bin, Verdict verdict, long dies) {}
}
