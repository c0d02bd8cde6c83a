package dev.waferscreen.internal.read.die;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summarizingLong;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.options.GridTransform;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The places that one run tested on a wafer. It is registered onto another run's by trying every
 * shift of the eight turns and mirrors, and counting the <i>misses</i>: places that the other
 * lacks. A transform is reported only if it cuts the misses to a tenth, so samples and stopped
 * probes pass.
 */
final class WaferOutline {
  /** Fewer places show no outline. */
  private static final int MIN_PLACES = 10;

  /** Nor do fewer rows or columns. */
  private static final int MIN_LINES = 4;

  /** Fewer misses are no sign of anything. */
  private static final int MIN_MISSES = 3;

  /** Where more shifts fit equally well, the places do not tell how they lie. */
  private static final int MAX_TIES = 3;

  /** A pattern of passes or fails counts if the log of its chance to fit is below this. */
  private static final double MAX_LOG_CHANCE = -16;

  /** The share that counts as most of the lines of an outline. */
  private static final double MOST = 0.7;

  /** The eight turns and mirrors, starting with none. */
  private static final List<GridTransform> TURNS =
      IntStream.range(0, 8)
          .mapToObj(i -> new GridTransform(i >= 4, 1 - i % 2 * 2, 1 - i / 2 % 2 * 2, 0, 0))
          .toList();

  /** A test at a place. */
  record Probe(int x, int y, Verdict verdict) implements Serializable {}

  /** Sorted, with x and y packed into one number by {@link #place}. */
  private final long[] all;

  /** The places that passed, and those that failed. */
  private final List<long[]> byVerdict;

  WaferOutline(List<Probe> probes) {
    all = places(probes.stream());
    byVerdict =
        Stream.of(Verdict.PASS, Verdict.FAIL)
            .map(verdict -> places(probes.stream().filter(probe -> probe.verdict == verdict)))
            .toList();
  }

  private static long[] places(Stream<Probe> probes) {
    return probes.mapToLong(probe -> place(probe.x, probe.y)).sorted().distinct().toArray();
  }

  private static long place(long x, long y) {
    return (x << Integer.SIZE) + y;
  }

  private static long y(long place) {
    return (int) place;
  }

  private static long x(long place) {
    return (place - y(place)) >> Integer.SIZE;
  }

  private int size() {
    return all.length;
  }

  /**
   * The transforms that put this on another outline far better than it lies, the simplest first.
   * There are none where the two line up, or do not tell.
   *
   * @param pieces whether the two may be pieces of one probe, which mirror each other on a round
   *     wafer
   */
  List<GridTransform> fitsOnto(WaferOutline other, boolean pieces) {
    List<GridTransform> transforms =
        size() <= other.size()
            ? fitsInto(other, pieces)
            : other.fitsInto(this, pieces).stream().map(GridTransform::inverse).toList();
    return transforms.stream()
        .sorted(
            Comparator.comparing(GridTransform::swaps)
                .thenComparing(transform -> transform.dx() != 0 || transform.dy() != 0)
                .thenComparing(transform -> !transform.keepsAxes()))
        .toList();
  }

  /**
   * A later run often takes only the passes, or only the fails. That pattern shows more than an
   * outline does, even on a symmetric wafer, so it is tried first.
   */
  private List<GridTransform> fitsInto(WaferOutline larger, boolean pieces) {
    if (size() < MIN_PLACES
        || larger.byVerdict.stream()
            .anyMatch(places -> misses(all, places, GridTransform.NONE, MIN_MISSES) < MIN_MISSES)) {
      return List.of();
    }
    for (long[] places : larger.byVerdict) {
      boolean alike = 5L * size() >= 4L * places.length && 10L * size() <= 11L * places.length;
      if (alike && size() * Math.log((double) places.length / larger.size()) < MAX_LOG_CHANCE) {
        long byChance = (larger.size() - places.length) * (long) size() / larger.size();
        List<GridTransform> transforms = search(places, byChance, TURNS, turn -> transform -> true);
        if (!transforms.isEmpty()) {
          return transforms;
        }
      }
    }
    // Two pieces of a probe hardly overlap, and those across a wafer's middle have the same shape.
    if (pieces
        && !larger.isRound()
        && 4L * misses(all, larger.all, GridTransform.NONE, size()) > 3L * size()) {
      return List.of();
    }
    List<GridTransform> turns = pieces ? List.of(GridTransform.NONE) : TURNS;
    return search(larger.all, size(), turns, turn -> edgeTest(larger, turn, pieces));
  }

  /**
   * A piece of a wafer fits into a larger one in many ways. So a shift of it counts only if most of
   * its rows or columns then end where the other's do, or if it is a sample of about the same size.
   */
  private Predicate<GridTransform> edgeTest(
      WaferOutline larger, GridTransform turn, boolean pieces) {
    long[] turned =
        LongStream.of(all)
            .map(place -> place(turn.x(x(place), y(place)), turn.y(x(place), y(place))))
            .toArray();
    var rows = rows(turned);
    var columns = columns(turned);
    if (Math.min(rows.size(), columns.size()) < MIN_LINES) {
      return transform -> false;
    }
    var theirRows = rows(larger.all);
    var theirColumns = columns(larger.all);
    boolean similarSize =
        !pieces
            && rows.size() >= MOST * theirRows.size()
            && columns.size() >= MOST * theirColumns.size();
    return transform ->
        similarSize
            || endAlike(rows, theirRows, transform.dy(), transform.dx())
            || endAlike(columns, theirColumns, transform.dx(), transform.dy());
  }

  private static boolean endAlike(
      Map<Long, LongSummaryStatistics> ours,
      Map<Long, LongSummaryStatistics> theirs,
      long across,
      long along) {
    int ends = 0;
    for (Map.Entry<Long, LongSummaryStatistics> line : ours.entrySet()) {
      LongSummaryStatistics other = theirs.get(line.getKey() + across);
      if (other != null) {
        ends += line.getValue().getMin() + along == other.getMin() ? 1 : 0;
        ends += line.getValue().getMax() + along == other.getMax() ? 1 : 0;
      }
    }
    return ends >= MOST * 2 * ours.size();
  }

  /** For each y, the range of x. */
  private static Map<Long, LongSummaryStatistics> rows(long[] places) {
    return LongStream.of(places)
        .boxed()
        .collect(groupingBy(WaferOutline::y, summarizingLong(WaferOutline::x)));
  }

  private static Map<Long, LongSummaryStatistics> columns(long[] places) {
    return rows(LongStream.of(places).map(place -> place(y(place), x(place))).toArray());
  }

  /** A circle fills 79% of its bounding box. */
  private boolean isRound() {
    long rows = rows(all).size();
    long columns = columns(all).size();
    return size() < 0.85 * rows * columns
        && Math.min(rows, columns) >= MOST * Math.max(rows, columns);
  }

  /** The best transforms, if they leave at most a tenth of the present or chance misses. */
  private List<GridTransform> search(
      long[] target,
      long byChance,
      List<GridTransform> turns,
      Function<GridTransform, Predicate<GridTransform>> plausible) {
    int missing = misses(all, target, GridTransform.NONE, size());
    if (missing < Math.max(MIN_MISSES, size() / 200)) {
      return List.of();
    }
    int allowed = (int) (Math.min(missing, byChance) / 10);
    List<GridTransform> best = new ArrayList<>();
    for (GridTransform turn : turns) {
      List<GridTransform> ties = new ArrayList<>();
      Predicate<GridTransform> mayFit = plausible.apply(turn);
      long[] xs = shifts(place -> turn.x(x(place), y(place)), target, WaferOutline::x, allowed);
      long[] ys = shifts(place -> turn.y(x(place), y(place)), target, WaferOutline::y, allowed);
      for (long dx : xs) {
        for (int i = 0; i < ys.length && (allowed > 0 || ties.size() <= MAX_TIES); i++) {
          GridTransform transform = turn.shifted(dx, ys[i]);
          int misses =
              mayFit.test(transform) ? misses(all, target, transform, allowed + 1) : allowed + 1;
          if (misses < allowed) {
            allowed = misses;
            best.clear();
            ties.clear();
          }
          if (misses == allowed) {
            ties.add(transform);
          }
        }
      }
      if (ties.size() > MAX_TIES && allowed == 0) {
        return List.of();
      }
      best.addAll(ties.size() > MAX_TIES ? List.of() : ties);
    }
    return best;
  }

  /** The shifts on one axis that put our median on a target line, and few places outside. */
  private long[] shifts(
      LongUnaryOperator turned, long[] target, LongUnaryOperator axis, int outside) {
    long[] ours = LongStream.of(all).map(turned).sorted().toArray();
    long[] lines = LongStream.of(target).map(axis).sorted().distinct().toArray();
    return LongStream.of(lines)
        .map(line -> line - ours[ours.length / 2])
        .filter(
            shift ->
                ours[outside] + shift >= lines[0]
                    && ours[ours.length - 1 - outside] + shift <= lines[lines.length - 1])
        .toArray();
  }

  /** How many transformed places the target lacks. It stops counting at {@code most}. */
  private static int misses(long[] places, long[] target, GridTransform transform, int most) {
    int misses = 0;
    for (int i = 0; i < places.length && misses < most; i++) {
      long x = x(places[i]);
      long y = y(places[i]);
      misses +=
          Arrays.binarySearch(target, place(transform.x(x, y), transform.y(x, y))) < 0 ? 1 : 0;
    }
    return misses;
  }
}
