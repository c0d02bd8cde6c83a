package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.outlier.budget.JudgedGroup;
import dev.waferscreen.internal.outlier.budget.Ranks;
import dev.waferscreen.internal.outlier.budget.Tally;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A pass that tallies scores over all groups, so that any score can then be given its rank. */
final class ScoreTallies implements Aggregate<JudgedGroup, ScoreTallies> {
  private static final long serialVersionUID = 1L;

  /** Adds the scores of one group to the tallies. */
  interface Count extends BiConsumer<JudgedGroup, Tally[]>, Serializable {}

  private final transient Count count;
  private final Tally[] tallies;

  private ScoreTallies(int size, Count count) {
    this.count = count;
    tallies = Stream.generate(Tally::new).limit(size).toArray(Tally[]::new);
  }

  static List<Ranks> of(Source<JudgedGroup> groups, int size, Count count) {
    return Stream.of(groups.aggregate(() -> new ScoreTallies(size, count)).tallies)
        .map(Tally::ranks)
        .toList();
  }

  @Override
  public void add(JudgedGroup group) {
    count.accept(group, tallies);
  }

  @Override
  public ScoreTallies merge(ScoreTallies other) {
    Arrays.setAll(tallies, i -> tallies[i].merge(other.tallies[i]));
    return this;
  }
}
