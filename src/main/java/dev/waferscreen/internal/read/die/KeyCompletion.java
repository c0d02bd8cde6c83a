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
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * Completes each row's verdict, step, setup and key from other columns, from its file's name and
 * from {@code --align}. Only then can rows be matched as tests of one die.
 */
public final class KeyCompletion {
  /** STDF's value for no coordinate is -32768, which converters leave in their tables. */
  private static final String NOWHERE =
      "try_cast(x as double) = -32768 or try_cast(y as double) = -32768";

  private static final Map<ColumnRole, String> RUN_COLUMNS =
      Map.of(
          ColumnRole.STEP, RawDies.STEP,
          ColumnRole.TEMPERATURE, RawDies.TEMPERATURE,
          ColumnRole.CONDITION, RawDies.CONDITION,
          ColumnRole.DEVICE, RawDies.DEVICE);
  private static final Pattern TOKEN = Pattern.compile("(?s)\\{(\\w*)}|.");
  private static final List<String> PLACEHOLDERS = List.of("lot", "wafer", "step");

  private KeyCompletion() {}

  public static RawDies of(RawDies given, ReadOptions options, Warnings warnings) {
    RawDies rows = withRunColumns(VerdictResolver.resolve(given, options, warnings), options);
    rows = withOtherCoordinates(rows, options);
    if (rows.has(DieColumn.X)) {
      rows = withoutPlace(rows, expr(NOWHERE));
    }
    if (!options.dies().namePattern().isEmpty()) {
      rows = fromFileNames(rows, options.dies().namePattern());
    }
    return CoordinateAligner.align(rows, options.dies().alignments(), warnings);
  }

  /** Takes the step and setup from columns. Conditions add up, and otherwise the last wins. */
  private static RawDies withRunColumns(RawDies given, ReadOptions options) {
    Map<String, List<Column>> found = new TreeMap<>();
    for (StructField field : given.otherColumns()) {
      String target = RUN_COLUMNS.get(options.role(field));
      if (target != null) {
        Column text = given.optional(field.name()).cast("string");
        found.computeIfAbsent(target, unused -> new ArrayList<>()).add(0, text);
      }
    }
    RawDies rows = given;
    for (Map.Entry<String, List<Column>> entry : found.entrySet()) {
      String target = entry.getKey();
      Column[] columns = entry.getValue().toArray(Column[]::new);
      Column joined = concat_ws(RunSetup.AND, columns);
      Column value =
          target.equals(RawDies.CONDITION) ? when(joined.notEqual(""), joined) : coalesce(columns);
      rows = rows.withoutNarrow().with(target, coalesce(value, rows.optional(target)));
    }
    return rows;
  }

  /** Copies a pair such as Col and Row into x and y, in files without other coordinates. */
  private static RawDies withOtherCoordinates(RawDies given, ReadOptions options) {
    List<DieColumn> axes = List.of(DieColumn.X, DieColumn.Y);
    for (DieColumn axis : axes) {
      if (options.columns().containsKey(axis) || (given.has(axis.column()) && !given.has(axis))) {
        return given;
      }
    }
    List<String> candidates =
        given.otherColumns().stream()
            .filter(field -> field.dataType() instanceof NumericType)
            .map(StructField::name)
            .filter(name -> options.roles().of(name).isEmpty() && ColumnNames.mayBeCoordinate(name))
            .toList();
    List<List<String>> pairs =
        given.origins().stream().map(origin -> pairOf(origin, candidates)).toList();
    RawDies rows = given;
    for (List<String> pair : pairs.stream().distinct().filter(pair -> !pair.isEmpty()).toList()) {
      List<String> marks = pairs.stream().map(own -> own.equals(pair) ? "yes" : "").toList();
      Column inFile = OriginIndex.texts(given, marks).isNotNull();
      for (DieColumn axis : axes) {
        String name = pair.get(axes.indexOf(axis));
        Column value = when(inFile, rows.optional(name)).otherwise(rows.optional(axis));
        rows = rows.withoutNarrow().with(axis, value).withSpellings(axis, List.of(name));
      }
    }
    return rows;
  }

  private static List<String> pairOf(RawDies.Origin file, List<String> candidates) {
    List<String> own =
        candidates.stream().filter(name -> file.columns().contains(Names.lower(name))).toList();
    return own.isEmpty() || file.columns().stream().anyMatch(ColumnNames::isCoordinate)
        ? List.of()
        : ColumnNames.otherCoordinates(own);
  }

  static RawDies withoutPlace(RawDies rows, Column condition) {
    Map<String, Column> place = new HashMap<>();
    for (String axis : List.of(DieColumn.X.column(), DieColumn.Y.column())) {
      Metadata metadata = rows.field(axis).metadata();
      place.put(axis, when(condition, lit(null)).otherwise(col(axis)).as(axis, metadata));
    }
    return rows.map(table -> table.withColumns(place));
  }

  /** Carries out {@code --name-pattern}. */
  private static RawDies fromFileNames(RawDies given, String pattern) {
    Pattern regex = compile(pattern);
    List<Matcher> names = new ArrayList<>();
    for (RawDies.Origin origin : given.origins()) {
      Matcher name = regex.matcher(origin.file().stem());
      if (!name.matches()) {
        throw Refusal.of(
            "Cannot use --name-pattern '%s': the name of %s does not fit it.",
            pattern, origin.file().name());
      }
      names.add(name);
    }
    Function<Function<Matcher, String>, Column> byFile =
        value -> OriginIndex.texts(given, names.stream().map(value).toList());
    RawDies rows = given;
    if (pattern.contains("{lot}")) {
      rows = rows.with(DieColumn.LOT, byFile.apply(name -> name.group("lot")));
    }
    if (pattern.contains("{wafer}")) {
      rows = rows.with(RawDies.WAFER_ID, byFile.apply(name -> name.group("wafer")));
      rows = rows.with(DieColumn.WAFER, byFile.apply(name -> KeyText.number(name.group("wafer"))));
    }
    return pattern.contains("{step}")
        ? rows.with(RawDies.STEP, byFile.apply(name -> name.group("step")))
        : rows;
  }

  /**
   * A placeholder takes as little as it can, but before a * it ends only where a word or a number
   * does. The pattern may have the file's extensions, or leave them off.
   */
  private static Pattern compile(String pattern) {
    StringBuilder regex = new StringBuilder("(?is)");
    Set<String> unused = new HashSet<>(PLACEHOLDERS);
    boolean valid = true;
    String bare =
        pattern.replaceFirst(
            "(?i)(\\.(stdf?|atdf?|csv|tsv|txt|parquet|gz|bz2|xz|zstd?|z|zip|7z|\\*))+$", "");
    for (Matcher token = TOKEN.matcher(bare); token.find(); ) {
      if (token.group(1) == null) {
        regex.append(token.group().equals("*") ? ".*?" : Pattern.quote(token.group()));
      } else {
        valid &= unused.remove(token.group(1));
        String end = bare.startsWith("*", token.end()) ? "(?!\\p{Alnum})" : "";
        regex.append("(?<").append(token.group(1)).append(">.+?)").append(end);
      }
    }
    if (!valid || unused.size() == PLACEHOLDERS.size()) {
      throw Refusal.of(
          "Cannot use --name-pattern '%s': it needs {lot}, {wafer} or {step}, each at most once,"
              + " and no other.",
          pattern);
    }
    return Pattern.compile(regex + "(\\.parquet)?");
  }
}
