package dev.waferscreen.ml.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.PartCounts;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Tests;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.Column;

/** Dies that each have their {@link Dies#PART}, and how many are in each part. */
public record Split(Dies dies, PartCounts counts, Draw draw) {
  /** The same split of the same dies, read another way. */
  public Split reading(Tests tests) {
    return new Split(dies.reading(tests), counts, draw);
  }

  /** Refuses a split that leaves {@code part} without one of the classes. */
  public void requireBothClasses(Part part, String action) {
    if (!counts.hasBothClasses(part)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "Cannot %s without both classes: the %s part has %d defective and %d good dies.",
              action,
              Names.word(part),
              counts.of(part, Label.DEFECTIVE),
              counts.of(part, Label.GOOD)));
    }
  }

  /** Deals the training dies of each class evenly into folds, and adds a column with the fold. */
  public Split withFolds(int folds, String column) {
    long[][] sizes = new long[2][folds];
    for (int label = 0; label < 2; label++) {
      long training = counts.of(Part.TRAIN, label);
      Arrays.setAll(sizes[label], fold -> (training + folds - 1 - fold) / folds);
    }
    Column label = when(Dies.isIn(Set.of(Part.TRAIN)), col(Dies.LABEL)).otherwise(Label.UNKNOWN);
    return new Split(draw.next().deal(dies, label, sizes, column), counts, draw);
  }
}
