package dev.waferscreen.internal.report;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LocatedBlock;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A pass that stacks all wafers, counts what decides which of them are drawn, and finds codes. */
public final class WaferStack implements Aggregate<LocatedBlock, WaferStack> {
  private static final long serialVersionUID = 1L;

  /** The dies of one wafer. */
  private static final class Counts implements Serializable {
    private static final long serialVersionUID = 1L;

    private long dies;
    private long errors;
    private long flagged;
    private long judged;
    private long heldOut;

    private Counts plus(Counts other) {
      dies += other.dies;
      errors += other.errors;
      flagged += other.flagged;
      judged += other.judged;
      heldOut += other.heldOut;
      return this;
    }
  }

  private final transient DieOutcomes outcomes;
  private final DieGrid grid = new DieGrid();
  private final HashMap<String, Counts> wafers = new HashMap<>();

  private final CodedDies coded;

  public WaferStack(DieOutcomes outcomes) {
    this.outcomes = outcomes;
    coded = new CodedDies(outcomes);
  }

  @Override
  public void add(LocatedBlock block) {
    double[] scores = outcomes.scores(block);
    double[] x = block.attribute(LocatedBlock.Attribute.X);
    double[] y = block.attribute(LocatedBlock.Attribute.Y);
    coded.add(block, scores);
    for (int die = 0; die < scores.length; die++) {
      DieGrid.Outcome outcome = outcomes.of(block, die, scores[die]);
      grid.add(x[die], y[die], outcome, scores[die], DieGrid.Reasons.NONE);
      Counts counts = wafers.computeIfAbsent(block.wafer(die), unused -> new Counts());
      boolean judged = outcome != DieGrid.Outcome.NOT_MEASURED && block.label(die) != Label.UNKNOWN;
      counts.dies++;
      counts.errors +=
          outcome == DieGrid.Outcome.OVERKILL || outcome == DieGrid.Outcome.ESCAPE ? 1 : 0;
      counts.flagged += outcome.isFlagged() ? 1 : 0;
      counts.judged += judged ? 1 : 0;
      counts.heldOut += judged && block.subset(die) == Subset.HOLDOUT ? 1 : 0;
    }
  }

  @Override
  public WaferStack merge(WaferStack other) {
    grid.merge(other.grid);
    coded.merge(other.coded);
    other.wafers.forEach((name, counts) -> wafers.merge(name, counts, Counts::plus));
    return this;
  }

  public CodedDies coded() {
    return coded;
  }

  public DieGrid grid() {
    return grid;
  }

  public int wafers() {
    return wafers.size();
  }

  /** The wafers to draw in their order, each with whether all its labelled dies are held out. */
  public Map<String, Boolean> shown(Set<String> apart) {
    Stream<Gallery.Candidate> all =
        wafers.entrySet().stream()
            .map(
                one ->
                    new Gallery.Candidate(
                        one.getKey(),
                        one.getValue().dies,
                        one.getValue().errors,
                        one.getValue().flagged));
    Map<String, Boolean> shown = new TreeMap<>(KeyText.ORDER);
    for (String wafer : Gallery.shown(Gallery.ranked(all, apart))) {
      Counts counts = Objects.requireNonNull(wafers.get(wafer));
      shown.put(wafer, counts.judged > 0 && counts.heldOut == counts.judged);
    }
    return shown;
  }
}
