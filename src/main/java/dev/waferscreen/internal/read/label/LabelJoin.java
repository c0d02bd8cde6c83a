package dev.waferscreen.internal.read.label;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.die.GridCheck;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Carries out {@code --labels}: joins the labels of another table, such as a final test, to the
 * dies by the key that both have. It never multiplies a row.
 *
 * @param table with {@link DieTable#LABEL}; a die whose labels disagree gets none
 */
public record LabelJoin(Dataset<Row> table, LabelMatches matches) {
  private static final String KEY = DieTable.PREFIX + "join";

  /** A die's lowest and highest label code, which differ if its labels conflict. */
  private static final String LOW = DieTable.PREFIX + "low";

  private static final String HIGH = DieTable.PREFIX + "high";

  public static LabelJoin of(
      RawDies dies, RawDies labels, Column codes, ReadOptions.Dies options, Warnings warnings) {
    DieKey key = sharedKey(dies, labels);
    GridCheck.requireAligned(dies, labels, key, options.alignments());
    if (!key.hasCoordinates() && !options.byPartId() && isCounter(dies) && isCounter(labels)) {
      refuseOrDoubtCounters(dies, labels, warnings);
    }
    Dataset<Row> known =
        labels
            .table()
            .select(labels.keyColumns(key).die().as(KEY), codes.as(LOW))
            .where(col(KEY).isNotNull().and(col(LOW).notEqual(Label.UNKNOWN)))
            .groupBy(KEY)
            .agg(functions.min(LOW).as(LOW), functions.max(LOW).as(HIGH))
            .persist();
    long offered = known.count();
    Dataset<Row> keyed = dies.table().withColumn(KEY, dies.keyColumns(key).die());
    Dataset<Row> joined = keyed.join(known, new String[] {KEY}, "left");
    Column agree = col(LOW).equalTo(col(HIGH));
    Row counts =
        joined
            .agg(
                functions.count(lit(1)),
                functions.count(when(agree, 1)),
                functions.count(when(functions.not(agree), 1)),
                functions.countDistinct(when(col(LOW).isNotNull(), col(KEY))))
            .first();
    long all = counts.getLong(0);
    long matched = counts.getLong(1);
    long conflicting = counts.getLong(2);
    long found = matched + conflicting;
    long used = counts.getLong(3);
    String by = key.identity().stream().map(DieColumn::column).collect(Collectors.joining(", "));
    if (found == 0) {
      throw Refusal.of(
          "Cannot join --labels: no die has a label, by %s. A die of the input is %s, and a"
              + " labelled one %s. If only their lots are named differently, as a child lot is,"
              + " give --lot-column none.",
          by, example(keyed), example(known));
    }
    if (conflicting > 0) {
      warnings.add(
          Warning.Kind.LABELS,
          "%,d dies have conflicting labels in --labels, and count as unlabelled.",
          conflicting);
    }
    if (found > used) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "Several rows of the input have the same %s, and share one label of --labels.",
          by);
    }
    // A later test may see only some dies, or its file may cover further wafers, but hardly both.
    if (2 * found < all || (10 * found < 9 * all && 10 * used < 9 * offered)) {
      warnings.add(
          Warning.Kind.LABELS,
          "Only %,d of the %,d dies found a label in --labels, by %s, and %,d of its %,d labels"
              + " found no die. Check that both tables name the same dies alike.",
          found,
          all,
          by,
          offered - used,
          offered);
    }
    Column label = when(agree, col(LOW)).otherwise(Label.UNKNOWN);
    return new LabelJoin(
        joined.withColumn(DieTable.LABEL, label).drop(KEY, LOW, HIGH),
        new LabelMatches(by, matched, all - found, conflicting, offered - used));
  }

  private static String example(Dataset<Row> keyed) {
    List<Row> first = keyed.select(KEY).where(col(KEY).isNotNull()).takeAsList(1);
    return first.isEmpty()
        ? "not to be found"
        : KeyText.values(first.get(0).getString(0)).toString();
  }

  /** If only one table names lots or wafers, it must have just one, or the join is ambiguous. */
  private static DieKey sharedKey(RawDies dies, RawDies labels) {
    DieKey ours = dies.key();
    DieKey theirs = labels.key();
    DieKey shared = ours.sharedWith(theirs);
    if (!shared.namesDies()) {
      throw Refusal.of(
          "Cannot join --labels: both tables need x and y, or a part id. The input has %s, and the"
              + " labels have %s.",
          names(ours), names(theirs));
    }
    for (DieColumn role : List.of(DieColumn.LOT, DieColumn.WAFER)) {
      Dataset<Row> naming = ours.has(role) ? dies.table() : labels.table();
      if (ours.has(role) != theirs.has(role)
          && naming.select(role.column()).distinct().takeAsList(2).size() > 1) {
        throw Refusal.of(
            "Cannot join --labels: one table has dies of more than one %s, and %s not say which."
                + " Add that column, or keep one with --where.",
            role.column(), ours.has(role) ? "the labels do" : "the input does");
      }
    }
    return shared;
  }

  private static String names(DieKey key) {
    return key.columns().isEmpty() ? "no key" : Names.list(key.columns().values());
  }

  /** Whether the part ids are small numbers, perhaps after a prefix, with hardly a gap. */
  private static boolean isCounter(RawDies dies) {
    Column id = col(DieColumn.PART_ID.column());
    Column digits = functions.regexp_extract(id.cast("string"), "^[^0-9]{0,5}([0-9]{1,7})$", 1);
    Column number = when(digits.notEqual(""), digits.cast("long"));
    Row ids =
        dies.table()
            .agg(functions.count(id), functions.count(number), functions.max(number))
            .first();
    return ids.getLong(1) > 0
        && ids.getLong(0) == ids.getLong(1)
        && ids.getLong(2) <= 2 * ids.getLong(0) + 1;
  }

  /** Two testers' counters are refused. In a table, the user may have numbered the dies. */
  private static void refuseOrDoubtCounters(RawDies dies, RawDies labels, Warnings warnings) {
    String doubt =
        "the tables share no place, and their part ids look like counters, which each tester starts"
            + " anew. If tests log the chip's id, name them with --wafer-column, --x-column and"
            + " --y-column. If the ids do name the same dies, say so with --part-id-column"
            + " part_id.";
    Predicate<RawDies> byTester = table -> table.has(RawDies.TIME) && table.has(DieColumn.SITE);
    if (byTester.test(dies) && byTester.test(labels)) {
      throw Refusal.of("Cannot join --labels: %s", doubt);
    }
    warnings.add(
        Warning.Kind.LABELS,
        "The labels are joined by part id, and may belong to other dies: %s",
        doubt);
  }
}
