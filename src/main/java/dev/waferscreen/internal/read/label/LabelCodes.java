package dev.waferscreen.internal.read.label;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.engine.pass.Passes;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.text.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.NumericType;

/**
 * Turns a column's values into classes. Nothing is guessed but a 0/1 or boolean {@code label}. For
 * {@code hard_bin}, the tester's verdict says which dies are good.
 */
public final class LabelCodes {
  private static final int MAX_VALUES = 10_000;
  private static final Set<String> UNKNOWN =
      Set.of(
          "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "nat", "#n/a", "#na", "-", "--", "---",
          "\u2013", "\u2014", "?", "null", "<null>", "\\n");
  private static final List<String> ZERO = List.of("0", "false");
  private static final List<String> ONE = List.of("1", "true");

  private LabelCodes() {}

  /** The column that holds the labels. */
  public static String column(RawDies lot, Labelling labelling) {
    if (!labelling.column().isEmpty()) {
      return lot.require("the label column", labelling.column());
    }
    for (DieColumn usual : List.of(DieColumn.LABEL, DieColumn.HARD_BIN, DieColumn.TESTER_VERDICT)) {
      if (lot.roles().contains(usual)) {
        return usual.column();
      }
    }
    throw Refusal.of(
        "Cannot find the label column: there is no 'label' or 'hard_bin'. Name it with --label, or"
            + " join it with --labels.%s To find outliers without labels, use 'waferscreen"
            + " screen'.",
        Names.suggestion("label", lot.names()));
  }

  /** Each die's code of {@link Label}, for a labelling that names its column. */
  public static Column codes(RawDies lot, Labelling labelling, Warnings warnings) {
    String role = StringUtils.substringBefore(labelling.column(), "@");
    String step = labelling.column().substring(role.length());
    boolean unlisted = labelling.good().isEmpty() && labelling.defective().isEmpty();
    boolean bin = role.equals(DieColumn.HARD_BIN.column());
    if (unlisted
        && (role.equals(DieColumn.TESTER_VERDICT.column())
            || (bin
                && (lot.spellings().get(role) == DieColumn.TESTER_VERDICT
                    || lot.table().schema().apply(labelling.column()).dataType()
                        instanceof NumericType)))) {
      Column passed = Verdicts.passed(lot, step);
      return when(passed, Label.GOOD)
          .when(functions.not(passed), Label.DEFECTIVE)
          .otherwise(Label.UNKNOWN);
    }
    Column codes = byValues(lot.table(), labelling, warnings);
    // The bin of a part that ended abnormally says nothing about the die.
    return bin || role.equals(DieColumn.SOFT_BIN.column())
        ? when(Verdicts.isAborted(lot, step), Label.UNKNOWN).otherwise(codes)
        : codes;
  }

  private static Column byValues(Dataset<Row> table, Labelling labelling, Warnings warnings) {
    String name = labelling.column();
    List<String> good = labelling.good().stream().map(LabelCodes::plain).toList();
    List<String> defective = labelling.defective().stream().map(LabelCodes::plain).toList();
    Column text = col(Names.quoted(name)).cast("string");
    Map<String, List<String>> seen =
        Passes.aggregate(table.select(text).javaRDD(), () -> new Values(name)).values.stream()
            .filter(
                value ->
                    !UNKNOWN.contains(plain(value))
                        || good.contains(plain(value))
                        || defective.contains(plain(value)))
            .collect(
                Collectors.groupingBy(
                    LabelCodes::plain, () -> new TreeMap<>(KeyText.ORDER), Collectors.toList()));
    if (good.isEmpty() && defective.isEmpty()) {
      return codes(text, seen, usualGood(name, seen.keySet()), List.of());
    }
    if (!Collections.disjoint(good, defective)) {
      throw new InputException("Cannot use one value in both --good and --defective.");
    }
    List<String> unseen =
        Stream.concat(good.stream(), defective.stream())
            .filter(value -> !seen.containsKey(value))
            .toList();
    if (unseen.size() == good.size() + defective.size() && !seen.isEmpty()) {
      warnings.add(
          Warning.Kind.LABELS,
          "No die has %s in '%s'. Its values are %s.",
          Names.list(unseen),
          name,
          Names.list(seen.keySet()));
    }
    List<String> neither =
        seen.keySet().stream()
            .filter(value -> !good.contains(value) && !defective.contains(value))
            .toList();
    if (!good.isEmpty() && !defective.isEmpty() && !neither.isEmpty()) {
      warnings.add(
          Warning.Kind.LABELS,
          "Dies with %s in '%s' are neither --good nor --defective, and count as unlabelled.",
          Names.list(neither),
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

  /** So that PASS is pass, and 1.0 and 01 are 1. */
  private static String plain(String value) {
    String text = Names.lower(value.strip());
    return text.matches("[+-]?\\d+([.,]\\d*)?")
        ? new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString()
        : text;
  }

  private static final class Values implements Aggregate<Row, Values> {
    private static final long serialVersionUID = 1L;

    private final String column;
    private final HashSet<String> values = new HashSet<>();

    Values(String column) {
      this.column = column;
    }

    @Override
    public void add(Row die) {
      if (!die.isNullAt(0)) {
        add(die.getString(0));
      }
    }

    private void add(String value) {
      if (values.add(value)) {
        SizeLimits.require(
            values.size(),
            MAX_VALUES,
            "or more different labels in '" + column + "'",
            "Name a column of classes or bins with --label.");
      }
    }

    @Override
    public Values merge(Values other) {
      other.values.forEach(this::add);
      return this;
    }
  }
}
