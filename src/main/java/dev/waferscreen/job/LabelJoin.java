package dev.waferscreen.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.Role;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Dies;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** Gives dies the labels of another table, by the die key. It never multiplies a row. */
final class LabelJoin {
  private static final String KEY = Dies.PREFIX + "join";
  private static final String LOW = Dies.PREFIX + "low";
  private static final String HIGH = Dies.PREFIX + "high";

  private LabelJoin() {}

  /** The lot's table with {@link Dies#LABEL}. A die whose labels disagree gets none. */
  static Dataset<Row> of(Job job, Lot lot, Lot labels, Column codes) {
    List<Role> roles = sharedKey(lot, labels);
    Dataset<Row> known =
        labels
            .table()
            .select(key(labels, roles).as(KEY), codes.as(LOW))
            .where(col(KEY).isNotNull().and(col(LOW).notEqual(Label.UNKNOWN)))
            .groupBy(KEY)
            .agg(functions.min(LOW).as(LOW), functions.max(LOW).as(HIGH))
            .persist();
    long offered = known.count();
    Dataset<Row> keyed = lot.table().withColumn(KEY, key(lot, roles));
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
    long matched = counts.getLong(1);
    long conflicting = counts.getLong(2);
    long unmatched = counts.getLong(0) - matched - conflicting;
    String by = roles.stream().map(Role::column).collect(Collectors.joining(", "));
    if (matched + conflicting == 0) {
      throw new InputException(
          "Cannot join --labels: no die has a label, by "
              + by
              + ". A die of the input is "
              + example(keyed)
              + ", and a labelled one "
              + example(known)
              + ".");
    }
    job.input
        .putObject("labels")
        .put("key", by)
        .put("matched", matched)
        .put("unmatched", unmatched)
        .put("conflicting", conflicting)
        .put("unused", offered - counts.getLong(3));
    if (conflicting > 0) {
      job.warn(
          Numbers.count(conflicting)
              + " dies have conflicting labels in --labels, and count as unlabelled.");
    }
    if (matched + conflicting > counts.getLong(3)) {
      job.warn(
          "Several rows of the input have the same " + by + ", and share one label of --labels.");
    }
    return joined
        .withColumn(Dies.LABEL, when(agree, col(LOW)).otherwise(Label.UNKNOWN))
        .drop(KEY, LOW, HIGH);
  }

  private static String example(Dataset<Row> keyed) {
    return keyed.select(KEY).where(col(KEY).isNotNull()).takeAsList(1).stream()
        .map(row -> Keys.values(row.getString(0)).toString())
        .findFirst()
        .orElse("not to be found");
  }

  /**
   * Coordinates where both have them, else the part id; with lot and wafer wherever they tell dies
   * apart.
   */
  private static List<Role> sharedKey(Lot lot, Lot labels) {
    Set<Role> ours = lot.key();
    Set<Role> theirs = labels.key();
    Predicate<Role> shared = role -> ours.contains(role) && theirs.contains(role);
    if (!shared.test(Role.X) && !shared.test(Role.PART_ID)) {
      throw new InputException(
          "Cannot join --labels: both tables need x and y, or a part id. The input has "
              + names(ours)
              + ", and the labels have "
              + names(theirs)
              + ".");
    }
    List<Role> key = new ArrayList<>();
    for (Role role : List.of(Role.LOT, Role.WAFER)) {
      if (shared.test(role)) {
        key.add(role);
      } else if (ours.contains(role) || theirs.contains(role)) {
        requireOne(
            ours.contains(role) ? lot : labels,
            role,
            ours.contains(role) ? "the labels do" : "the input does");
      }
    }
    key.addAll(shared.test(Role.X) ? List.of(Role.X, Role.Y) : List.of(Role.PART_ID));
    return key;
  }

  private static String names(Set<Role> roles) {
    return roles.isEmpty() ? "no key" : Names.list(roles.stream().map(Role::column).toList());
  }

  private static void requireOne(Lot lot, Role role, String other) {
    if (lot.table().select(role.column()).distinct().takeAsList(2).size() > 1) {
      throw new InputException(
          "Cannot join --labels: one table has dies of more than one "
              + role.column()
              + ", and "
              + other
              + " not say which. Add that column, or keep one with --where.");
    }
  }

  /** Null for a die that its key does not name. */
  private static Column key(Lot lot, List<Role> roles) {
    DieKey key = Preparation.dieKey(Set.copyOf(roles));
    Column named =
        roles.stream()
            .filter(role -> role != Role.LOT && role != Role.WAFER)
            .map(role -> col(role.column()).isNotNull())
            .reduce(Column::and)
            .orElseThrow();
    return when(named, key.text(lot.table().schema(), roles.stream().map(Role::column).toList()));
  }
}
