package dev.waferscreen.internal.read;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.catalog.DeltaLots;
import dev.waferscreen.internal.read.catalog.TableLots;
import dev.waferscreen.internal.read.csv.CsvLots;
import dev.waferscreen.internal.read.die.SameDies;
import dev.waferscreen.internal.read.die.KeyCompletion;
import dev.waferscreen.internal.read.die.StepJoin;
import dev.waferscreen.internal.read.lot.ColumnRole;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.GivenRoles;
import dev.waferscreen.internal.read.lot.Pivot;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.TestFilter;
import dev.waferscreen.internal.read.parquet.ManagedInputs;
import dev.waferscreen.internal.read.parquet.ParquetLots;
import dev.waferscreen.internal.read.stdf.StdfLots;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** From files to dies: each format's reader, and then the rules that hold for all formats. */
public final class LotReader {
  private LotReader() {}

  /** A row for each die. */
  public static SameDies read(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    return fromRows(rows(spark, sources, options, warnings), options, warnings);
  }

  /** The same from what {@link #rows} gave. */
  public static SameDies fromRows(RawDies rows, ReadOptions options, Warnings warnings) {
    return dies(parts(rows, options), options, warnings);
  }

  /** The same for a table of labels. Only one with a tester's bins holds retests. */
  public static SameDies readLabels(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    RawDies parts = parts(spark, sources, options, warnings);
    boolean tested =
        Stream.of(DieColumn.HARD_BIN, DieColumn.SOFT_BIN, DieColumn.TESTER_VERDICT, DieColumn.SITE)
            .anyMatch(parts.roles()::contains);
    boolean unsaid = options.dies().repeats() == ReadOptions.Repeats.AUTO;
    return dies(parts, unsaid && !tested ? options.keepingRepeats() : options, warnings);
  }

  private static SameDies dies(RawDies parts, ReadOptions options, Warnings warnings) {
    SameDies steps = bySteps(parts, options, warnings);
    return steps.on(StepJoin.of(steps, options, warnings));
  }

  /** A row for each test of a part. */
  public static RawDies parts(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    return parts(rows(spark, sources, options, warnings), options);
  }

  /** The same from what {@link #rows} gave. */
  public static RawDies parts(RawDies rows, ReadOptions options) {
    return options.pivot().isEmpty() ? rows : Pivot.of(rows, options);
  }

  /** The rows as the files have them, with the files in the order of the sources. */
  public static RawDies rows(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    ManagedInputs inputs = ManagedInputs.of(spark, sources, warnings);
    Map<InputFile.Format, List<InputFile>> byFormat =
        inputs.files().stream()
            .collect(Collectors.groupingBy(InputFile::format, TreeMap::new, Collectors.toList()));
    List<RawDies> lots = new ArrayList<>();
    byFormat.forEach(
        (format, files) ->
            lots.add(
                switch (format) {
                  case PARQUET -> ParquetLots.read(spark, files, options, warnings);
                  case STDF -> StdfLots.read(spark, files, options, warnings);
                  case CSV -> CsvLots.read(spark, files, options, warnings);
                  case TABLE -> throw new IllegalStateException("A table is no file.");
                }));
    List<String> names = new ArrayList<>();
    byFormat.values().forEach(files -> names.add(files.get(0).name()));
    inputs
        .delta()
        .forEach(
            (table, wanted) -> {
              lots.add(DeltaLots.read(spark, table, wanted, options));
              names.add(HadoopPaths.shown(table));
            });
    Set<InputFile> read = new HashSet<>();
    for (InputFile table : inputs.tables()) {
      RawDies lot = TableLots.read(spark, table, options);
      // One table may be given under its short name and its full one.
      if (read.addAll(lot.origins().stream().map(RawDies.Origin::file).toList())) {
        lots.add(lot);
        names.add(table.name());
      }
    }
    RawDies all = ColumnUnion.union(lots, names);
    List<InputFile> strays = options.pivot().isEmpty() ? strayTables(all) : List.of();
    if (!strays.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Tables that name no die and share no test with those that do were left out: %s.",
          Names.list(strays.stream().map(InputFile::name).toList()));
      return rows(spark, ListUtils.removeAll(sources, strays), options, warnings);
    }
    Map<InputFile, Integer> places = new HashMap<>();
    inputs.files().forEach(file -> places.put(file, places.size()));
    // The files of tables come after the others.
    all.origins().forEach(one -> places.putIfAbsent(one.file(), places.size()));
    List<RawDies.Origin> origins =
        all.origins().stream().sorted(Comparator.comparing(one -> places.get(one.file()))).toList();
    return KeyCompletion.of(
        new RawDies(all.table(), all.roles(), all.spellings(), origins, all.narrow()),
        options,
        warnings);
  }

  /** Such as a summary of bins beside the datalogs. */
  private static List<InputFile> strayTables(RawDies lot) {
    Set<String> keys = Set.of(DieColumn.X.column(), DieColumn.PART_ID.column());
    Set<String> shared = new HashSet<>(keys);
    boolean anyDies = false;
    for (RawDies.Origin one : lot.origins()) {
      if (one.file().format() == InputFile.Format.STDF
          || !Collections.disjoint(one.columns(), keys)) {
        anyDies = true;
        shared.addAll(one.columns());
      }
    }
    // A summary may well have the lot, the wafer or the bin.
    lot.roles().stream()
        .map(DieColumn::column)
        .filter(one -> !keys.contains(one))
        .forEach(shared::remove);
    return !anyDies
        ? List.of()
        : lot.origins().stream()
            .filter(one -> one.file().format() == InputFile.Format.CSV)
            .filter(one -> Collections.disjoint(one.columns(), shared))
            .map(RawDies.Origin::file)
            .toList();
  }

  /** A row for each die and test step. Of two tests at one time, the later file's is the later. */
  public static SameDies bySteps(RawDies parts, ReadOptions options, Warnings warnings) {
    SameDies dies = SameDies.of(parts, options, warnings);
    return dies.on(WaferLimits.noted(dies.on(TestRevisions.unified(dies, options, warnings))));
  }

  /** Refuses a column that the user names and that none of some lots has, or has in that role. */
  public static void requireNamedColumns(ReadOptions options, List<RawDies> lots) {
    options
        .columns()
        .forEach(
            (role, name) -> {
              if (!name.equalsIgnoreCase("none")
                  && lots.stream().allMatch(lot -> lot.find(name).isEmpty())) {
                lots.get(0).require("the " + role.column() + " column", name);
              }
            });
    options.roles().roles().forEach((name, role) -> requireRole(name, role, lots));
  }

  private static void requireRole(String name, ColumnRole role, List<RawDies> lots) {
    RawDies lot =
        lots.stream().filter(one -> one.find(name).isPresent()).findFirst().orElse(lots.get(0));
    String column = lot.require("the column in --role", name);
    Optional<DieColumn> has =
        lot.roles().stream().filter(one -> one.column().equals(column)).findFirst();
    boolean settles =
        role == ColumnRole.VERDICT
            || (role == ColumnRole.OTHER && has.equals(Optional.of(DieColumn.SOFT_BIN)));
    if (!has.equals(role.column())
        && !settles
        && !(has.equals(Optional.of(DieColumn.HARD_BIN))
            && lot.spellings().containsValue(DieColumn.HARD_BIN))) {
      throw Refusal.of(
          "Cannot use --role %s=%s: in STDF, the records say what that column is.",
          name, role.word());
    }
  }

  /**
   * Without the columns that {@code --exclude} names, the tests that {@code --features} does not,
   * and the columns that only {@code --role} keeps from being tests.
   */
  public static RawDies withoutUnwanted(RawDies lot, ReadOptions options) {
    TestFilter filter = options.filter();
    if (filter.equals(TestFilter.ALL) && options.roles().equals(GivenRoles.NONE)) {
      return lot;
    }
    filter.check(lot.names());
    Set<String> unwanted = new HashSet<>(lot.tests(ReadOptions.DEFAULT));
    lot.tests(options).forEach(unwanted::remove);
    lot.others().stream().map(StructField::name).filter(filter::excludes).forEach(unwanted::add);
    return lot.map(rows -> rows.drop(unwanted.toArray(String[]::new)));
  }
}
