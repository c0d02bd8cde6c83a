package dev.waferscreen.internal.outlier.fit;

import dev.waferscreen.internal.stats.Distribution;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Scores a value by its test's own distribution: -ln of the chance that a good die is as far out in
 * any of the tests.
 *
 * @param aligned the distribution of the aligned values
 * @param unaligned that of the values as they are, for the wafers that have too few to be aligned
 * @param small those wafers
 * @param tests how many tests a die could be far out in
 */
public record TailYardstick(
    Alignment alignment, Distribution aligned, Distribution unaligned, BitSet small, int tests)
    implements Yardstick {
  /** The same for every wafer and site. */
  public static TailYardstick of(Distribution distribution, int tests) {
    return new TailYardstick(Alignment.NONE, distribution, distribution, new BitSet(), tests);
  }

  /** Each test has two sides. */
  private double chances() {
    return StrictMath.log(2.0 * tests);
  }

  @Override
  public double[] scores(double[] values, GroupValues group) {
    double[] scores = aligned.depths(alignment.apply(values, group));
    for (int wafer : small.stream().toArray()) {
      for (int die : group.byWafer()[wafer]) {
        scores[die] = unaligned.depth(values[die]);
      }
    }
    double chances = chances();
    for (int die = 0; die < scores.length; die++) {
      scores[die] -= chances;
    }
    return scores;
  }

  @Override
  public int side(int wafer, int site, double value) {
    List<Distribution.Mode> modes = (small.get(wafer) ? unaligned : aligned).modes();
    double own = small.get(wafer) ? value : alignment.of(wafer, site).apply(value);
    return own < modes.get(0).median() ? -1 : own > modes.get(modes.size() - 1).median() ? 1 : 0;
  }

  @Override
  public boolean bySite(int wafer) {
    return !small.get(wafer) && alignment.bySite();
  }

  @Override
  public Optional<Band> band(int wafer, int site, double score) {
    Distribution own = small.get(wafer) ? unaligned : aligned;
    Offsets.Offset offset = small.get(wafer) ? Offsets.Offset.NONE : alignment.of(wafer, site);
    double[] ends = own.within(score + chances());
    double sigmas = (ends[ends.length - 1] - ends[0]) / 2 / own.main().sigma();
    Arrays.setAll(ends, end -> offset.undo(ends[end]));
    return Optional.of(new Band(ends, sigmas));
  }
}
