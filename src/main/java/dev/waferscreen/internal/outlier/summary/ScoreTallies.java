package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.ScoreFrequencies;
import dev.waferscreen.internal.outlier.budget.ScoreRanks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A pass that tallies scores over all groups, so that any score can then be given its rank. */
final class ScoreTallies implements Aggregate<BudgetedGroup, ScoreTallies> {
  private static final long serialVersionUID = 1L;

  /** Adds the scores of one group to the tallies. */
  interface Count extends BiConsumer<BudgetedGroup, ScoreFrequencies[]>, Serializable {}

  private final transient Count count;
  private final ScoreFrequencies[] tallies;

  private ScoreTallies(int size, Count count) {
    this.count = count;
    tallies = Stream.generate(ScoreFrequencies::new).limit(size).toArray(ScoreFrequencies[]::new);
  }

  static List<ScoreRanks> of(PassData<BudgetedGroup> groups, int size, Count count) {
    return Stream.of(groups.aggregate(() -> new ScoreTallies(size, count)).tallies)
        .map(ScoreFrequencies::ranks)
        .toList();
  }

  @Override
  public void add(BudgetedGroup group) {
    count.accept(group, tallies);
  }

  @Override
  public ScoreTallies merge(ScoreTallies other) {
    Arrays.setAll(tallies, i -> tallies[i].merge(other.tallies[i]));
    return this;
  }
}
