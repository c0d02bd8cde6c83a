package dev.waferscreen.internal.report;

import dev.waferscreen.internal.domain.Label;
import dev.waferscreen.internal.domain.SplitRole;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.score.CodedDies;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A pass that stacks all wafers, counts what decides which of them are drawn, and finds codes. */
public final class WaferStack implements Aggregate<LocatedBlock, WaferStack> {
  private static final long serialVersionUID = 1L;

  /** The dies of one wafer. */
  public static final class Counts implements Serializable {
    private static final long serialVersionUID = 1L;

    private long dies;
    private long errors;
    private long flagged;
    private long judged;
    private long heldOut;

    public long dies() {
      return dies;
    }

    /** Whether all its labelled dies are. */
    public boolean isHeldOut() {
      return judged > 0 && heldOut == judged;
    }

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
    coded = new CodedDies(outcomes.scorer().tests().size());
  }

  @Override
  public void add(LocatedBlock block) {
    double[] scores = outcomes.scores(block);
    double[] x = block.fact(LocatedBlock.Fact.X);
    double[] y = block.fact(LocatedBlock.Fact.Y);
    coded.add(
        block,
        block.dies(die -> outcomes.of(block, die, scores[die]).isFlagged()),
        block.dies(die -> outcomes.of(block, die, scores[die]).isCleared()));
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
      counts.heldOut += judged && block.part(die) == SplitRole.HOLDOUT ? 1 : 0;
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

  /** Those that stand {@code apart} first, then those with the most errors and flags. */
  public List<Map.Entry<String, Counts>> ranked(Set<String> apart) {
    Comparator<Map.Entry<String, Counts>> order =
        Comparator.comparing(wafer -> !apart.contains(wafer.getKey()));
    return wafers.entrySet().stream()
        .sorted(
            order
                .thenComparingLong(wafer -> -wafer.getValue().errors)
                .thenComparingLong(wafer -> -wafer.getValue().flagged)
                .thenComparing(Map.Entry::getKey))
        .toList();
  }
}
