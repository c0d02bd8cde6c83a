package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.read.lot.RawDies;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** How keys repeat within each run and between layers: the evidence for what the repeats are. */
final class RepeatCounts implements Aggregate<List<Part>, RepeatCounts> {
  private static final long serialVersionUID = 1L;

  /** Of more layers on one key, each is compared only with those shortly before it. */
  private static final int LOOK_BACK = 12;

  /** Counts of rows that came again under a key. */
  static final class Counts implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The keys that have a row here; only for a run. */
    long keys;

    long repeats;

    /** The repeats that follow a failed test, as a retest does. */
    long afterFail;

    /** The repeats that say that they are retests. */
    long flagged;

    long earliest = Long.MAX_VALUE;

    long parts() {
      return keys + repeats;
    }

    private void repeat(Part earlier, Part later) {
      repeats++;
      afterFail += earlier.verdict == Verdict.FAIL ? 1 : 0;
      flagged += later.replaces == RawDies.FLAGGED ? 1 : 0;
    }

    Counts plus(Counts other) {
      keys += other.keys;
      repeats += other.repeats;
      afterFail += other.afterFail;
      flagged += other.flagged;
      earliest = Math.min(earliest, other.earliest);
      return this;
    }
  }

  /** Two runs that share keys. */
  record Overlap(Part.Run earlier, Part.Run later) implements Serializable {}

  final Map<Part.Run, Counts> runs = new HashMap<>();
  final Map<Overlap, Counts> overlaps = new HashMap<>();

  /** The {@link RawDies#STEP_PLACE} of each layer, which is the highest number for new rows. */
  final Map<Part.SourceStep, Integer> stepPlaces = new HashMap<>();

  @Override
  public void add(List<Part> die) {
    Map<Part.Run, Part> latest = new HashMap<>();
    List<Part.Run> order = new ArrayList<>();
    for (Part part : die) {
      Part.Run run = part.run();
      Counts counts = runs.computeIfAbsent(run, unused -> new Counts());
      counts.earliest = Math.min(counts.earliest, part.time);
      stepPlaces.merge(run.layer(), part.stepPlace, Math::min);
      Part before = latest.put(run, part);
      if (before != null) {
        counts.repeat(before, part);
        continue;
      }
      counts.keys++;
      for (Part.Run other : order.subList(Math.max(0, order.size() - LOOK_BACK), order.size())) {
        overlaps
            .computeIfAbsent(new Overlap(other, run), unused -> new Counts())
            .repeat(Objects.requireNonNull(latest.get(other)), part);
      }
      order.add(run);
    }
  }

  @Override
  public RepeatCounts merge(RepeatCounts other) {
    other.runs.forEach((run, counts) -> runs.merge(run, counts, Counts::plus));
    other.stepPlaces.forEach((layer, place) -> stepPlaces.merge(layer, place, Math::min));
    other.overlaps.forEach((pair, counts) -> overlaps.merge(pair, counts, Counts::plus));
    return this;
  }

  Counts of(Part.Run run) {
    return Objects.requireNonNull(runs.get(run));
  }

  boolean any() {
    return !overlaps.isEmpty() || runs.values().stream().anyMatch(run -> run.repeats > 0);
  }
}
