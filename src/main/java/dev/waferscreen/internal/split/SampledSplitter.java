package dev.waferscreen.internal.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.message.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/** A split by seeded samples: first the holdout, then T+, T- and U+; the rest tune. */
final class SampledSplitter implements Splitter {
  private static final List<Subset> DEALT =
      List.of(Subset.HOLDOUT, Subset.TRAIN, Subset.PATTERN, Subset.TUNE);
  private static final String GROUP = DieTable.PREFIX + "group";

  /** The class of a die that is not dealt, because it is on a held-out wafer or has no result. */
  private static final int HELD_OUT = Label.UNKNOWN - 1;

  private static final int NOT_MEASURED = HELD_OUT - 1;

  private final DieTable dies;
  private final Holdout holdout;
  private final SplitCounts counted;
  private final HashSampler draw;
  private final Column wafer;

  /** The numbers of the wafers held out; empty where single dies are. */
  private final Set<Long> heldOut;

  SampledSplitter(DieTable dies, Holdout holdout, long seed) {
    this.dies = dies;
    this.holdout = holdout;
    this.wafer =
        holdout.isNone() || !dies.key().has(DieColumn.WAFER)
            ? lit(0L)
            : xxhash64(lit(seed), dies.keys().wafer());
    this.counted = SplitCounts.toDraw(dies, wafer, HashSampler.byKey(seed, dies));
    try {
      counted.requireBothClasses();
      this.draw = HashSampler.of(seed, dies, counted);
    } catch (Exception e) {
      counted.read().release();
      throw e;
    }
    List<Long> wafers =
        counted.groups().stream()
            .filter(SplitCounts.Group::counts)
            .map(SplitCounts.Group::wafer)
            .distinct()
            .sorted()
            .toList();
    this.heldOut =
        wafers.size() < Holdout.WHOLE_WAFERS_FROM
            ? Set.of()
            : Set.copyOf(wafers.subList(0, (int) holdout.ofWafers(wafers.size())));
  }

  @Override
  public Split split(Sampling sampling) {
    SubsetCounts counts = new SubsetCounts();
    for (SplitCounts.Group group : counted.groups()) {
      if (group.subset() == Subset.NOT_MEASURED) {
        counts.add(group.subset(), group.label(), group.dies());
      } else if (heldOut.contains(group.wafer())) {
        counts.add(Subset.HOLDOUT, group.label(), group.dies());
      } else if (!group.counts()) {
        counts.add(Subset.UNLABELLED, group.label(), group.dies());
      }
    }
    long[][] sizes = sizes(sampling);
    for (int label = 0; label < 2; label++) {
      for (int group = 0; group < DEALT.size(); group++) {
        counts.add(DEALT.get(group), label, sizes[label][group]);
      }
    }
    Column classes =
        when(functions.not(counted.measured()), NOT_MEASURED)
            .when(onHeldOutWafer(), HELD_OUT)
            .otherwise(col(DieTable.LABEL));
    DieTable dealt = draw.deal(dies, classes, sizes, GROUP, keptDraws());
    // Each column is named once, so that Spark computes all in one step, and each once.
    Column[] parts =
        Stream.concat(
                Stream.of(Subset.NOT_MEASURED, Subset.HOLDOUT, Subset.UNLABELLED), DEALT.stream())
            .map(subset -> lit(subset.code()))
            .toArray(Column[]::new);
    Column part = functions.array(parts).apply(col(GROUP).minus(NOT_MEASURED));
    return new Split(dealt.with(DieTable.SUBSET, part), counts, draw);
  }

  /** The class and draw of each die, without another read, where its key alone gives the draw. */
  private Optional<Source<long[][]>> keptDraws() {
    if (!draw.telling().isEmpty()) {
      return Optional.empty();
    }
    PassInput.Shared<Set<Long>> held = counted.read().share(heldOut);
    return Optional.of(counted.read().forShortPasses().map(run -> classed(run, held.get())));
  }

  private static long[][] classed(long[][] run, Set<Long> heldOut) {
    long[] classes = new long[run[0].length];
    for (int die = 0; die < classes.length; die++) {
      SplitCounts.Kind kind = SplitCounts.Kind.of(run, die);
      boolean dealt = kind.part() == Subset.TRAIN.code() && !heldOut.contains(kind.wafer());
      classes[die] = dealt ? kind.label() : Label.UNKNOWN;
    }
    return new long[][] {classes, run[run.length - 1]};
  }

  @Override
  public void close() {
    counted.read().release();
  }

  /** By label, the sizes of the {@link #DEALT} parts among the dies off the held-out wafers. */
  private long[][] sizes(Sampling sampling) {
    long[] held = new long[2];
    long[] left = new long[2];
    for (int label = 0; label < 2; label++) {
      long all = offHeldOutWafers(label);
      held[label] = heldOut.isEmpty() ? holdout.ofDies(all, label) : 0;
      left[label] = all - held[label];
      if (left[label] == 0) {
        throw Refusal.of(
            "Cannot learn from one class only: every %s die is on a holdout wafer. Use another"
                + " --seed, or --holdout 0.",
            Label.word(label));
      }
    }
    Sampling.Sizes drawn = sampling.sizes(left[Label.DEFECTIVE], left[Label.GOOD]);
    long defectiveTune = left[Label.DEFECTIVE] - drawn.defective() - drawn.patterns();
    return new long[][] {
      {held[Label.GOOD], drawn.good(), 0, left[Label.GOOD] - drawn.good()},
      {held[Label.DEFECTIVE], drawn.defective(), drawn.patterns(), defectiveTune}
    };
  }

  private long offHeldOutWafers(int label) {
    return counted.count(
        group -> group.counts() && group.label() == label && !heldOut.contains(group.wafer()));
  }

  private Column onHeldOutWafer() {
    if (heldOut.isEmpty()) {
      return lit(false);
    }
    PassInput.Shared<Set<Long>> shared = BroadcastValue.of(dies.table(), heldOut);
    UDF1<Long, Boolean> isHeldOut = number -> shared.get().contains(number);
    return udf(isHeldOut, DataTypes.BooleanType).apply(wafer);
  }
}
