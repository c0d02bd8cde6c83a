package dev.waferscreen.internal.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Column;

/**
 * A table whose dies each have their {@link DieTable#SUBSET}. Further samples, such as folds, are
 * derived from its sampler.
 */
public record Split(DieTable dies, SubsetCounts counts, HashSampler sampler) {
  public Split withTests(TestColumns tests) {
    return new Split(dies.withTests(tests), counts, sampler);
  }

  /** Takes the same dies with further columns. */
  public Split withDies(DieTable other) {
    return new Split(other, counts, sampler);
  }

  /** The same split, with a copy of these tests on the driver if it is small. */
  public Split onDriverIfSmall(List<String> tests) {
    return withDies(DriverDies.collect(dies, counts.all(), tests));
  }

  /** Refuses a split in which {@code subset} lacks a class. */
  public void requireBothClasses(Subset subset, String action) {
    if (!counts.hasBothClasses(subset)) {
      throw Refusal.of(
          "Cannot %s without both classes: the %s part has %d defective and %d good dies.",
          action,
          Names.word(subset),
          counts.of(subset, Label.DEFECTIVE),
          counts.of(subset, Label.GOOD));
    }
  }

  /** Deals the training dies of each class evenly into folds, and adds a column with the fold. */
  public DieTable diesInFolds(int folds, String column) {
    long[][] sizes = new long[2][folds];
    for (int label = 0; label < 2; label++) {
      long training = counts.of(Subset.TRAIN, label);
      Arrays.setAll(sizes[label], fold -> (training + folds - 1 - fold) / folds);
    }
    Column label =
        when(DieTable.isIn(Set.of(Subset.TRAIN)), col(DieTable.LABEL)).otherwise(Label.UNKNOWN);
    return sampler.next().deal(dies, label, sizes, column, Optional.empty());
  }
}
