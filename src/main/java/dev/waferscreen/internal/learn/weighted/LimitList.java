package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinCounts;
import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.BinnedTests;
import dev.waferscreen.internal.learn.boost.BlockSums;
import dev.waferscreen.internal.learn.boost.FilledBins;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.OutOfFoldMargins;
import dev.waferscreen.internal.learn.boost.Term;
import dev.waferscreen.internal.learn.weighted.ModelComparison.Candidate;
import dev.waferscreen.internal.metrics.Confusion;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns a short list of limits, any one of which flags a die, by greedy covering. Each round adds
 * the guard or the one-sided limit with the largest n_diff (defective less good dies) among the
 * dies that are still unflagged. It ends when none gains enough, or the left-out dies do worse.
 */
record LimitList(
    PassData<BinnedBlock> dies, BinnedTests tests, WeightedMethod settings, Objective objective) {
  /** The weight of every limit, and also the cutoff. */
  private static final double WEIGHT = 1;

  private static final int MAX_LENGTH = 10;
  private static final int PATIENCE = 2;

  /** The n_diff that a limit needs, and that a guard must gain by being tighter. */
  private static final int MIN_DIFF = 2;

  /** A limit's n_diff must also be this share of the defective dies. */
  private static final double MIN_DIFF_SHARE = 0.005;

  /** This many levels of a guard count as wide: those from 3 times the good dies' reach. */
  private static final int WIDE_LEVELS = 3;

  private record Limit(BinCondition condition, long nDiff) {
    static Limit of(BinCondition condition, BinCounts counts) {
      long defective = counts.meeting(condition, Label.DEFECTIVE);
      return new Limit(condition, defective - counts.meeting(condition, Label.GOOD));
    }
  }

  /** Takes the empty fits. The result is empty if no limit gains enough. */
  Optional<Candidate> learn(List<LogisticFit> start) {
    Optional<Candidate> longest = Optional.empty();
    double highest = Double.NEGATIVE_INFINITY;
    List<LogisticFit> fits = start;
    for (int length = 1, idle = 0; length <= MAX_LENGTH && idle < PATIENCE; length++) {
      List<LogisticFit> longer = round(fits);
      if (longer.get(0).equals(fits.get(0))) {
        break;
      }
      fits = longer;
      Confusion outcome = OutOfFoldMargins.of(dies, fits).at(WEIGHT);
      highest = Math.max(highest, objective.gain(outcome));
      idle++;
      // Folds can hardly confirm a limit that rests on a few dies, so it need only do no harm.
      if (objective.gain(outcome.flagging(MIN_DIFF, 0)) > highest) {
        longest = Optional.of(new Candidate(fits, WEIGHT, outcome));
        idle = 0;
      }
    }
    return longest;
  }

  private List<LogisticFit> round(List<LogisticFit> fits) {
    int[] bins = tests.columns().bins();
    long[][][] excluded =
        BlockSums.of(
            dies,
            () -> fits.stream().map(fit -> BinCounts.zeros(bins)).toArray(long[][][]::new),
            (sums, block) -> countExcluded(sums, block, fits));
    return IntStream.range(0, fits.size())
        .mapToObj(i -> extend(fits.get(i), tests.counts().minus(excluded[i])))
        .toList();
  }

  /** Counts the dies that each fit flags or leaves out, since they are fewer than the rest. */
  private static void countExcluded(long[][][] counts, BinnedBlock block, List<LogisticFit> fits) {
    for (int i = 0; i < fits.size(); i++) {
      LogisticFit fit = fits.get(i);
      double[] weights = block.weights(fit);
      IntPredicate excluded = die -> weights[die] > 0 || !fit.learnsFrom(block.folds[die]);
      BinCounts.add(
          counts[i], block, IntStream.range(0, block.training).filter(excluded).toArray());
    }
  }

  private LogisticFit extend(LogisticFit fit, BinCounts unflagged) {
    BinnedColumns columns = tests.columns();
    Stream<Limit> guards =
        Stream.of(Guard.ANY, Guard.SHOWN).map(guard -> widestGood(levels(guard, unflagged)));
    Stream<Limit> limits =
        IntStream.range(0, columns.size()).boxed().flatMap(test -> limits(test, unflagged));
    // The first guard comes in wide, so that a tight one is not taken for what a limit can catch.
    boolean guarded = fit.terms().stream().anyMatch(term -> columns.isGuard(term.first()));
    List<Limit> wide = guarded ? List.of() : wideFirst(levels(Guard.ANY, unflagged));
    double least = Math.max(MIN_DIFF, MIN_DIFF_SHARE * tests.counts().dies(Label.DEFECTIVE));
    return Stream.concat(limits, guards)
        .sorted(Comparator.comparingLong(Limit::nDiff).reversed())
        .flatMap(
            limit ->
                columns.isGuard(limit.condition)
                    ? Stream.concat(wide.stream(), Stream.of(limit))
                    : Stream.of(limit))
        .filter(limit -> limit.nDiff >= least && !columns.onTests(limit.condition).isEmpty())
        .map(limit -> with(fit, limit.condition))
        .filter(longer -> settings.allows(columns.onTests(longer)))
        .findFirst()
        .orElse(fit);
  }

  /** Adds a limit, and drops those that it covers. */
  private static LogisticFit with(LogisticFit fit, BinCondition added) {
    Predicate<BinCondition> covered =
        old ->
            old.column() == added.column() && old.from() >= added.from() && old.to() <= added.to();
    List<Term> kept = fit.terms().stream().filter(term -> !covered.test(term.first())).toList();
    return fit.with(kept, fit.intercept()).plus(List.of(new Term(added, WEIGHT)), 0);
  }

  private List<Limit> levels(Guard guard, BinCounts counts) {
    return guard.levels(tests.columns().size()).stream().map(at -> Limit.of(at, counts)).toList();
  }

  /** The widest level that no tighter one clearly beats, as the next lot will lie elsewhere. */
  private static Limit widestGood(List<Limit> levels) {
    long most = levels.stream().mapToLong(Limit::nDiff).max().orElseThrow();
    return levels.stream().filter(level -> most - level.nDiff < MIN_DIFF).findFirst().orElseThrow();
  }

  /** The best wide level, then all tighter ones. In a tie the tighter catches more new defects. */
  private static List<Limit> wideFirst(List<Limit> levels) {
    Limit best =
        levels.stream()
            .limit(WIDE_LEVELS)
            .reduce((wider, tighter) -> tighter.nDiff >= wider.nDiff ? tighter : wider)
            .orElseThrow();
    return Stream.concat(Stream.of(best), levels.stream().skip(WIDE_LEVELS)).toList();
  }

  /** The best lower and the best upper limit of a test. In a tie, each flags the fewest dies. */
  private Stream<Limit> limits(int test, BinCounts counts) {
    BinEdges edges = tests.columns().edges().get(test);
    FilledBins filled = FilledBins.of(edges, bin -> counts.of(test, bin) > 0);
    if (filled.size() < 2) {
      return Stream.empty();
    }
    long[] below =
        filled.prefixSums(
            bin -> counts.of(test, bin, Label.DEFECTIVE) - counts.of(test, bin, Label.GOOD));
    int low = 1;
    int high = 1;
    for (int cut = 2; cut < filled.size(); cut++) {
      low = below[cut] > below[low] ? cut : low;
      high = below[cut] <= below[high] ? cut : high;
    }
    return Stream.of(
        Limit.of(new BinCondition(test, 1, filled.cutAfter(low), true), counts),
        Limit.of(new BinCondition(test, filled.cutAfter(high), edges.bins(), true), counts));
  }
}
