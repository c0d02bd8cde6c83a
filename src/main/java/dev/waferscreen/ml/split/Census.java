package dev.waferscreen.ml.split;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.Aggregate;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.PartCounts;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Passes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * A narrow pass that counts the dies by class, part and wafer, and refuses values that are no label
 * or no part.
 *
 * @param measured whether a die has any result
 */
record Census(List<Census.Group> groups, Column measured) {
  /**
   * Dies that are alike in all that the split asks.
   *
   * @param keyed whether they have coordinates
   */
  record Kind(int label, int part, long wafer, boolean keyed) implements Serializable {}

  /** The dies of one kind. */
  record Group(int label, Part part, long wafer, boolean keyed, long dies) {
    /** Whether these dies can be learned from or judged on. */
    boolean counts() {
      return label != Label.UNKNOWN && part != Part.NOT_MEASURED;
    }
  }

  /**
   * Counts dies that have their label.
   *
   * @param words the user's word for each die's part, where the split is the user's
   * @param wafer a number for each die's wafer
   */
  static Census of(Dies dies, Optional<Column> words, Column wafer) {
    Census census =
        count(dies, words, wafer, dies.tests().hasAny(dies.tests().names().subList(0, 1)));
    return census.count(group -> group.part() == Part.NOT_MEASURED) == 0
        ? new Census(census.groups, lit(true))
        : count(dies, words, wafer, dies.tests().hasAny(Measured.witnesses(dies)));
  }

  private static Census count(Dies dies, Optional<Column> words, Column wafer, Column measured) {
    Column part =
        orNotMeasured(measured, words.map(Census::partCode).orElse(lit(Part.TRAIN.code())));
    Dataset<Row> kinds = dies.table().select(col(Dies.LABEL), part, wafer, dies.key().isComplete());
    Map<Kind, long[]> counts = Passes.aggregate(kinds.javaRDD(), Counter::new).counts;
    if (counts.isEmpty()) {
      throw new InputException("Cannot find any dies: the table has no rows.");
    }
    if (counts.keySet().stream().anyMatch(kind -> kind.label() == Dies.INVALID)) {
      throw new InputException(
          "Cannot use the label "
              + first(dies, col(Dies.LABEL), col(Dies.INVALID_LABEL))
              + ": a label is 1 for defective, 0 for good, or null for unknown.");
    }
    if (counts.keySet().stream().anyMatch(kind -> kind.part() == Dies.INVALID)) {
      throw new InputException(
          "Cannot use '"
              + first(dies, part, words.orElseThrow())
              + "' in the split column: a labelled die needs one of train, pattern, tune and"
              + " holdout.");
    }
    List<Group> groups = new ArrayList<>();
    counts.forEach(
        (kind, count) ->
            groups.add(
                new Group(
                    kind.label(), Part.of(kind.part()), kind.wafer(), kind.keyed(), count[0])));
    return new Census(groups, measured);
  }

  private static String first(Dies dies, Column code, Column value) {
    return dies.table()
        .where(code.equalTo(Dies.INVALID))
        .select(coalesce(value.cast("string"), lit("")))
        .takeAsList(1)
        .get(0)
        .getString(0);
  }

  static Column orNotMeasured(Column measured, Column part) {
    return when(measured, part).otherwise(Part.NOT_MEASURED.code());
  }

  /** The code of a word in a split column. A die without a label can only be held out or scored. */
  static Column partCode(Column given) {
    Column word = functions.lower(functions.trim(given.cast("string")));
    Column code =
        when(word.equalTo(Names.word(Part.HOLDOUT)), Part.HOLDOUT.code())
            .when(col(Dies.LABEL).equalTo(Label.UNKNOWN), Part.UNLABELLED.code());
    for (Part part : List.of(Part.TRAIN, Part.PATTERN, Part.TUNE)) {
      code = code.when(word.equalTo(Names.word(part)), part.code());
    }
    return code.otherwise(Dies.INVALID);
  }

  long count(Predicate<Group> condition) {
    return groups.stream().filter(condition).mapToLong(Group::dies).sum();
  }

  PartCounts byPart() {
    PartCounts counts = new PartCounts();
    groups.forEach(group -> counts.add(group.part(), group.label(), group.dies()));
    return counts;
  }

  void requireBothClasses() {
    long defective = count(group -> group.counts() && group.label() == Label.DEFECTIVE);
    long good = count(group -> group.counts() && group.label() == Label.GOOD);
    if (defective == 0 || good == 0) {
      long empty = count(group -> group.part() == Part.NOT_MEASURED);
      throw new InputException(
          String.format(
              Locale.ROOT,
              "Cannot learn from %s: there are %d defective and %d good dies%s. Check --label,"
                  + " --good, --defective and --where.",
              defective + good == 0 ? "dies without labels" : "one class only",
              defective,
              good,
              empty == 0 ? "" : ", besides " + empty + " with no result at all"));
    }
  }

  private static final class Counter implements Aggregate<Row, Counter> {
    private static final long serialVersionUID = 1L;

    /**
     * Each wafer has at most this many kinds where the split is drawn, and otherwise all are one.
     */
    private static final int KINDS_PER_WAFER = 12;

    private final Map<Kind, long[]> counts = new HashMap<>();

    @Override
    public void add(Row die) {
      add(new Kind(die.getInt(0), die.getInt(1), die.getLong(2), die.getBoolean(3)), 1);
    }

    private void add(Kind kind, long dies) {
      counts.computeIfAbsent(kind, unused -> new long[1])[0] += dies;
      Limits.require(
          counts.size() / KINDS_PER_WAFER,
          Limits.BATCHES,
          "or more wafers",
          "Use --split-column, or fewer lots.");
    }

    @Override
    public Counter merge(Counter other) {
      other.counts.forEach((kind, count) -> add(kind, count[0]));
      return this;
    }
  }
}
