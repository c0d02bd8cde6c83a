package dev.waferscreen.internal.read;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.catalog.DeltaLots;
import dev.waferscreen.internal.read.catalog.TableLots;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.read.csv.CsvLots;
import dev.waferscreen.internal.read.die.KeyCompletion;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.die.StepJoin;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.Pivot;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.GivenRoles;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.TestFilter;
import dev.waferscreen.internal.read.parquet.ParquetLots;
import dev.waferscreen.internal.read.stdf.StdfLots;
import dev.waferscreen.internal.text.Listing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/**
 * From files to dies, behind every command and every API. The input takes four shapes on its way:
 *
 * <ol>
 *   <li>{@link #rows}: as the files have them, with completed keys and verdicts;
 *   <li>{@link #parts}: a row for each test of a device, once a long table is pivoted;
 *   <li>{@link #bySteps}: a row for each die and test step, once retests are resolved;
 *   <li>{@link #read}: a row for each die, once its steps are joined.
 * </ol>
 */
public final class LotReader {
  private LotReader() {}

  public static ResolvedDies read(
      SparkSession spark, List<InputFile> files, ReadOptions options, Warnings warnings) {
    return dies(parts(spark, files, options, warnings), options, warnings);
  }

  /** Reads a table of labels. Only one that comes from a tester can hold retests. */
  public static ResolvedDies readLabels(
      SparkSession spark, List<InputFile> files, ReadOptions options, Warnings warnings) {
    RawDies parts = parts(spark, files, options, warnings);
    boolean tested =
        Stream.of(DieColumn.HARD_BIN, DieColumn.SOFT_BIN, DieColumn.TESTER_VERDICT, DieColumn.SITE)
            .anyMatch(parts::has);
    boolean auto = options.dies().repeats() == ReadOptions.Repeats.AUTO;
    return dies(parts, auto && !tested ? options.keepingRepeats() : options, warnings);
  }

  /** A row for each die, from what {@link #parts} gave. */
  public static ResolvedDies dies(RawDies parts, ReadOptions options, Warnings warnings) {
    ResolvedDies steps = bySteps(parts, options, warnings);
    return steps.withRows(StepJoin.of(steps, options, warnings));
  }

  /** Of two tests at the same time, the one in the later file is the retest. */
  public static ResolvedDies bySteps(RawDies parts, ReadOptions options, Warnings warnings) {
    ResolvedDies dies = ResolvedDies.of(parts, options, warnings);
    return dies.withRows(
        WaferLimits.noted(dies.withRows(TestRevisions.unified(dies, options, warnings))));
  }

  public static RawDies parts(
      SparkSession spark, List<InputFile> files, ReadOptions options, Warnings warnings) {
    return parts(rows(spark, files, options, warnings), options);
  }

  public static RawDies parts(RawDies rows, ReadOptions options) {
    return options.pivot().isEmpty() ? rows : Pivot.of(rows, options);
  }

  /** The origins keep the order of the files, with the files of tables last. */
  public static RawDies rows(
      SparkSession spark, List<InputFile> files, ReadOptions options, Warnings warnings) {
    InputGroups inputs = InputGroups.of(spark, files, warnings);
    RawDies all = union(spark, inputs, options, warnings);
    List<InputFile> strays = options.pivot().isEmpty() ? strayTables(all) : List.of();
    if (!strays.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Tables that name no die and share no test with those that do were left out: %s.",
          Listing.of(strays.stream().map(InputFile::name).toList()));
      return rows(spark, ListUtils.removeAll(files, strays), options, warnings);
    }
    Map<InputFile, Integer> order = new HashMap<>();
    inputs.files().forEach(file -> order.put(file, order.size()));
    all.origins().forEach(origin -> order.putIfAbsent(origin.file(), order.size()));
    List<RawDies.Origin> origins = new ArrayList<>(all.origins());
    origins.sort(Comparator.comparing(origin -> order.get(origin.file())));
    return KeyCompletion.of(all.withOrigins(origins), options, warnings);
  }

  private static RawDies union(
      SparkSession spark, InputGroups inputs, ReadOptions options, Warnings warnings) {
    Map<InputFile.Format, List<InputFile>> byFormat =
        inputs.files().stream()
            .collect(Collectors.groupingBy(InputFile::format, TreeMap::new, Collectors.toList()));
    List<RawDies> read = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (List<InputFile> files : byFormat.values()) {
      names.add(files.get(0).name());
      read.add(
          switch (files.get(0).format()) {
            case PARQUET -> ParquetLots.read(spark, files, options, warnings);
            case STDF -> StdfLots.read(spark, files, options, warnings);
            case CSV -> CsvLots.read(spark, files, options, warnings);
            case TABLE -> throw new IllegalStateException("A table is no file.");
          });
    }
    for (var table : inputs.delta().entrySet()) {
      names.add(HadoopPaths.forMessage(table.getKey()));
      read.add(DeltaLots.read(spark, table.getKey(), table.getValue(), options));
    }
    Set<InputFile> seen = new HashSet<>();
    for (InputFile table : inputs.tables()) {
      RawDies rows = TableLots.read(spark, table, options);
      // One table may be given under its short name and its full one.
      if (seen.addAll(rows.origins().stream().map(RawDies.Origin::file).toList())) {
        names.add(table.name());
        read.add(rows);
      }
    }
    return ColumnUnion.union(read, names);
  }

  /** The CSV files that share no key or test with those of dies, such as a summary of bins. */
  private static List<InputFile> strayTables(RawDies rows) {
    Set<String> keys = Set.of(DieColumn.X.column(), DieColumn.PART_ID.column());
    Predicate<RawDies.Origin> hasDies =
        origin ->
            origin.file().format() == InputFile.Format.STDF
                || !Collections.disjoint(origin.columns(), keys);
    if (rows.origins().stream().noneMatch(hasDies)) {
      return List.of();
    }
    Set<String> shared = new HashSet<>();
    rows.origins().stream().filter(hasDies).forEach(origin -> shared.addAll(origin.columns()));
    // A summary may well have the lot, the wafer or the bin.
    rows.roles().forEach(role -> shared.remove(role.column()));
    return rows.origins().stream()
        .filter(hasDies.negate().and(origin -> Collections.disjoint(origin.columns(), shared)))
        .map(RawDies.Origin::file)
        .filter(file -> file.format() == InputFile.Format.CSV)
        .toList();
  }

  /** Refuses a column that the options name and that no input has, or that cannot take its role. */
  public static void requireNamedColumns(ReadOptions options, List<RawDies> inputs) {
    Function<String, RawDies> having =
        name ->
            inputs.stream()
                .filter(input -> input.find(name).isPresent())
                .findFirst()
                .orElse(inputs.get(0));
    for (Map.Entry<DieColumn, String> named : ColumnNames.chosen(options.columns()).entrySet()) {
      String name = named.getValue();
      having.apply(name).require("the " + named.getKey().column() + " column", name);
    }
    options.roles().roles().forEach((name, role) -> requireRole(name, role, having.apply(name)));
  }

  private static void requireRole(String name, ColumnRole role, RawDies input) {
    DieColumn actual = input.roleOf(input.require("the column in --role", name)).orElse(null);
    boolean allowed =
        actual == role.column().orElse(null)
            || role == ColumnRole.VERDICT
            || (actual == DieColumn.SOFT_BIN && role == ColumnRole.OTHER)
            || (actual == DieColumn.HARD_BIN && input.spellings().containsValue(actual));
    if (!allowed) {
      throw Refusal.of(
          "Cannot use --role %s=%s: in STDF, the records say what that column is.",
          name, role.word());
    }
  }

  /**
   * Drops the columns that {@code --exclude} names, the tests that {@code --features} does not
   * name, and the columns that only {@code --role} keeps from being tests.
   */
  public static RawDies withoutUnwanted(RawDies dies, ReadOptions options) {
    TestFilter filter = options.filter();
    if (filter.equals(TestFilter.ALL) && options.roles().equals(GivenRoles.NONE)) {
      return dies;
    }
    filter.check(dies.names());
    Set<String> unwanted = new HashSet<>(dies.tests(ReadOptions.DEFAULT));
    dies.tests(options).forEach(unwanted::remove);
    dies.otherColumns().stream()
        .map(StructField::name)
        .filter(filter::excludes)
        .forEach(unwanted::add);
    return dies.map(table -> table.drop(unwanted.toArray(String[]::new)));
  }
}
