package dev.waferscreen.ml.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.core.Holdout;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.PartCounts;
import dev.waferscreen.core.Sampling;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.spark.Parcel;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/** A split by seeded samples: first the holdout, then T+, T- and U+; the rest tune. */
final class DrawnSplitter implements Splitter {
  private static final List<Part> DEALT =
      List.of(Part.HOLDOUT, Part.TRAIN, Part.PATTERN, Part.TUNE);
  private static final String GROUP = Dies.PREFIX + "group";

  private final Dies dies;
  private final Holdout holdout;
  private final Census census;
  private final Draw draw;
  private final Column wafer;

  /** The numbers of the wafers held out; empty where single dies are. */
  private final Set<Long> heldOut;

  DrawnSplitter(Dies dies, Holdout holdout, long seed) {
    this.dies = dies;
    this.holdout = holdout;
    this.wafer =
        holdout.isNone() || dies.key().wafer() == null
            ? lit(0L)
            : xxhash64(lit(seed), dies.text(DieKey.waferAnd(List.of())));
    this.census = Census.of(dies, Optional.empty(), wafer);
    census.requireBothClasses();
    this.draw = Draw.of(seed, dies, census);
    List<Long> wafers =
        census.groups().stream()
            .filter(Census.Group::counts)
            .map(Census.Group::wafer)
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
    PartCounts counts = new PartCounts();
    census.groups().stream()
        .filter(group -> heldOut.contains(group.wafer()) || !group.counts())
        .forEach(
            group -> {
              Part part = heldOut.contains(group.wafer()) ? Part.HOLDOUT : Part.UNLABELLED;
              counts.add(
                  group.part() == Part.NOT_MEASURED ? group.part() : part,
                  group.label(),
                  group.dies());
            });
    long[][] sizes = sizes(sampling);
    for (int label = 0; label < 2; label++) {
      for (int group = 0; group < DEALT.size(); group++) {
        counts.add(DEALT.get(group), label, sizes[label][group]);
      }
    }
    Column onHeldOutWafer = onHeldOutWafer();
    Column label =
        when(onHeldOutWafer.or(functions.not(census.measured())), Label.UNKNOWN)
            .otherwise(col(Dies.LABEL));
    Column part = when(onHeldOutWafer, Part.HOLDOUT.code());
    for (int group = 0; group < DEALT.size(); group++) {
      part = part.when(col(GROUP).equalTo(group), DEALT.get(group).code());
    }
    Dies dealt = draw.deal(dies, label, sizes, GROUP);
    return new Split(
        dealt.with(
            Dies.PART,
            Census.orNotMeasured(census.measured(), part.otherwise(Part.UNLABELLED.code()))),
        counts,
        draw);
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
        throw new InputException(
            "Cannot learn from one class only: every "
                + Label.word(label)
                + " die is on a holdout wafer. Use another --seed, or --holdout 0.");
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
    return census.count(
        group -> group.counts() && group.label() == label && !heldOut.contains(group.wafer()));
  }

  private Column onHeldOutWafer() {
    if (heldOut.isEmpty()) {
      return lit(false);
    }
    Broadcast<Parcel<Set<Long>>> shared = Parcel.broadcast(dies.table(), heldOut);
    UDF1<Long, Boolean> isHeldOut = number -> shared.value().get().contains(number);
    return udf(isHeldOut, DataTypes.BooleanType).apply(wafer);
  }
}
