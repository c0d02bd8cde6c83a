package dev.waferscreen.internal.read.label;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.die.ColumnValues;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Turns a column's values into labels, as {@code --good} and {@code --defective} say. Without
 * those, only a 0/1 or boolean {@code label} is understood, since a wrong guess would swap the
 * classes. For {@code hard_bin}, the tester's verdict says which dies are good.
 */
public final class LabelCodes {
  private static final int MAX_VALUES = 10_000;
  private static final Set<String> UNKNOWN =
      Set.of(
          "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "nat", "#n/a", "#na", "-", "--", "---",
          "\u2013", "\u2014", "?", "null", "<null>", "\\n");
  static final List<String> ZERO = List.of("0", "false");
  static final List<String> ONE = List.of("1", "true");

  private LabelCodes() {}

  public static String column(RawDies dies, Labelling labelling) {
    if (!labelling.column().isEmpty()) {
      return dies.require("the label column", labelling.column());
    }
    for (DieColumn usual : List.of(DieColumn.LABEL, DieColumn.HARD_BIN, DieColumn.TESTER_VERDICT)) {
      if (dies.has(usual)) {
        return usual.column();
      }
    }
    throw Refusal.of(
        "Cannot find the label column: there is no 'label' or 'hard_bin'. Name it with --label, or"
            + " join it with --labels.%s To find outliers without labels, use 'waferscreen"
            + " screen'.",
        Names.suggestion("label", dies.names()));
  }

  /** Each die's code of {@link Label}, for a labelling that names its column. */
  public static Column codes(RawDies dies, Labelling labelling, Warnings warnings) {
    String role = StringUtils.substringBefore(labelling.column(), "@");
    Verdicts verdicts = Verdicts.ofStep(dies, labelling.column().substring(role.length()));
    boolean unlisted = labelling.good().isEmpty() && labelling.defective().isEmpty();
    boolean bin = role.equals(DieColumn.HARD_BIN.column());
    boolean binGivesVerdict =
        bin
            && (dies.spellings().get(role) == DieColumn.TESTER_VERDICT
                || dies.isNumeric(labelling.column()));
    if (unlisted && (binGivesVerdict || role.equals(DieColumn.TESTER_VERDICT.column()))) {
      Column passed = verdicts.passed();
      return when(passed, Label.GOOD)
          .when(functions.not(passed), Label.DEFECTIVE)
          .otherwise(Label.UNKNOWN);
    }
    Column codes = byValues(dies.table(), labelling, warnings);
    // The bin of a part that ended abnormally says nothing about the die.
    return bin || role.equals(DieColumn.SOFT_BIN.column())
        ? when(verdicts.isAborted(), Label.UNKNOWN).otherwise(codes)
        : codes;
  }

  private static Column byValues(Dataset<Row> table, Labelling labelling, Warnings warnings) {
    String name = labelling.column();
    List<String> good = labelling.good().stream().map(LabelCodes::normalized).toList();
    List<String> defective = labelling.defective().stream().map(LabelCodes::normalized).toList();
    Column text = col(Names.quoted(name)).cast("string");
    Set<String> values =
        ColumnValues.count(table.where(text.isNotNull()), List.of(name), lit(null), MAX_VALUES)
            .texts(name);
    String advice = "Name a column of classes or bins with --label.";
    SizeLimits.require(
        values.size(), MAX_VALUES, "or more different labels in '" + name + "'", advice);
    // Each normalized value, with the ways in which the column spells it.
    Map<String, List<String>> seen = new TreeMap<>(KeyText.ORDER);
    for (String value : values) {
      seen.computeIfAbsent(normalized(value), unused -> new ArrayList<>()).add(value);
    }
    List<String> listed = ListUtils.union(good, defective);
    seen.keySet().removeAll(ListUtils.removeAll(UNKNOWN, listed));
    if (listed.isEmpty()) {
      return codes(text, seen, usualGood(name, seen.keySet()), List.of());
    }
    if (!Collections.disjoint(good, defective)) {
      throw Refusal.of("Cannot use one value in both --good and --defective.");
    }
    if (Collections.disjoint(listed, seen.keySet()) && !seen.isEmpty()) {
      warnings.add(
          Warning.Kind.LABELS,
          "No die has %s in '%s'. Its values are %s.",
          Listing.of(listed),
          name,
          Listing.of(seen.keySet()));
    }
    List<String> neither = ListUtils.removeAll(seen.keySet(), listed);
    if (!good.isEmpty() && !defective.isEmpty() && !neither.isEmpty()) {
      warnings.add(
          Warning.Kind.LABELS,
          "Dies with %s in '%s' are neither --good nor --defective, and count as unlabelled.",
          Listing.of(neither),
          name);
    }
    return codes(text, seen, good, defective);
  }

  private static List<String> usualGood(String name, Set<String> seen) {
    if (name.equals(DieColumn.HARD_BIN.column())
        && seen.stream().allMatch(bin -> bin.matches("\\d+"))) {
      return List.of("1");
    }
    if (seen.isEmpty()
        || (name.equals(DieColumn.LABEL.column())
            && seen.stream().allMatch(value -> ZERO.contains(value) || ONE.contains(value)))) {
      return ZERO;
    }
    throw Refusal.of(
        "Cannot tell which dies are defective: '%s' has the values %s. Name the good ones with"
            + " --good, or the defective ones with --defective.",
        name, Names.list(seen));
  }

  /** An empty list stands for every value that the other lacks. */
  private static Column codes(
      Column text, Map<String, List<String>> seen, List<String> good, List<String> defective) {
    List<String> goodTexts = new ArrayList<>();
    List<String> defectiveTexts = new ArrayList<>();
    seen.forEach(
        (value, texts) -> {
          if (good.isEmpty() ? !defective.contains(value) : good.contains(value)) {
            goodTexts.addAll(texts);
          } else if (defective.isEmpty() || defective.contains(value)) {
            defectiveTexts.addAll(texts);
          }
        });
    return when(text.isin(goodTexts.toArray()), Label.GOOD)
        .when(text.isin(defectiveTexts.toArray()), Label.DEFECTIVE)
        .otherwise(Label.UNKNOWN);
  }

  /** Makes PASS equal to pass, and 1.0 and 01 equal to 1. */
  private static String normalized(String value) {
    String text = Names.lower(value.strip());
    return text.matches("[+-]?\\d+([.,]\\d*)?")
        ? new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString()
        : text;
  }
}
