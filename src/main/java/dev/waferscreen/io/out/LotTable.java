package dev.waferscreen.io.out;

import dev.waferscreen.core.InputException;
import dev.waferscreen.io.file.Places;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.file.Sources;
import dev.waferscreen.io.table.Columns;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ParquetLots;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.io.table.Role;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A Parquet table with a folder for each lot, which imports add to. An import writes whole new
 * folders beside the table, decides by one rename, and then moves them in. If it is killed after
 * that rename, readers refuse the table until the next import has finished the moves.
 */
public final class LotTable implements AutoCloseable {
  private static final String HEADING = "lot-table";
  private static final int FORMAT_VERSION = 1;

  private final SparkSession spark;
  private final FileSystem files;
  private final Path table;
  private final Path staging;

  /** Opens or starts a table, and finishes an import that was interrupted. */
  public LotTable(SparkSession spark, String place) throws IOException {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    this.spark = spark;
    table = Places.real(Places.of(place, hadoop));
    files = Places.files(table, hadoop);
    if (files.exists(table)
        && (!files.getFileStatus(table).isDirectory() || files.listStatus(table).length > 0)) {
      Path marker = new Path(table, Places.MARKER);
      List<String> lines =
          files.exists(marker) ? Places.readText(files, marker).lines().toList() : List.of();
      if (lines.size() < 2 || !lines.get(0).equals(HEADING)) {
        throw refusal(
            "it is not empty, and not a lot table that import wrote. Choose another folder");
      }
      if (!lines.get(1).equals("version " + FORMAT_VERSION)) {
        throw refusal(
            "its format "
                + lines.get(1)
                + " is newer than the "
                + FORMAT_VERSION
                + " of this Waferscreen. Upgrade Waferscreen");
      }
      moveIn();
    }
    staging =
        Places.child(
            Objects.requireNonNullElse(table.getParent(), table),
            "." + table.getName() + ".waferscreen-partial-" + UUID.randomUUID());
    if (!files.mkdirs(staging)) {
      throw refusal("no folder can be made there");
    }
  }

  private InputException refusal(String cause) {
    return new InputException("Cannot import into " + place() + ": " + cause + ".");
  }

  public String place() {
    return Places.shown(table);
  }

  /**
   * Adds dies, each in place of an earlier test of the same die, and gives the number of lots that
   * it wrote.
   */
  public int add(Lot lot, ReadOptions.Retest retest, Consumer<String> warnings) throws IOException {
    Path fresh = write(Deliveries.tagged(lot), "fresh");
    List<String> lots = names(fresh);
    if (lots.isEmpty()) {
      throw new InputException("Cannot find any dies: the input has no rows.");
    }
    List<String> known = names(table).stream().filter(Set.copyOf(lots)::contains).toList();
    List<Source> before = sources(table, known);
    requireSameUnits(lot, warnings);
    if (!known.isEmpty()) {
      Path merged =
          write(Deliveries.merge(spark, before, sources(fresh, known), retest, warnings), "merged");
      for (String name : known) {
        files.delete(Places.child(fresh, name), true);
        Places.rename(files, Places.child(merged, name), Places.child(fresh, name));
      }
    }
    if (!before.equals(
        sources(table, names(table).stream().filter(Set.copyOf(lots)::contains).toList()))) {
      throw refusal("another import changed these lots meanwhile. Run this one again");
    }
    if (!files.exists(new Path(table, Places.MARKER))) {
      Places.writeText(
          files, new Path(table, Places.MARKER), HEADING + "\nversion " + FORMAT_VERSION + "\n");
    }
    Places.rename(files, fresh, new Path(table, Sources.UNFINISHED_IMPORT));
    moveIn();
    return lots.size();
  }

  /** Lots whose columns disagree in units or type would leave a table that cannot be read whole. */
  private void requireSameUnits(Lot lot, Consumer<String> warnings) throws IOException {
    List<Source> samples = new ArrayList<>();
    for (String name : names(table)) {
      samples.add(sources(table, List.of(name)).get(0));
    }
    if (!samples.isEmpty()) {
      Columns columns = new Columns();
      columns.add(
          List.of(
              ParquetLots.read(spark, samples, ReadOptions.parse(Map.of()), warnings)
                  .table()
                  .schema()
                  .fields()),
          place());
      columns.add(List.of(lot.table().schema().fields()), "the new input");
    }
  }

  /** Writes a folder for each lot, with each file's name starting with its delivery. */
  private Path write(Dataset<Row> dies, String name) throws IOException {
    Path folder = new Path(staging, name);
    dies.write().partitionBy(Role.LOT.column(), Deliveries.COLUMN).parquet(folder.toString());
    for (String lot : names(folder)) {
      for (FileStatus delivery :
          files.listStatus(
              Places.child(folder, lot), path -> path.getName().startsWith(Deliveries.COLUMN))) {
        String prefix =
            delivery.getPath().getName().substring(Deliveries.COLUMN.length() + 1) + "-";
        for (FileStatus file :
            files.listStatus(delivery.getPath(), path -> path.getName().endsWith(".parquet"))) {
          Places.rename(
              files,
              file.getPath(),
              new Path(Places.child(folder, lot), prefix + file.getPath().getName()));
        }
        files.delete(delivery.getPath(), true);
      }
    }
    return folder;
  }

  private List<String> names(Path folder) throws IOException {
    return !files.exists(folder)
        ? List.of()
        : Stream.of(files.listStatus(folder))
            .map(child -> child.getPath().getName())
            .filter(name -> name.startsWith(Role.LOT.column() + "="))
            .sorted()
            .toList();
  }

  private List<Source> sources(Path folder, List<String> lots) throws IOException {
    return lots.isEmpty()
        ? List.of()
        : Sources.list(
            lots.stream().map(lot -> Places.child(folder, lot).toString()).toList(),
            files.getConf(),
            stray -> {
              throw refusal("a lot's folder holds other files than its dies. " + stray);
            });
  }

  private void moveIn() throws IOException {
    Path decided = new Path(table, Sources.UNFINISHED_IMPORT);
    for (String lot : names(decided)) {
      files.delete(Places.child(table, lot), true);
      Places.rename(files, Places.child(decided, lot), Places.child(table, lot));
    }
    files.delete(decided, true);
  }

  @Override
  public void close() throws IOException {
    files.delete(staging, true);
  }
}
