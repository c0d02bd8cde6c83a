package dev.waferscreen.internal.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.text.Names;
import org.apache.spark.sql.Column;

/** Assigns each die to a subset. The dies must already have their label and their batch. */
public interface Splitter extends AutoCloseable {
  /** The split for one method's sample sizes. Every method gets the same holdout. */
  Split split(Sampling sampling);

  /** Frees what is kept on the executors. The splits stay valid. */
  @Override
  default void close() {}

  /** The user's own split, whatever the method. */
  static Splitter given(DieTable dies, Column words, long seed) {
    Split split = dies.withJobDescription("Counting the dies", () -> byWords(dies, words, seed));
    return sampling -> split;
  }

  /** The split that a column of words such as train and tune spells out. */
  static Split byWords(DieTable dies, Column words, long seed) {
    SplitCounts counted = SplitCounts.of(dies, words, lit(0L), lit(0L));
    return new Split(
        dies.with(DieTable.SUBSET, SplitCounts.subset(words, counted.measured())),
        counted.bySubset(),
        HashSampler.of(seed, dies, counted));
  }

  /** Puts every labelled die in one subset. */
  static Split allIn(Subset subset, DieTable dies) {
    return byWords(dies, when(col(DieTable.LABEL).notEqual(Label.UNKNOWN), Names.word(subset)), 0);
  }

  static Splitter drawn(DieTable dies, Holdout holdout, long seed) {
    return dies.withJobDescription(
        "Counting the dies", () -> new SampledSplitter(dies, holdout, seed));
  }
}
