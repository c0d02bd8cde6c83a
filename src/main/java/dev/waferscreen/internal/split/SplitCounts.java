package dev.waferscreen.internal.split;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/**
 * A narrow pass that counts the dies by class, part and wafer, and refuses values that are no label
 * or no part.
 *
 * @param measured whether a die has any result
 * @param read the dies as they were counted; see {@link Kind#of}. Their draws are in the last
 *     column
 */
record SplitCounts(List<SplitCounts.Group> groups, Column measured, PassInput<long[][]> read) {
  /**
   * Dies that are alike in all that the split asks.
   *
   * @param keyed whether they have coordinates
   */
  record Kind(int label, int part, long wafer, boolean keyed) implements Serializable {
    static Kind of(long[][] run, int die) {
      return new Kind((int) run[0][die], (int) run[1][die], run[2][die], run[3][die] != 0);
    }

    Group group(long dies) {
      return new Group(label, Subset.of(part), wafer, keyed, dies);
    }
  }

  /** The dies of one kind. */
  record Group(int label, Subset subset, long wafer, boolean keyed, long dies) {
    /** Whether these dies can be learned from or judged on. */
    boolean counts() {
      return label != Label.UNKNOWN && subset != Subset.NOT_MEASURED;
    }
  }

  /** Counts dies that have their label, by the user's word for each one's part. */
  static SplitCounts byWords(DieTable dies, Column words) {
    return of(dies, measured -> count(dies, Optional.of(words), measured, lit(0L), lit(0L)));
  }

  /** Counts them by a number for their wafer, and keeps them with their draws until released. */
  static SplitCounts toDraw(DieTable dies, Column wafer, Column draw) {
    return of(dies, measured -> count(dies, Optional.empty(), measured, wafer, draw));
  }

  private static SplitCounts of(DieTable dies, Function<Column, SplitCounts> count) {
    SplitCounts counted = count.apply(dies.tests().hasAny(dies.tests().names().subList(0, 1)));
    if (counted.count(group -> group.subset() == Subset.NOT_MEASURED) == 0) {
      return new SplitCounts(counted.groups, lit(true), counted.read);
    }
    counted.read.release();
    return count.apply(dies.tests().hasAny(MeasuredDies.witnesses(dies)));
  }

  private static SplitCounts count(
      DieTable dies, Optional<Column> words, Column measured, Column wafer, Column draw) {
    Column part =
        orNotMeasured(measured, words.map(SplitCounts::partCode).orElse(lit(Subset.TRAIN.code())));
    PassInput<long[][]> all =
        LongColumns.of(
            dies.table(), col(DieTable.LABEL), part, wafer, dies.keys().hasPlace(), draw);
    PassInput<long[][]> read = words.isEmpty() ? all.kept() : all;
    try {
      return new SplitCounts(
          checked(read.aggregate(Counter::new).counts, dies, part, words), measured, read);
    } catch (Exception e) {
      read.release();
      throw e;
    }
  }

  private static List<Group> checked(
      Map<Kind, long[]> counts, DieTable dies, Column part, Optional<Column> words) {
    if (counts.isEmpty()) {
      throw new InputException("Cannot find any dies: the table has no rows.");
    }
    if (counts.keySet().stream().anyMatch(kind -> kind.label() == DieTable.INVALID)) {
      throw Refusal.of(
          "Cannot use the label %s: a label is 1 for defective, 0 for good, or null for unknown.",
          first(dies, col(DieTable.LABEL), col(DieTable.INVALID_LABEL)));
    }
    if (counts.keySet().stream().anyMatch(kind -> kind.part() == DieTable.INVALID)) {
      throw Refusal.of(
          "Cannot use '%s' in the split column: a labelled die needs one of train, pattern, tune"
              + " and holdout.",
          first(dies, part, words.orElseThrow()));
    }
    List<Group> groups = new ArrayList<>();
    counts.forEach((kind, count) -> groups.add(kind.group(count[0])));
    return groups;
  }

  private static String first(DieTable dies, Column code, Column value) {
    return dies.table()
        .where(code.equalTo(DieTable.INVALID))
        .select(coalesce(value.cast("string"), lit("")))
        .takeAsList(1)
        .get(0)
        .getString(0);
  }

  static Column orNotMeasured(Column measured, Column part) {
    return when(measured, part).otherwise(Subset.NOT_MEASURED.code());
  }

  /** The code of a word in a split column. A die without a label can only be held out or scored. */
  static Column partCode(Column given) {
    Column word = functions.lower(functions.trim(given.cast("string")));
    Column code =
        when(word.equalTo(Names.word(Subset.HOLDOUT)), Subset.HOLDOUT.code())
            .when(col(DieTable.LABEL).equalTo(Label.UNKNOWN), Subset.UNLABELLED.code());
    for (Subset subset : List.of(Subset.TRAIN, Subset.PATTERN, Subset.TUNE)) {
      code = code.when(word.equalTo(Names.word(subset)), subset.code());
    }
    return code.otherwise(DieTable.INVALID);
  }

  long count(Predicate<Group> condition) {
    return groups.stream().filter(condition).mapToLong(Group::dies).sum();
  }

  SubsetCounts byPart() {
    SubsetCounts counts = new SubsetCounts();
    groups.forEach(group -> counts.add(group.subset(), group.label(), group.dies()));
    return counts;
  }

  void requireBothClasses() {
    long defective = count(group -> group.counts() && group.label() == Label.DEFECTIVE);
    long good = count(group -> group.counts() && group.label() == Label.GOOD);
    if (defective == 0 || good == 0) {
      long empty = count(group -> group.subset() == Subset.NOT_MEASURED);
      if (empty == count(group -> true)) {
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
    private static final long serialVersionUID = 1L;

    /**
     * Each wafer has at most this many kinds where the split is drawn, and otherwise all are one.
     */
    private static final int KINDS_PER_WAFER = 12;

    private final Map<Kind, long[]> counts = new HashMap<>();

    @Override
    public void add(long[][] run) {
      // Neighbours are mostly of one kind.
      int first = 0;
      for (int die = 1; die <= run[0].length; die++) {
        if (die == run[0].length || differ(run, first, die)) {
          add(Kind.of(run, first), die - first);
          first = die;
        }
      }
    }

    private static boolean differ(long[][] run, int one, int other) {
      for (int column = 0; column < run.length - 1; column++) {
        if (run[column][one] != run[column][other]) {
          return true;
        }
      }
      return false;
    }

    private void add(Kind kind, long dies) {
      counts.computeIfAbsent(kind, unused -> new long[1])[0] += dies;
      SizeLimits.require(
          counts.size() / KINDS_PER_WAFER,
          SizeLimits.BATCHES,
          "or more wafers",
          Wording.of("Use %s, or fewer lots.", Setting.SPLIT_COLUMN));
    }

    @Override
    public Counter merge(Counter other) {
      other.counts.forEach((kind, count) -> add(kind, count[0]));
      return this;
    }
  }
}
