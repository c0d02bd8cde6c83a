package dev.waferscreen.internal.report;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LocatedBlock;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Set;
import java.util.stream.IntStream;

/** A pass that draws some wafers in full, with the reasons for each flagged die. */
public final class WaferGallery implements Aggregate<LocatedBlock, WaferGallery> {
  private static final long serialVersionUID = 1L;

  private final transient DieOutcomes outcomes;
  private final transient Set<String> wanted;
  private final HashMap<String, WaferPicture> wafers = new HashMap<>();

  public WaferGallery(DieOutcomes outcomes, Set<String> wanted) {
    this.outcomes = outcomes;
    this.wanted = wanted;
  }

  @Override
  public void add(LocatedBlock block) {
    double[] scores = outcomes.scores(block);
    double[] x = block.attribute(LocatedBlock.Attribute.X);
    double[] y = block.attribute(LocatedBlock.Attribute.Y);
    int[] dies = block.dies(die -> wanted.contains(block.wafer(die)));
    int[] flagged =
        IntStream.of(dies)
            .filter(die -> outcomes.of(block, die, scores[die]).isFlagged())
            .toArray();
    double[][] rows = block.rows(flagged, outcomes.scorer().inputs().size());
    for (int die : dies) {
      WaferPicture wafer = wafers.computeIfAbsent(block.wafer(die), unused -> new WaferPicture());
      DieGrid.Outcome outcome = outcomes.of(block, die, scores[die]);
      if (outcome != DieGrid.Outcome.NOT_MEASURED) {
        wafer.add(scores[die], block.label(die), outcomes.cutoff(block, die));
      }
      wafer
          .grid()
          .add(
              x[die],
              y[die],
              outcome,
              scores[die],
              outcome.isFlagged()
                  ? outcomes.reasons(rows[Arrays.binarySearch(flagged, die)])
                  : DieGrid.Reasons.NONE);
    }
  }

  @Override
  public WaferGallery merge(WaferGallery other) {
    other.wafers.forEach(
        (key, wafer) -> wafers.computeIfAbsent(key, unused -> new WaferPicture()).merge(wafer));
    return this;
  }

  public WaferPicture of(String wafer) {
    return wafers.getOrDefault(wafer, new WaferPicture());
  }
}
