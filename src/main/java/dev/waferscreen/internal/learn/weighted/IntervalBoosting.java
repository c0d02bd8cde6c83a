package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.BlockSums;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.GoodRange;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Subsample;
import dev.waferscreen.internal.learn.boost.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Learns points that add up. Each round adds the best interval of the most promising tests, and
 * then refits all weights. The left-out dies say when to stop, and whether guards are worth having.
 */
record IntervalBoosting(
    PassData<BinnedBlock> dies, BinnedColumns columns, WeightedMethod settings, Subsample draw) {
  private static final int MAX_ROUNDS = 40;
  private static final int TERMS_PER_ROUND = 6;

  /** Rounds without progress before the search ends. */
  private static final int PATIENCE = 5;

  /** A term needs this share of the best gain of its round. */
  private static final double MIN_GAIN_SHARE = 0.4;

  /** A guard brings many Cics, so each Cic counts as this much loss when guards are judged. */
  private static final double CIC_PRICE = 0.02;

  /** Guards are tried if this share of the defective dies escapes although it is far out. */
  private static final double FAR_ESCAPES = 0.02;

  /** The {@link GoodRange} level from which a die is far out. */
  private static final int FAR_LEVEL = 2;

  /** Takes the empty fits. */
  List<LogisticFit> learn(List<LogisticFit> start) {
    FoldFits empty = FoldFits.of(dies, start);
    FoldFits best = grow(empty);
    if (!best.whole().terms().isEmpty() && guardsCouldHelp(best.fits())) {
      for (List<Guard> guards :
          List.of(List.of(Guard.SHOWN), List.of(Guard.ANY), List.of(Guard.values()))) {
        Optional<FoldFits> guarded = Optional.of(empty);
        for (Guard guard : guards) {
          guarded = guarded.flatMap(fits -> withGuard(fits, guard));
        }
        if (guarded.isPresent()) {
          FoldFits grown = grow(guarded.get());
          best = cost(grown) < cost(best) ? grown : best;
        }
      }
    }
    // The last terms were weighed on dies that had been thinned by a fit without those terms.
    return draw.thinned() ? refit(best.fits()) : best.fits();
  }

  private boolean guardsCouldHelp(List<LogisticFit> fits) {
    int column = Guard.ANY.column(columns.size());
    long[] defective =
        BlockSums.of(dies, () -> new long[2], (sums, block) -> count(sums, block, fits, column));
    return defective[1] > FAR_ESCAPES * (defective[0] + defective[1]);
  }

  /** Counts the left-out defective dies: at index 1 the far escapes, and at index 0 the others. */
  private static void count(long[] counts, BinnedBlock block, List<LogisticFit> fits, int column) {
    for (LogisticFit fit : fits) {
      double[] weights = block.weights(fit);
      for (int die = 0; die < weights.length; die++) {
        if (block.folds[die] == fit.leftOut() && block.labels[die] == Label.DEFECTIVE) {
          boolean far = block.bins[column][die] >= Guard.bin(FAR_LEVEL);
          counts[far && fit.intercept() + weights[die] < 0 ? 1 : 0]++;
        }
      }
    }
  }

  private double cost(FoldFits fits) {
    return fits.loss() + CIC_PRICE * columns.onTests(fits.whole()).size();
  }

  /** Adds a guard to each fit at its best level. Empty if no level gains, or a cap is passed. */
  private Optional<FoldFits> withGuard(FoldFits before, Guard guard) {
    long[][][][] sums = gradients(before.fits(), new int[] {guard.column(columns.size())});
    List<LogisticFit> guarded = new ArrayList<>();
    for (LogisticFit fit : before.fits()) {
      Optional<BinCondition> best =
          IntervalSearch.bestLevel(guard.levels(columns.size()), sums[guarded.size()][0][0]);
      guarded.add(fit.plus(best.stream().map(level -> new Term(level, 0)).toList(), 0));
    }
    List<BinCondition> cics = columns.onTests(guarded.get(0));
    return cics.size() == columns.onTests(before.whole()).size() || !settings.allows(cics)
        ? Optional.empty()
        : Optional.of(FoldFits.of(dies, refit(guarded)));
  }

  private long[][][][] gradients(List<LogisticFit> fits, int[] asked) {
    List<Gradients.Query> queries =
        fits.stream().map(fit -> new Gradients.Query(fit, asked)).toList();
    return Gradients.of(dies, columns, queries, draw.inRound(-1 - fits.get(0).terms().size()));
  }

  private List<LogisticFit> refit(List<LogisticFit> fits) {
    Targets labels = new Targets(fits, false, draw);
    return new Ridge(dies, columns.size(), Ridge.PENALTY, labels).refit(fits);
  }

  private FoldFits grow(FoldFits start) {
    return start.boost(dies, this::round, PATIENCE);
  }

  private Optional<List<LogisticFit>> round(List<LogisticFit> fits, int round) {
    if (round == MAX_ROUNDS) {
      return Optional.empty();
    }
    // The first round adds one term, since it may explain all, and then any other is noise.
    int most = round == 0 ? 1 : TERMS_PER_ROUND;
    long[][][][] sums = gradients(fits, BinnedBlock.indexes(columns.size()));
    List<LogisticFit> grown =
        IntStream.range(0, fits.size())
            .mapToObj(i -> extend(fits.get(i), sums[i][0], most))
            .toList();
    return grown.get(0).equals(fits.get(0)) ? Optional.empty() : Optional.of(refit(grown));
  }

  private LogisticFit extend(LogisticFit fit, long[][] histograms, int most) {
    List<BinCondition> cics = columns.onTests(fit);
    Set<Integer> used = new HashSet<>(cics.stream().map(BinCondition::column).toList());
    int cap = Objects.requireNonNullElse(settings.maxCics(), WeightedMethod.LEARNED_CICS);
    int taken = settings.maxCics() == null ? fit.terms().size() : cics.size();
    // A round fills an eighth of a cap at most, or it could fill up with tests that say the same.
    int room = Math.min(cap - taken, Math.min(most, (cap + 7) / 8));
    int maxTests = Math.min(settings.maxTests(), used.size() + (settings.maxTests() + 7) / 8);
    IntPredicate allowed = test -> used.size() < maxTests || used.contains(test);
    List<BinCondition> present = fit.terms().stream().map(Term::first).toList();
    List<IntervalSearch.Candidate> candidates =
        IntStream.range(0, histograms.length)
            .filter(allowed)
            .mapToObj(i -> IntervalSearch.best(i, columns.edges().get(i), histograms[i], present))
            .flatMap(Optional::stream)
            .sorted(Comparator.comparingDouble(IntervalSearch.Candidate::gain).reversed())
            .toList();
    List<Term> added = new ArrayList<>();
    for (IntervalSearch.Candidate candidate : candidates) {
      if (added.size() < room
          && candidate.gain() >= MIN_GAIN_SHARE * candidates.get(0).gain()
          && allowed.test(candidate.condition().column())) {
        added.add(new Term(candidate.condition(), 0));
        used.add(candidate.condition().column());
      }
    }
    return fit.plus(added, 0);
  }
}
