package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.model.Condition;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the columns of binned blocks are. Those of the {@link Guard}s may follow the named ones. */
public record BinnedColumns(List<String> names, List<BinEdges> edges) implements Serializable {

  public int size() {
    return names.size();
  }

  /** How many bins each column has, the guards' included. */
  public int[] bins() {
    return IntStream.range(0, size() + Guard.values().length)
        .map(column -> column < size() ? edges.get(column).bins() : Guard.BINS)
        .toArray();
  }

  public boolean isGuard(BinRule rule) {
    return rule.test() >= size();
  }

  /** A rule itself, or what a guard's rule stands for. */
  public List<BinRule> onTests(BinRule rule) {
    if (!isGuard(rule)) {
      return List.of(rule);
    }
    Guard guard = Guard.at(rule.test(), size());
    return IntStream.range(0, size())
        .mapToObj(test -> guard.on(test, edges.get(test), Guard.level(rule.from())))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The leading rules of a fit's steps, with each guard as what it stands for. */
  public List<BinRule> onTests(LogisticFit fit) {
    return fit.steps().stream().flatMap(step -> onTests(step.first()).stream()).toList();
  }

  /** A rule on a named column, in real units. */
  Condition condition(BinRule rule) {
    BinEdges bins = edges.get(rule.test());
    return new Condition(
        names.get(rule.test()), bins.low(rule.from()), bins.low(rule.to()), rule.inside());
  }
}
