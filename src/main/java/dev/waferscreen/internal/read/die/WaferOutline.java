package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.lot.GridTransform;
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
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The places of a run on one wafer, and how they fit those of another. */
final class WaferOutline {
  /** Fewer places show no outline. */
  private static final int FEWEST = 10;

  /** Nor do fewer rows or columns. */
  private static final int FEWEST_LINES = 4;

  /** Fewer places that miss are no sign of anything. */
  private static final int FEWEST_MISSES = 3;

  /** Where more shifts fit equally well, the places do not tell how they lie. */
  private static final int MOST_TIES = 3;

  /** The logarithm of the odds that a pattern of passes and fails fits by chance. */
  private static final double CHANCE = -16;

  /** The share that counts as most of the lines of an outline. */
  private static final double MOST = 0.7;

  private static final List<GridTransform> TURNS =
      Stream.of(false, true)
          .flatMap(
              swaps ->
                  Stream.of(1, -1)
                      .flatMap(y -> Stream.of(1, -1).map(x -> new GridTransform(swaps, x, y, 0, 0))))
          .toList();

  /** A test at a place. */
  record Probe(int x, int y, Verdict verdict) implements Serializable {}

  private final long[] all;
  private final List<long[]> patterns;

  WaferOutline(List<Probe> probes) {
    all = places(probes.stream());
    patterns =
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
   * The moves that put this on another far better than it lies, the simplest first. None where the
   * two line up, or do not tell.
   *
   * @param parts whether the two may be parts of one probe, which mirror each other on a round
   *     wafer
   */
  List<GridTransform> movesOnto(WaferOutline other, boolean parts) {
    List<GridTransform> moves =
        size() <= other.size()
            ? fitsInto(other, parts)
            : other.fitsInto(this, parts).stream().map(GridTransform::inverse).toList();
    return moves.stream()
        .sorted(
            Comparator.comparing(GridTransform::swaps)
                .thenComparing(move -> move.dx() != 0 || move.dy() != 0)
                .thenComparing(move -> !move.keepsAxes()))
        .toList();
  }

  /** A later run that takes only the passes, or only the fails, shows more than an outline does. */
  private List<GridTransform> fitsInto(WaferOutline larger, boolean parts) {
    if (size() < FEWEST
        || larger.patterns.stream()
            .anyMatch(some -> misses(all, some, GridTransform.NONE, FEWEST_MISSES) < FEWEST_MISSES)) {
      return List.of();
    }
    for (long[] some : larger.patterns) {
      boolean alike = 5L * size() >= 4L * some.length && 10L * size() <= 11L * some.length;
      if (alike && size() * Math.log((double) some.length / larger.size()) < CHANCE) {
        List<GridTransform> moves =
            fits(
                some,
                (larger.size() - some.length) * (long) size() / larger.size(),
                TURNS,
                turn -> move -> true);
        if (!moves.isEmpty()) {
          return moves;
        }
      }
    }
    // Two parts of a probe hardly meet, and those across a wafer's middle have the same shape.
    if (parts
        && !larger.isRound()
        && 4L * misses(all, larger.all, GridTransform.NONE, size()) > 3L * size()) {
      return List.of();
    }
    return fits(
        larger.all,
        size(),
        parts ? List.of(GridTransform.NONE) : TURNS,
        turn -> follows(larger, turn, parts));
  }

  /**
   * A piece of a wafer fits into many places of a larger one. Once turned, it matches only where
   * most of its rows or columns end as those of the other do, or if it is a sample of about its
   * size.
   */
  private Predicate<GridTransform> follows(WaferOutline larger, GridTransform turn, boolean parts) {
    long[] turned =
        LongStream.of(all)
            .map(one -> place(turn.x(x(one), y(one)), turn.y(x(one), y(one))))
            .toArray();
    var rows =
        List.of(lines(turned, WaferOutline::y, WaferOutline::x), lines(larger.all, WaferOutline::y, WaferOutline::x));
    var columns =
        List.of(lines(turned, WaferOutline::x, WaferOutline::y), lines(larger.all, WaferOutline::x, WaferOutline::y));
    boolean spans =
        !parts
            && Stream.of(rows, columns)
                .allMatch(both -> both.get(0).size() >= MOST * both.get(1).size());
    if (Math.min(rows.get(0).size(), columns.get(0).size()) < FEWEST_LINES) {
      return move -> false;
    }
    return move ->
        spans
            || endAlike(rows.get(0), rows.get(1), move.dy(), move.dx())
            || endAlike(columns.get(0), columns.get(1), move.dx(), move.dy());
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

  /** For each row or column, from where to where it runs. */
  private static Map<Long, LongSummaryStatistics> lines(
      long[] places, LongUnaryOperator line, LongUnaryOperator along) {
    return LongStream.of(places)
        .boxed()
        .collect(
            Collectors.groupingBy(
                line::applyAsLong, Collectors.summarizingLong(along::applyAsLong)));
  }

  private boolean isRound() {
    long rows = lines(all, WaferOutline::y, WaferOutline::x).size();
    long columns = lines(all, WaferOutline::x, WaferOutline::y).size();
    return size() < 0.85 * rows * columns
        && Math.min(rows, columns) >= MOST * Math.max(rows, columns);
  }

  /** The moves under which at most a tenth as many places miss as do now, or as would by chance. */
  private List<GridTransform> fits(
      long[] target, long byChance, List<GridTransform> turns, Function<GridTransform, Predicate<GridTransform>> plausible) {
    int missing = misses(all, target, GridTransform.NONE, size());
    if (missing < Math.max(FEWEST_MISSES, size() / 200)) {
      return List.of();
    }
    int allowed = (int) (Math.min(missing, byChance) / 10);
    List<GridTransform> best = new ArrayList<>();
    for (GridTransform turn : turns) {
      List<GridTransform> ties = new ArrayList<>();
      Predicate<GridTransform> mayFit = plausible.apply(turn);
      long[] ys =
          shifts(
              place -> turn.y(x(place), y(place)), LongStream.of(target).map(WaferOutline::y), allowed);
      for (long dx :
          shifts(
              place -> turn.x(x(place), y(place)),
              LongStream.of(target).map(WaferOutline::x),
              allowed)) {
        for (int i = 0; i < ys.length && (allowed > 0 || ties.size() <= MOST_TIES); i++) {
          GridTransform move = turn.shifted(dx, ys[i]);
          int misses = mayFit.test(move) ? misses(all, target, move, allowed + 1) : allowed + 1;
          if (misses < allowed) {
            allowed = misses;
            best.clear();
            ties.clear();
          }
          if (misses == allowed) {
            ties.add(move);
          }
        }
      }
      if (ties.size() > MOST_TIES && allowed == 0) {
        return List.of();
      }
      best.addAll(ties.size() > MOST_TIES ? List.of() : ties);
    }
    return best;
  }

  /**
   * Along one axis, those that put our middle line on a line of the target, and few places outside.
   */
  private long[] shifts(LongUnaryOperator axis, LongStream target, int outside) {
    long[] ours = LongStream.of(all).map(axis).sorted().toArray();
    long[] lines = target.sorted().distinct().toArray();
    return LongStream.of(lines)
        .map(line -> line - ours[ours.length / 2])
        .filter(
            shift ->
                ours[outside] + shift >= lines[0]
                    && ours[ours.length - 1 - outside] + shift <= lines[lines.length - 1])
        .toArray();
  }

  /** Counts up to {@code most}. */
  private static int misses(long[] places, long[] target, GridTransform move, int most) {
    int misses = 0;
    for (int i = 0; i < places.length && misses < most; i++) {
      long x = x(places[i]);
      long y = y(places[i]);
      misses += Arrays.binarySearch(target, place(move.x(x, y), move.y(x, y))) < 0 ? 1 : 0;
    }
    return misses;
  }
}
