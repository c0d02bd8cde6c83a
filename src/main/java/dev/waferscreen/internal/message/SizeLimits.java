package dev.waferscreen.internal.message;

/** The sizes past which a job is refused, so that the driver's memory never depends on the dies. */
public final class SizeLimits {
  public static final int TESTS = 20_000;
  public static final int BINS = 100_000;

  /** Tests times bins: the counters in each of the two histograms of a task. */
  public static final long HISTOGRAM_CELLS = 20_000_000;

  public static final int PATTERNS = 100_000;
  public static final int BATCHES = 500_000;

  /** Every pass of a refit sums a square matrix with a row and a column for each Cic. */
  public static final int WEIGHTED_CICS = 1000;

  /** Wafers or lots times tests, for scaling within them. Each has a centre and a spread. */
  public static final long NORMS = 10_000_000;

  /** Dies times tests of one wafer, which a task of the outlier screens holds at once. */
  public static final long WAFER_VALUES = 40_000_000;

  private SizeLimits() {}

  public static void require(long count, long limit, String what, String advice) {
    require(count, limit, what, new Wording.Each(advice, advice));
  }

  public static void require(long count, long limit, String what, Wording advice) {
    if (count > limit) {
      throw Refusal.of("Cannot handle %,d %s: the limit is %,d. %s", count, what, limit, advice);
    }
  }

  public static void requireFewBatches(long batches) {
    require(
        batches,
        BATCHES,
        "or more batches",
        new Wording.Each(
            "Use larger ones, such as --batch lot.", "Use larger ones, such as batchCols lot."));
  }
}
