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
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.split.SplitCounts.Kind;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Splits by seeded samples. First the holdout is set aside, as whole wafers where there are enough.
 * Then the training dies and the reference patterns are drawn from each class, and the rest tune.
 */
final class SampledSplitter implements Splitter {
  private static final List<Subset> DEALT =
      List.of(Subset.HOLDOUT, Subset.TRAIN, Subset.PATTERN, Subset.TUNE);
  private static final String GROUP = DieTable.PREFIX + "group";

  /** The dies on a held-out wafer and those without a result get classes that are not dealt. */
  private static final int HELD_OUT = Label.UNKNOWN - 1;

  private static final int NOT_MEASURED = HELD_OUT - 1;

  private final DieTable dies;
  private final Holdout holdout;
  private final SplitCounts counted;
  private final HashSampler draw;
  private final Column wafer;

  /** The draws of the wafers that are held out; empty where single dies are. */
  private final Set<Long> heldOut;

  SampledSplitter(DieTable dies, Holdout holdout, long seed) {
    this.dies = dies;
    this.holdout = holdout;
    this.wafer =
        holdout.isNone() || !dies.key().has(DieColumn.WAFER)
            ? lit(0L)
            : xxhash64(lit(seed), dies.keys().wafer());
    this.counted = SplitCounts.of(dies, null, wafer, HashSampler.byKey(seed, dies));
    try {
      counted.requireBothClasses();
      this.draw = HashSampler.of(seed, dies, counted);
    } catch (Exception e) {
      counted.chunks().unpersist();
      throw e;
    }
    List<Long> wafers =
        counted.counts().keySet().stream()
            .filter(Kind::isUsable)
            .map(Kind::wafer)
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
    counted
        .counts()
        .forEach(
            (kind, count) -> {
              if (!kind.isMeasured()) {
                counts.add(Subset.NOT_MEASURED, kind.label(), count);
              } else if (heldOut.contains(kind.wafer())) {
                counts.add(Subset.HOLDOUT, kind.label(), count);
              } else if (!kind.isUsable()) {
                counts.add(Subset.UNLABELLED, kind.label(), count);
              }
            });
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
    DieTable dealt = draw.deal(dies, classes, sizes, GROUP, cachedDraws());
    // A look-up in an array names the group only once, so Spark evaluates its UDF only once.
    Column[] codes =
        Stream.concat(
                Stream.of(Subset.NOT_MEASURED, Subset.HOLDOUT, Subset.UNLABELLED), DEALT.stream())
            .map(subset -> lit(subset.code()))
            .toArray(Column[]::new);
    Column subsetOfDie = functions.array(codes).apply(col(GROUP).minus(NOT_MEASURED));
    return new Split(dealt.with(DieTable.SUBSET, subsetOfDie), counts, draw);
  }

  /** Each die's class and draw from the counting pass, unless a draw depends on test values. */
  private Optional<PassData<long[][]>> cachedDraws() {
    if (!draw.hashedTests().isEmpty()) {
      return Optional.empty();
    }
    PassInput.Shared<Set<Long>> shared = counted.chunks().broadcast(heldOut);
    return Optional.of(
        counted.chunks().forShortPasses().map(chunk -> classesAndDraws(chunk, shared.get())));
  }

  private static long[][] classesAndDraws(long[][] chunk, Set<Long> heldOut) {
    long[] classes = new long[chunk[0].length];
    for (int die = 0; die < classes.length; die++) {
      Kind kind = Kind.of(chunk, die);
      boolean dealt = kind.isMeasured() && !heldOut.contains(kind.wafer());
      classes[die] = dealt ? kind.label() : Label.UNKNOWN;
    }
    return new long[][] {classes, chunk[SplitCounts.DRAW]};
  }

  @Override
  public void close() {
    counted.chunks().unpersist();
  }

  /** By label, the sizes of the {@link #DEALT} subsets among the dies off the held-out wafers. */
  private long[][] sizes(Sampling sampling) {
    long[] holdoutDies = new long[2];
    long[] left = new long[2];
    for (int label = 0; label < 2; label++) {
      long all = offHeldOutWafers(label);
      holdoutDies[label] = heldOut.isEmpty() ? holdout.ofDies(all, label) : 0;
      left[label] = all - holdoutDies[label];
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
      {holdoutDies[Label.GOOD], drawn.good(), 0, left[Label.GOOD] - drawn.good()},
      {holdoutDies[Label.DEFECTIVE], drawn.defective(), drawn.patterns(), defectiveTune}
    };
  }

  private long offHeldOutWafers(int label) {
    return counted.count(
        kind -> kind.isUsable() && kind.label() == label && !heldOut.contains(kind.wafer()));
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
