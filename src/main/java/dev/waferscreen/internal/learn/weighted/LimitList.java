package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinCounts;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinRule;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LeftOutMargins;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A short list of limits, any one of which flags a die. Each further one is the guard or the
 * one-sided limit that catches most more dies than it scraps, among those that are still unflagged.
 * The list ends where none earns its place, or where the dies that were left out object.
 */
record LimitList(
    Source<BinnedBlock> dies, BinnedTests tests, WeightedMethod settings, Objective objective) {
  /** The weight of each limit, and so the least that a flagged die has. */
  private static final double FLAGS = 1;

  private static final int LONGEST = 10;

  /** A limit must catch so many more dies than it scraps, and so must a tighter guard. */
  private static final int EARNS = 2;

  /** Where there are many defective dies, it must earn this share of them. */
  private static final double SHARE = 0.005;

  /** So many levels of a guard count as wide: those from 3 times the good dies' reach. */
  private static final int WIDE = 3;

  /** A rule, and by how many dies it is ahead. */
  private record Candidate(BinRule rule, long lead) {}

  /** Takes the empty fits. The result is empty where no limit earns its place. */
  Optional<Contest.Entrant> learn(List<LogisticFit> start) {
    Optional<Contest.Entrant> longest = Optional.empty();
    double highest = Double.NEGATIVE_INFINITY;
    List<LogisticFit> fits = start;
    for (int length = 1, idle = 0; length <= LONGEST && idle < 2; length++) {
      List<BinCounts> unflagged = Unflagged.count(dies, tests, fits);
      List<LogisticFit> longer = new ArrayList<>();
      for (LogisticFit fit : fits) {
        longer.add(next(fit, unflagged.get(longer.size())));
      }
      if (longer.get(0).equals(fits.get(0))) {
        break;
      }
      fits = longer;
      Confusion outcome = LeftOutMargins.of(dies, fits).at(FLAGS);
      highest = Math.max(highest, objective.gain(outcome));
      idle++;
      // The folds can hardly confirm a limit that rests on a few dies, so they only object.
      if (objective.gain(outcome.plus(new Confusion(EARNS, 0, 0, -EARNS))) > highest) {
        longest = Optional.of(new Contest.Entrant(fits, FLAGS, outcome));
        idle = 0;
      }
    }
    return longest;
  }

  private LogisticFit next(LogisticFit fit, BinCounts counts) {
    BinnedColumns columns = tests.columns();
    Stream<Candidate> guards =
        Stream.of(Guard.ANY, Guard.SHOWN).map(guard -> guard(guard.column(columns.size()), counts));
    Stream<Candidate> limits =
        IntStream.range(0, columns.size()).boxed().flatMap(test -> limits(test, counts));
    // The first guard comes in wide, so that a tight one is not taken for what a limit catches.
    boolean guarded = fit.steps().stream().anyMatch(step -> columns.isGuard(step.first()));
    List<Candidate> wide = guarded ? List.of() : wide(Guard.ANY.column(columns.size()), counts);
    double least = Math.max(EARNS, SHARE * tests.counts().dies(Label.DEFECTIVE));
    return Stream.concat(limits, guards)
        .sorted(Comparator.comparingLong(Candidate::lead).reversed())
        .flatMap(
            one ->
                columns.isGuard(one.rule)
                    ? Stream.concat(wide.stream(), Stream.of(one))
                    : Stream.of(one))
        .filter(one -> one.lead >= least && !columns.onTests(one.rule).isEmpty())
        .map(one -> with(fit, one.rule))
        .filter(longer -> settings.allows(columns.onTests(longer)))
        .findFirst()
        .orElse(fit);
  }

  /** A tighter rule takes the place of one that it covers. */
  private static LogisticFit with(LogisticFit fit, BinRule rule) {
    double[] weights = fit.weights();
    for (int i = 0; i < fit.steps().size(); i++) {
      BinRule old = fit.steps().get(i).first();
      if (old.test() == rule.test() && old.from() >= rule.from() && old.to() <= rule.to()) {
        weights[i] = 0;
      }
    }
    return fit.with(weights).tidied().plus(List.of(new Term(rule, FLAGS)), 0);
  }

  private static long lead(BinCounts counts, int column, int bin) {
    return counts.of(column, bin, Label.DEFECTIVE) - counts.of(column, bin, Label.GOOD);
  }

  /**
   * The widest level that a tighter one does not clearly beat, as the next lot will lie elsewhere.
   */
  private static Candidate guard(int column, BinCounts counts) {
    List<Candidate> levels = levels(column, counts);
    long most = levels.stream().mapToLong(Candidate::lead).max().orElseThrow();
    return levels.stream().filter(one -> most - one.lead < EARNS).findFirst().orElseThrow();
  }

  /**
   * The best wide level, and of equals the tightest, which catches most new defects. Then all
   * tighter ones.
   */
  private static List<Candidate> wide(int column, BinCounts counts) {
    List<Candidate> levels = levels(column, counts);
    Candidate best =
        levels.stream()
            .limit(WIDE)
            .reduce((wider, one) -> one.lead >= wider.lead ? one : wider)
            .orElseThrow();
    return Stream.concat(Stream.of(best), levels.stream().skip(WIDE)).toList();
  }

  /** A guard at each level, the widest first. */
  private static List<Candidate> levels(int column, BinCounts counts) {
    List<Candidate> levels = new ArrayList<>();
    long lead = 0;
    for (int bin = Guard.BINS - 1; bin > Guard.bin(0); bin--) {
      lead += lead(counts, column, bin);
      levels.add(new Candidate(new BinRule(column, bin, Guard.BINS, true), lead));
    }
    return levels;
  }

  /** The best lower and the best upper limit of a test. */
  private Stream<Candidate> limits(int test, BinCounts counts) {
    BinEdges edges = tests.edges().get(test);
    int[] filled =
        IntStream.range(1, edges.bins())
            .filter(
                bin -> counts.of(test, bin, Label.GOOD) + counts.of(test, bin, Label.DEFECTIVE) > 0)
            .toArray();
    long[] before = new long[filled.length + 1];
    for (int i = 0; i < filled.length; i++) {
      before[i + 1] = before[i] + lead(counts, test, filled[i]);
    }
    if (filled.length < 2) {
      return Stream.empty();
    }
    // Of equally good limits, each is the one that flags fewest.
    int low = 1;
    int high = 1;
    for (int cut = 2; cut < filled.length; cut++) {
      low = before[cut] > before[low] ? cut : low;
      high = before[cut] <= before[high] ? cut : high;
    }
    return Stream.of(
        new Candidate(
            new BinRule(test, 1, edges.cutBetween(filled[low - 1], filled[low]), true),
            before[low]),
        new Candidate(
            new BinRule(test, edges.cutBetween(filled[high - 1], filled[high]), edges.bins(), true),
            before[filled.length] - before[high]));
  }
}
