package dev.waferscreen.internal.die;

import java.io.Serializable;
import java.util.List;

/**
 * The yields and bin counts of what was read, as a tester's own summary would list them. The first
 * wafers are listed in natural order, and a lot without wafers counts as one.
 */
public record LotOverview(
    List<String> lots,
    long wafers,
    List<String> steps,
    Yield all,
    List<Bin> bins,
    List<Yield> firstWafers) {
  public LotOverview withBins(List<Bin> others) {
    return new LotOverview(lots, wafers, steps, all, others, firstWafers);
  }

  /** The dies of one wafer, or of all. Those that neither passed nor failed have no verdict. */
  public record Yield(String wafer, long dies, long retests, long passed, long failed)
      implements Serializable {
    public Yield withRetests(long count) {
      return new Yield(wafer, dies, count, passed, failed);
    }

    public double share() {
      return passed + failed == 0 ? Double.NaN : (double) passed / dies;
    }
  }

  /** The dies of one hard bin with one verdict. An empty step stands for all steps. */
  public record Bin(String step, String bin, Verdict verdict, long dies) {}
}
