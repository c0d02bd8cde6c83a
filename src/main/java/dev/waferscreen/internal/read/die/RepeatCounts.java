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

/** Counts how often keys repeat, within each run and between runs, for {@link RepeatDiagnosis}. */
final class RepeatCounts implements Aggregate<List<Part>, RepeatCounts> {

  /** A test of a die is compared with only this many before it, to avoid quadratic time. */
  static final int LOOK_BACK = 12;

  /** The counts of one run, or of the keys that two runs share. */
  static final class Counts implements Serializable {

    /** The distinct keys; only for one run. */
    long keys;

    /** The rows whose key an earlier row has. */
    long repeats;

    /** The repeats that follow a failed test, as a retest does. */
    long afterFail;

    /** The repeats whose own record says that they are retests. */
    long flagged;

    long earliest = Long.MAX_VALUE;

    long parts() {
      return keys + repeats;
    }

    void addRepeat(Part earlier, Part later) {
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

  /** The {@link RawDies#STEP_POSITION} that a lot table stored. Rows that are new come last. */
  final Map<Part.SourceStep, Integer> stepPositions = new HashMap<>();

  @Override
  public void add(List<Part> tests) {
    Map<Part.Run, Part> latest = new HashMap<>();
    List<Part.Run> order = new ArrayList<>();
    for (Part part : tests) {
      Part.Run run = part.run();
      Counts counts = runs.computeIfAbsent(run, unused -> new Counts());
      counts.earliest = Math.min(counts.earliest, part.time);
      stepPositions.merge(run.sourceStep(), part.stepPosition, Math::min);
      Part before = latest.put(run, part);
      if (before != null) {
        counts.addRepeat(before, part);
        continue;
      }
      counts.keys++;
      for (Part.Run other : order.subList(Math.max(0, order.size() - LOOK_BACK), order.size())) {
        overlaps
            .computeIfAbsent(new Overlap(other, run), unused -> new Counts())
            .addRepeat(Objects.requireNonNull(latest.get(other)), part);
      }
      order.add(run);
    }
  }

  @Override
  public RepeatCounts merge(RepeatCounts other) {
    addAll(runs, other.runs);
    addAll(overlaps, other.overlaps);
    other.stepPositions.forEach((step, position) -> stepPositions.merge(step, position, Math::min));
    return this;
  }

  static <K> void addAll(Map<K, Counts> sums, Map<K, Counts> more) {
    more.forEach((key, counts) -> sums.merge(key, counts, Counts::plus));
  }

  Counts of(Part.Run run) {
    return Objects.requireNonNull(runs.get(run));
  }

  boolean any() {
    return !overlaps.isEmpty() || runs.values().stream().anyMatch(run -> run.repeats > 0);
  }
}
