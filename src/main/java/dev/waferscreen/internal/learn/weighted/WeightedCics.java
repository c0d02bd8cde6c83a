package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.learn.bins.BinEdges;
import dev.waferscreen.internal.learn.bins.BinRule;
import dev.waferscreen.internal.learn.bins.BinnedTests;
import dev.waferscreen.internal.learn.bins.FoldModels;
import dev.waferscreen.internal.learn.bins.Guard;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.model.Screen;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What {@link Boosting} learned, as Cics in real units with whole points.
 *
 * @param fits the fit of all training dies, and then that of each fold
 */
record WeightedCics(BinnedTests tests, List<LogisticFit> fits) implements Serializable {
  /** The points of the heaviest rule. */
  private static final int TOP_POINTS = 100;

  Screen.Learned learned() {
    if (fits.get(0).rules().isEmpty()) {
      throw BinnedTests.noCic();
    }
    return new Screen.Learned(WeightedMethod.NAME, new Scorer(cics()), tests.ranking(), List.of());
  }

  /** The heaviest first. A guard gives one for each test that it watches. */
  List<Cic> cics() {
    LogisticFit whole = fits.get(0);
    Map<BinRule, Integer> points = new LinkedHashMap<>();
    for (int i = 0; i < whole.rules().size(); i++) {
      int each = points(whole.weights()[i]);
      onTests(whole.rules().get(i), tests.edges())
          .forEach(rule -> points.merge(rule, each, Integer::sum));
    }
    return points.entrySet().stream()
        .filter(rule -> rule.getValue() > 0)
        .map(rule -> tests.cic(rule.getKey(), rule.getValue()))
        .sorted(Comparator.comparingInt(Cic::points).thenComparingLong(Cic::nPos).reversed())
        .toList();
  }

  /** A rule itself, or what a guard's rule stands for. */
  static List<BinRule> onTests(BinRule rule, List<BinEdges> edges) {
    if (rule.test() < edges.size()) {
      return List.of(rule);
    }
    Guard guard = Guard.at(rule.test(), edges.size());
    return IntStream.range(0, edges.size())
        .mapToObj(test -> guard.on(test, edges.get(test), rule.from() - Guard.bin(0)))
        .flatMap(Optional::stream)
        .toList();
  }

  List<FoldModels.Fold> folds() {
    return fits.stream().skip(1).map(this::fold).toList();
  }

  private FoldModels.Fold fold(LogisticFit fit) {
    List<Cic> cics = new ArrayList<>();
    List<FoldModels.Guarding> guards = new ArrayList<>();
    int width = tests.names().size();
    for (int i = 0; i < fit.rules().size(); i++) {
      BinRule rule = fit.rules().get(i);
      int points = points(fit.weights()[i]);
      if (rule.test() >= width) {
        guards.add(
            new FoldModels.Guarding(
                Guard.at(rule.test(), width), rule.from() - Guard.bin(0), points));
      } else if (points > 0) {
        cics.add(tests.cic(rule, points));
      }
    }
    return new FoldModels.Fold(new Scorer(cics), guards, points(fit.base() - fits.get(0).base()));
  }

  FoldModels outOfFold() {
    return FoldModels.of(new Scorer(cics()), folds(), tests);
  }

  private int points(double logOdds) {
    LogisticFit whole = fits.get(0);
    double top = DoubleStream.of(whole.weights()).limit(whole.rules().size()).max().orElseThrow();
    return (int) Math.round(logOdds / (top / TOP_POINTS));
  }
}
