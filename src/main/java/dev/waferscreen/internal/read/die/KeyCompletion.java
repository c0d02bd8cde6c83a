package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.ColumnRole;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** Completes what the files say of each part, before the parts are told apart. */
public final class KeyCompletion {
  /** STDF's value for no coordinate, which converters leave in their tables. */
  private static final int NO_COORDINATE = Short.MIN_VALUE;

  private static final Map<ColumnRole, String> OF_RUN =
      Map.of(
          ColumnRole.STEP,
          RawDies.STEP,
          ColumnRole.TEMPERATURE,
          RawDies.TEMPERATURE,
          ColumnRole.CONDITION,
          RawDies.CONDITION,
          ColumnRole.DEVICE,
          RawDies.DEVICE);

  private static final Pattern PIECE = Pattern.compile("(?s)\\{(\\w*)}|.");
  private static final List<String> PLACEHOLDERS = List.of("lot", "wafer", "step");

  private KeyCompletion() {}

  public static RawDies of(RawDies given, ReadOptions options, Warnings warnings) {
    RawDies lot = placed(ofRuns(Verdicts.read(given, options, warnings), options), options);
    if (lot.roles().contains(DieColumn.X)) {
      Column nowhere =
          expr(
              Numbers.format(
                  "try_cast(x as double) = %d or try_cast(y as double) = %1$d", NO_COORDINATE));
      lot = withoutPlace(lot, nowhere);
    }
    String pattern = options.dies().namePattern();
    return CoordinateAligner.of(
        pattern.isEmpty() ? lot : named(lot, pattern), options.dies().moves(), warnings);
  }

  /** Takes the step and the like from the columns that have them. Several conditions all count. */
  private static RawDies ofRuns(RawDies given, ReadOptions options) {
    Map<String, List<Column>> found = new TreeMap<>();
    for (StructField field : given.others()) {
      String target = OF_RUN.get(options.role(field, Set.of()));
      if (target != null) {
        found
            .computeIfAbsent(target, unused -> new ArrayList<>())
            .add(0, col(Names.quoted(field.name())).cast("string"));
      }
    }
    RawDies lot = given;
    for (Map.Entry<String, List<Column>> target : found.entrySet()) {
      Column[] columns = target.getValue().toArray(Column[]::new);
      Column joined = concat_ws(RunSetup.AND, columns);
      Column value =
          target.getKey().equals(RawDies.CONDITION)
              ? when(joined.notEqual(""), joined)
              : coalesce(columns);
      lot =
          lot.on(lot.table()).with(target.getKey(), coalesce(value, lot.optional(target.getKey())));
    }
    return lot;
  }

  /** Gives x and y to the files that have them only as a pair such as Col and Row, which stays. */
  private static RawDies placed(RawDies given, ReadOptions options) {
    List<DieColumn> axes = List.of(DieColumn.X, DieColumn.Y);
    if (axes.stream()
        .anyMatch(
            axis ->
                options.columns().containsKey(axis)
                    || (given.has(axis.column()) && !given.roles().contains(axis)))) {
      return given;
    }
    List<String> numeric =
        given.others().stream()
            .filter(
                one ->
                    one.dataType() instanceof NumericType
                        && options.roles().of(one.name()).isEmpty())
            .map(StructField::name)
            .filter(ColumnNames::mayBeCoordinate)
            .toList();
    List<List<String>> pairs =
        given.origins().stream()
            .map(RawDies.Origin::columns)
            .map(
                has ->
                    numeric.isEmpty() || has.stream().anyMatch(ColumnNames::isCoordinate)
                        ? List.<String>of()
                        : ColumnNames.otherCoordinates(
                            numeric.stream()
                                .filter(name -> has.contains(Names.lower(name)))
                                .toList()))
            .toList();
    RawDies lot = given;
    for (List<String> pair : pairs.stream().distinct().filter(one -> !one.isEmpty()).toList()) {
      Column has =
          OriginIndex.texts(
                  given, pairs.stream().map(one -> one.equals(pair) ? "yes" : "").toList())
              .isNotNull();
      for (DieColumn axis : axes) {
        String name = pair.get(axes.indexOf(axis));
        lot =
            lot.on(lot.table())
                .with(axis, when(has, col(Names.quoted(name))).otherwise(lot.optional(axis)))
                .spelling(axis, List.of(name));
      }
    }
    return lot;
  }

  /** Takes both coordinates from the rows that meet a condition. */
  static RawDies withoutPlace(RawDies lot, Column condition) {
    Map<String, Column> place = new HashMap<>();
    for (String axis : List.of(DieColumn.X.column(), DieColumn.Y.column())) {
      Metadata metadata = lot.table().schema().apply(axis).metadata();
      place.put(axis, when(condition, lit(null)).otherwise(col(axis)).as(axis, metadata));
    }
    return lot.map(rows -> rows.withColumns(place));
  }

  private static RawDies named(RawDies given, String pattern) {
    Pattern form = compile(pattern);
    RawDies lot = given;
    for (String part :
        PLACEHOLDERS.stream().filter(one -> pattern.contains("{" + one + "}")).toList()) {
      List<String> values = new ArrayList<>();
      for (RawDies.Origin origin : lot.origins()) {
        Matcher name = form.matcher(origin.file().stem());
        if (!name.matches()) {
          throw Refusal.of(
              "Cannot use --name-pattern '%s': the name of %s does not fit it.",
              pattern, origin.file().name());
        }
        values.add(name.group(part));
      }
      if (part.equals("wafer")) {
        lot = lot.with(RawDies.WAFER_ID, OriginIndex.texts(lot, List.copyOf(values)));
        values.replaceAll(KeyText::number);
      }
      Column value = OriginIndex.texts(lot, values);
      lot =
          part.equals("step")
              ? lot.with(RawDies.STEP, value)
              : lot.with(part.equals("lot") ? DieColumn.LOT : DieColumn.WAFER, value);
    }
    return lot;
  }

  /**
   * A placeholder takes as little as it can, but ends only where a word or a number does. The
   * pattern may have the file's extensions, or leave them off.
   */
  static Pattern compile(String pattern) {
    StringBuilder regex = new StringBuilder("(?is)");
    Set<String> open = new HashSet<>(PLACEHOLDERS);
    String bare =
        pattern.replaceFirst(
            "(?i)(\\.(stdf?|atdf?|csv|tsv|txt|parquet|gz|bz2|xz|zstd?|z|zip|7z|\\*))+$", "");
    for (Matcher piece = PIECE.matcher(bare); piece.find(); ) {
      if (piece.group(1) == null) {
        regex.append(piece.group().equals("*") ? ".*?" : Pattern.quote(piece.group()));
      } else if (open.remove(piece.group(1))) {
        String end = bare.startsWith("*", piece.end()) ? "(?!\\p{Alnum})" : "";
        regex.append("(?<").append(piece.group(1)).append(">.+?)").append(end);
      } else {
        open.addAll(PLACEHOLDERS);
        break;
      }
    }
    if (open.size() == PLACEHOLDERS.size()) {
      throw Refusal.of(
          "Cannot use --name-pattern '%s': it needs {lot}, {wafer} or {step}, each at most once,"
              + " and no other.",
          pattern);
    }
    return Pattern.compile(regex + "(\\.parquet)?");
  }
}
