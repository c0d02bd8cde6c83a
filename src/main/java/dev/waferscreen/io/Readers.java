package dev.waferscreen.io;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.core.Names;
import dev.waferscreen.io.csv.CsvLots;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.stdf.StdfLots;
import dev.waferscreen.io.table.Columns;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ParquetLots;
import dev.waferscreen.io.table.Pivot;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.io.table.TestFilter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** Hands each file to the reader of its format. It is not part of the supported API. */
public final class Readers {
  private Readers() {}

  public static Lot read(
      SparkSession spark, List<Source> sources, ReadOptions options, Consumer<String> warnings) {
    Map<Source.Format, List<Source>> byFormat =
        sources.stream()
            .collect(Collectors.groupingBy(Source::format, TreeMap::new, Collectors.toList()));
    List<Lot> lots = new ArrayList<>();
    byFormat.forEach(
        (format, files) ->
            lots.add(
                switch (format) {
                  case PARQUET -> ParquetLots.read(spark, files, options, warnings);
                  case STDF -> StdfLots.read(spark, files, options.stdf(), warnings);
                  case CSV -> CsvLots.read(spark, files, options, warnings);
                }));
    Lot lot =
        Columns.union(lots, byFormat.values().stream().map(files -> files.get(0).name()).toList());
    return options.pivot().isEmpty() ? lot : Pivot.of(lot, options);
  }

  /**
   * Without the columns that {@code --exclude} names, and the tests that {@code --features} does
   * not.
   */
  public static Lot withoutUnwanted(Lot lot, ReadOptions options) {
    TestFilter filter = options.filter();
    if (filter.equals(TestFilter.ALL)) {
      return lot;
    }
    filter.check(lot.names());
    Set<String> unwanted = new HashSet<>(lot.tests(options.wanting(TestFilter.ALL, List.of())));
    lot.tests(options).forEach(unwanted::remove);
    lot.others().stream().map(StructField::name).filter(filter::excludes).forEach(unwanted::add);
    return lot.on(
        lot.table()
            .select(
                Stream.of(lot.table().columns())
                    .filter(name -> !unwanted.contains(name))
                    .map(name -> col(Names.quoted(name)))
                    .toArray(Column[]::new)));
  }
}
