package dev.waferscreen.internal.split;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.die.SubsetCounts;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.scan.LongColumns;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * Counts the dies by label, subset and wafer before they are split. This narrow pass is the first
 * over a table, so it also refuses an invalid label, or an invalid word in the split column.
 *
 * @param measured whether a die has any result
 * @param chunks the dies as they were counted: the columns of a {@link Kind}, and then the draw
 */
record SplitCounts(Map<Kind, Long> counts, Column measured, PassInput<long[][]> chunks) {
  /** The index of the draws in a chunk. */
  static final int DRAW = 4;

  /**
   * All that the split needs to know of a die.
   *
   * @param subset a code of {@link Subset}; where the split is still to be drawn, that of train
   * @param wafer the draw of its wafer, or 0 if no whole wafers can be held out
   */
  record Kind(int label, int subset, long wafer, boolean hasPlace) implements Serializable {
    static Kind of(long[][] chunk, int die) {
      return new Kind((int) chunk[0][die], (int) chunk[1][die], chunk[2][die], chunk[3][die] != 0);
    }

    boolean isMeasured() {
      return subset != Subset.NOT_MEASURED.code();
    }

    /** Whether such dies can be learned from or evaluated on. */
    boolean isUsable() {
      return label != Label.UNKNOWN && isMeasured();
    }
  }

  /**
   * Takes the user's column with a word for each die's subset, or null if the split is still to be
   * drawn. In that case the chunks are cached, and the caller must release them.
   */
  static SplitCounts of(DieTable dies, @Nullable Column words, Column wafer, Column draw) {
    // Mostly every die has the first test. Only otherwise does it take more to tell who has any.
    Column hasFirst = dies.tests().hasAny(dies.tests().names().subList(0, 1));
    SplitCounts counted = count(dies, words, hasFirst, wafer, draw);
    if (counted.count(kind -> !kind.isMeasured()) == 0) {
      return new SplitCounts(counted.counts, lit(true), counted.chunks);
    }
    counted.chunks.unpersist();
    return count(dies, words, dies.tests().hasAny(WitnessTests.of(dies)), wafer, draw);
  }

  private static SplitCounts count(
      DieTable dies, @Nullable Column words, Column measured, Column wafer, Column draw) {
    Column label = col(DieTable.LABEL);
    Column subset = subset(words, measured);
    PassInput<long[][]> read =
        LongColumns.of(dies.table(), label, subset, wafer, dies.keys().hasPlace(), draw);
    PassInput<long[][]> chunks = words == null ? read.persist() : read;
    try {
      SplitCounts counted =
          new SplitCounts(chunks.aggregate(Counter::new).counts, measured, chunks);
      if (counted.counts.isEmpty()) {
        throw Refusal.of("Cannot find any dies: the table has no rows.");
      }
      if (counted.count(kind -> kind.label == DieTable.INVALID) > 0) {
        throw Refusal.of(
            "Cannot use the label %s: a label is 1 for defective, 0 for good, or null for unknown.",
            firstInvalid(dies, label, col(DieTable.INVALID_LABEL)));
      }
      if (words != null && counted.count(kind -> kind.subset == DieTable.INVALID) > 0) {
        throw Refusal.of(
            "Cannot use '%s' in the split column: a labelled die needs one of train, pattern, tune"
                + " and holdout.",
            firstInvalid(dies, subset, words));
      }
      return counted;
    } catch (Exception e) {
      chunks.unpersist();
      throw e;
    }
  }

  private static String firstInvalid(DieTable dies, Column code, Column value) {
    Dataset<Row> invalid = dies.table().where(code.equalTo(DieTable.INVALID));
    return invalid.select(coalesce(value.cast("string"), lit(""))).first().getString(0);
  }

  /** The code of each die's subset, from its word in the split column if there is one. */
  static Column subset(@Nullable Column words, Column measured) {
    return when(measured, words == null ? lit(Subset.TRAIN.code()) : code(words))
        .otherwise(Subset.NOT_MEASURED.code());
  }

  /** A die without a label can only be held out or scored, so any other word is ignored there. */
  private static Column code(Column words) {
    Column word = functions.lower(functions.trim(words.cast("string")));
    Column code =
        when(word.equalTo(Names.word(Subset.HOLDOUT)), Subset.HOLDOUT.code())
            .when(col(DieTable.LABEL).equalTo(Label.UNKNOWN), Subset.UNLABELLED.code());
    for (Subset subset : List.of(Subset.TRAIN, Subset.PATTERN, Subset.TUNE)) {
      code = code.when(word.equalTo(Names.word(subset)), subset.code());
    }
    return code.otherwise(DieTable.INVALID);
  }

  long count(Predicate<Kind> condition) {
    return counts.keySet().stream().filter(condition).mapToLong(counts::get).sum();
  }

  SubsetCounts bySubset() {
    SubsetCounts bySubset = new SubsetCounts();
    counts.forEach((kind, dies) -> bySubset.add(Subset.of(kind.subset), kind.label, dies));
    return bySubset;
  }

  void requireBothClasses() {
    long defective = count(kind -> kind.isUsable() && kind.label == Label.DEFECTIVE);
    long good = count(kind -> kind.isUsable() && kind.label == Label.GOOD);
    if (defective == 0 || good == 0) {
      long empty = count(kind -> !kind.isMeasured());
      if (empty == count(kind -> true)) {
        throw Refusal.of(
            "Cannot learn: none of the %,d dies has a valid result in any test.", empty);
      }
      throw Refusal.of(
          "Cannot learn from %s: there are %d defective and %d good dies%s. %s",
          defective + good == 0 ? "dies without labels" : "one class only",
          defective,
          good,
          empty == 0 ? "" : ", besides " + empty + " with no result at all",
          new Wording.Each(
              "Check which dies are read, and which count as defective (--where, --label, --good,"
                  + " --defective). To find outliers without labels, use 'waferscreen screen'.",
              "Check that labelCol has 1 for a defective die and 0 for a good one. To find outliers"
                  + " without labels, use OutlierScreen."));
    }
  }

  private static final class Counter implements Aggregate<long[][], Counter> {

    /** Three labels, measured or not, with a place or without. */
    private static final int KINDS_PER_WAFER = 12;

    private final Map<Kind, Long> counts = new HashMap<>();

    @Override
    public void add(long[][] chunk) {
      // Successive dies are mostly of one kind, so each such run costs one look-up.
      int first = 0;
      for (int die = 1; die <= chunk[0].length; die++) {
        if (die == chunk[0].length || differ(chunk, first, die)) {
          add(Kind.of(chunk, first), die - first);
          first = die;
        }
      }
    }

    private static boolean differ(long[][] chunk, int die, int other) {
      for (int column = 0; column < DRAW; column++) {
        if (chunk[column][die] != chunk[column][other]) {
          return true;
        }
      }
      return false;
    }

    private void add(Kind kind, long dies) {
      counts.merge(kind, dies, Long::sum);
      SizeLimits.require(
          counts.size() / KINDS_PER_WAFER,
          SizeLimits.BATCHES,
          "or more wafers",
          Wording.of("Use %s, or fewer lots.", Setting.SPLIT_COLUMN));
    }

    @Override
    public Counter merge(Counter other) {
      other.counts.forEach(this::add);
      return this;
    }
  }
}
