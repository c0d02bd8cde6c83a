package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.learn.boost.BinRule;
import dev.waferscreen.internal.learn.boost.BinnedBlock;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.FoldFits;
import dev.waferscreen.internal.learn.boost.Gradients;
import dev.waferscreen.internal.learn.boost.Guard;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.RowDraw;
import dev.waferscreen.internal.learn.boost.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Points that add up. Each round adds the best interval of the most promising tests, and refits all
 * weights. The dies that were left out say when to stop, and whether a model starts with guards.
 */
record Boosting(
    Source<BinnedBlock> dies, BinnedColumns columns, WeightedMethod settings, RowDraw draw) {
  private static final int MAX_ROUNDS = 40;
  private static final int RULES_PER_ROUND = 6;

  /** Rounds without progress before the search ends. */
  private static final int PATIENCE = 5;

  /** A rule is added only with this share of the best gain of its round. */
  private static final double WORTHY = 0.4;

  /** What one more Cic must take off the left-out loss, where a model with guards is judged. */
  private static final double PRICE = 0.02;

  /** Takes the empty fits. */
  List<LogisticFit> learn(List<LogisticFit> start) {
    FoldFits empty = FoldFits.of(dies, start);
    FoldFits best = grow(empty);
    if (!best.whole().steps().isEmpty() && FarEscapes.matter(dies, best.fits())) {
      for (List<Guard> guards :
          List.of(List.of(Guard.SHOWN), List.of(Guard.ANY), List.of(Guard.values()))) {
        Optional<FoldFits> guarded = Optional.of(empty);
        for (Guard guard : guards) {
          guarded = guarded.flatMap(stage -> guard(stage, guard));
        }
        if (guarded.isPresent()) {
          FoldFits grown = grow(guarded.get());
          best = cost(grown) < cost(best) ? grown : best;
        }
      }
    }
    // The last steps were weighed on a draw that knew nothing of them.
    return draw.thins() ? refit(best.fits()) : best.fits();
  }

  private double cost(FoldFits stage) {
    return stage.loss() + PRICE * columns.onTests(stage.whole()).size();
  }

  /**
   * Adds a guard to each fit, at the level that promises most. Empty if none does, or past a cap.
   */
  private Optional<FoldFits> guard(FoldFits stage, Guard guard) {
    int column = guard.column(columns.size());
    long[][][][] sums = gradients(stage.fits(), new int[] {column});
    List<LogisticFit> guarded = new ArrayList<>();
    for (LogisticFit fit : stage.fits()) {
      Optional<BinRule> rule = IntervalSearch.bestLevel(column, sums[guarded.size()][0][0]);
      guarded.add(fit.plus(rule.stream().map(one -> new Term(one, 0)).toList(), 0));
    }
    List<BinRule> rules = columns.onTests(guarded.get(0));
    return rules.size() == columns.onTests(stage.whole()).size() || !settings.allows(rules)
        ? Optional.empty()
        : Optional.of(FoldFits.of(dies, refit(guarded)));
  }

  private long[][][][] gradients(List<LogisticFit> fits, int[] some) {
    List<Gradients.Query> queries =
        fits.stream().map(fit -> new Gradients.Query(fit, some)).toList();
    return Gradients.of(dies, columns, queries, draw.in(-1 - fits.get(0).steps().size()));
  }

  private List<LogisticFit> refit(List<LogisticFit> fits) {
    return new Ridge(dies, columns.size(), Ridge.PENALTY, new Aim(fits, false, draw)).refit(fits);
  }

  private FoldFits grow(FoldFits start) {
    return start.grown(dies, this::round, PATIENCE);
  }

  private Optional<List<LogisticFit>> round(List<LogisticFit> fits, int round) {
    if (round == MAX_ROUNDS) {
      return Optional.empty();
    }
    // One Cic may tell all, and then any other is noise.
    int most = round == 0 ? 1 : RULES_PER_ROUND;
    long[][][][] sums = gradients(fits, BinnedBlock.first(columns.size()));
    List<LogisticFit> grown =
        IntStream.range(0, fits.size())
            .mapToObj(i -> extend(fits.get(i), sums[i][0], most))
            .toList();
    return grown.get(0).equals(fits.get(0)) ? Optional.empty() : Optional.of(refit(grown));
  }

  private LogisticFit extend(LogisticFit fit, long[][] histograms, int most) {
    List<BinRule> present = columns.onTests(fit);
    Set<Integer> used =
        present.stream().map(BinRule::test).collect(Collectors.toCollection(HashSet::new));
    int cap = Objects.requireNonNullElse(settings.maxCics(), WeightedMethod.LEARNED_CICS);
    int taken = settings.maxCics() == null ? fit.steps().size() : present.size();
    // Under a tight cap few are added at a time, lest the cap fill with tests that say the same.
    int room = Math.min(cap - taken, Math.min(most, (cap + 7) / 8));
    int allowed = Math.min(settings.maxTests(), used.size() + (settings.maxTests() + 7) / 8);
    List<BinRule> rules = fit.steps().stream().map(Term::first).toList();
    List<IntervalSearch.Candidate> candidates =
        IntStream.range(0, histograms.length)
            .filter(test -> used.size() < allowed || used.contains(test))
            .mapToObj(
                test ->
                    IntervalSearch.best(test, columns.edges().get(test), histograms[test], rules))
            .flatMap(Optional::stream)
            .sorted(Comparator.comparingDouble(IntervalSearch.Candidate::gain).reversed())
            .toList();
    List<Term> added = new ArrayList<>();
    for (IntervalSearch.Candidate candidate : candidates) {
      int test = candidate.rule().test();
      if (added.size() < room
          && candidate.gain() >= WORTHY * candidates.get(0).gain()
          && (used.size() < allowed || used.contains(test))) {
        added.add(new Term(candidate.rule(), 0));
        used.add(test);
      }
    }
    return fit.plus(added, 0);
  }
}
