package dev.waferscreen.internal.metrics;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import java.io.Serializable;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The scores of one batch or of a whole table, kept apart by subset. */
public final class SubsetScores implements Serializable {

  private final SubsetCounts counts = new SubsetCounts();
  private final Map<Subset, ScoreTable> labelled = new EnumMap<>(Subset.class);
  private final TreeMap<Double, Long> all = new TreeMap<>();

  public void add(Subset subset, int label, double score, long dies) {
    counts.add(subset, label, dies);
    if (subset == Subset.NOT_MEASURED) {
      return;
    }
    all.merge(score, dies, Long::sum);
    if (label != Label.UNKNOWN) {
      table(subset).add(score, label, dies);
    }
  }

  public void merge(SubsetScores other) {
    counts.merge(other.counts);
    other.all.forEach((score, dies) -> all.merge(score, dies, Long::sum));
    other.labelled.forEach((subset, scores) -> table(subset).merge(scores));
  }

  private ScoreTable table(Subset subset) {
    return labelled.computeIfAbsent(subset, unused -> new ScoreTable());
  }

  public SubsetCounts counts() {
    return counts;
  }

  /** The labelled dies of some subsets. */
  public ScoreTable of(Set<Subset> subsets) {
    return ScoreTable.sum(subsets.stream().filter(labelled::containsKey).map(this::table));
  }

  /** How many dies, labelled or not, a cutoff flags. */
  public long flagged(double cutoff) {
    return all.tailMap(cutoff, true).values().stream().mapToLong(Long::longValue).sum();
  }

  /** The measured dies, labelled or not, by score. */
  public SortedMap<Double, Long> all() {
    return Collections.unmodifiableSortedMap(all);
  }
}
