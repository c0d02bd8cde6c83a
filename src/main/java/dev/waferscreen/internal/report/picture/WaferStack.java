package dev.waferscreen.internal.report.picture;

import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.report.data.WaferPriority;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/**
 * A pass that stacks all wafers into one map, and counts what decides which wafers are drawn in
 * full. It counts instrument codes too, which saves a pass.
 */
public final class WaferStack implements Aggregate<LocatedBlock, WaferStack> {

  /** The dies of one wafer. */
  private static final class Counts implements Serializable {

    private long dies;
    private long errors;
    private long flagged;
    private long labelled;
    private long heldOut;

    private Counts plus(Counts other) {
      dies += other.dies;
      errors += other.errors;
      flagged += other.flagged;
      labelled += other.labelled;
      heldOut += other.heldOut;
      return this;
    }
  }

  private final transient DiePredictor predictor;
  private final DieGrid grid = new DieGrid();
  private final HashMap<String, Counts> wafers = new HashMap<>();

  private final InstrumentCodeCounts coded;

  public WaferStack(DiePredictor predictor) {
    this.predictor = predictor;
    coded = new InstrumentCodeCounts(predictor);
  }

  @Override
  public void add(LocatedBlock block) {
    double[] scores = predictor.scores(block);
    DieOutcome[] outcomes = predictor.outcomes(block, scores);
    double[] x = block.attribute(LocatedBlock.Attribute.X);
    double[] y = block.attribute(LocatedBlock.Attribute.Y);
    coded.add(block, outcomes);
    for (int die = 0; die < scores.length; die++) {
      DieOutcome outcome = outcomes[die];
      grid.add(x[die], y[die], outcome, scores[die], DieGrid.Reasons.NONE);
      Counts counts = wafers.computeIfAbsent(block.wafer(die), unused -> new Counts());
      boolean labelled = outcome != DieOutcome.NOT_MEASURED && block.label(die) != Label.UNKNOWN;
      counts.dies++;
      counts.errors += outcome == DieOutcome.OVERKILL || outcome == DieOutcome.ESCAPE ? 1 : 0;
      counts.flagged += outcome.isFlagged() ? 1 : 0;
      counts.labelled += labelled ? 1 : 0;
      counts.heldOut += labelled && block.subset(die) == Subset.HOLDOUT ? 1 : 0;
    }
  }

  @Override
  public WaferStack merge(WaferStack other) {
    grid.merge(other.grid);
    coded.merge(other.coded);
    other.wafers.forEach((name, counts) -> wafers.merge(name, counts, Counts::plus));
    return this;
  }

  public InstrumentCodeCounts coded() {
    return coded;
  }

  public DieGrid grid() {
    return grid;
  }

  public int wafers() {
    return wafers.size();
  }

  /** The keys of the wafers to draw in full, in their order. */
  public List<String> drawn(BatchesApart apart) {
    List<WaferPriority> all = new ArrayList<>();
    wafers.forEach(
        (key, counts) ->
            all.add(
                new WaferPriority(
                    key, counts.dies, apart.contains(key), counts.errors, counts.flagged)));
    return WaferPriority.drawn(all.stream()).stream().sorted(KeyText.ORDER).toList();
  }

  /** Whether all labelled dies of a wafer are in the holdout. */
  public boolean isHeldOut(String wafer) {
    Counts counts = Objects.requireNonNull(wafers.get(wafer));
    return counts.labelled > 0 && counts.heldOut == counts.labelled;
  }
}
