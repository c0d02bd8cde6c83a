package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.model.Condition;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The names and bins of a {@link BinnedBlock}'s columns. The {@link Guard}s' may follow them. */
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

  public boolean isGuard(BinCondition condition) {
    return condition.column() >= size();
  }

  /** A guard's condition as one condition on each test that it watches; any other as it is. */
  public List<BinCondition> onTests(BinCondition condition) {
    if (!isGuard(condition)) {
      return List.of(condition);
    }
    Guard guard = Guard.at(condition.column(), size());
    return IntStream.range(0, size())
        .mapToObj(test -> guard.on(test, edges.get(test), Guard.level(condition.from())))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The first condition of each of a fit's terms, with guards expanded likewise. */
  public List<BinCondition> onTests(LogisticFit fit) {
    return fit.terms().stream().flatMap(term -> onTests(term.first()).stream()).toList();
  }

  /** A condition on a named column, in the tester's units. */
  Condition inRealUnits(BinCondition condition) {
    BinEdges bins = edges.get(condition.column());
    return new Condition(
        names.get(condition.column()),
        bins.low(condition.from()),
        bins.low(condition.to()),
        condition.inside());
  }
}
