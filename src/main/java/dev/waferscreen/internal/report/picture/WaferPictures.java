package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LocatedBlock;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Set;
import java.util.stream.IntStream;

/** A pass that gathers the pictures of some wafers, with the reasons for each flagged die. */
public final class WaferPictures implements Aggregate<LocatedBlock, WaferPictures> {

  private final transient DiePredictor predictor;
  private final transient Set<String> wanted;
  private final HashMap<String, WaferPicture> wafers = new HashMap<>();

  public WaferPictures(DiePredictor predictor, Set<String> wanted) {
    this.predictor = predictor;
    this.wanted = wanted;
  }

  @Override
  public void add(LocatedBlock block) {
    double[] scores = predictor.scores(block);
    DieOutcome[] outcomes = predictor.outcomes(block, scores);
    double[] x = block.attribute(LocatedBlock.Attribute.X);
    double[] y = block.attribute(LocatedBlock.Attribute.Y);
    int[] dies = block.dies(die -> wanted.contains(block.wafer(die)));
    int[] flagged = IntStream.of(dies).filter(die -> outcomes[die].isFlagged()).toArray();
    double[][] rows = block.rows(flagged, predictor.scorer().inputs().size());
    for (int die : dies) {
      WaferPicture wafer = wafers.computeIfAbsent(block.wafer(die), unused -> new WaferPicture());
      if (outcomes[die] != DieOutcome.NOT_MEASURED) {
        wafer.add(scores[die], block.label(die), predictor.cutoff(block, die));
      }
      DieGrid.Reasons reasons =
          outcomes[die].isFlagged()
              ? predictor.reasons(rows[Arrays.binarySearch(flagged, die)])
              : DieGrid.Reasons.NONE;
      wafer.grid().add(x[die], y[die], outcomes[die], scores[die], reasons);
    }
  }

  @Override
  public WaferPictures merge(WaferPictures other) {
    other.wafers.forEach(
        (key, wafer) -> wafers.computeIfAbsent(key, unused -> new WaferPicture()).merge(wafer));
    return this;
  }

  public WaferPicture of(String wafer) {
    return wafers.getOrDefault(wafer, new WaferPicture());
  }
}
