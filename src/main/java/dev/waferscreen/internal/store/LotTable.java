package dev.waferscreen.internal.store;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.files.FolderMarkers;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.die.StepJoin;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.parquet.ParquetLots;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/** The Parquet table that {@code import} adds to, with a folder for each lot. */
public final class LotTable implements AutoCloseable {
  /** Spark partitions by the lot's index, so that {@link LotFolders} alone names the folders. */
  private static final String NUMBER = "waferscreen-lot";

  private static final String[] UNSTORED = {
    RawDies.FILE,
    RawDies.ROW,
    RawDies.DECIDING_FILE,
    RawDies.DECIDING_ROW,
    RawDies.STEPS,
    RawDies.REPLACES
  };

  private final SparkSession spark;
  private final FileSystem files;
  private final Path table;
  private final LotFolders folders;

  /** Opens or starts a table, and keeps other imports out until it is closed. */
  public LotTable(SparkSession spark, String path) throws IOException {
    Configuration hadoop = HadoopSettings.of(spark);
    this.spark = spark;
    table = HadoopPaths.real(HadoopPaths.of(path, hadoop));
    files = HadoopPaths.fileSystem(table, hadoop);
    folders = new LotFolders(files, table);
  }

  public String path() {
    return HadoopPaths.forMessage(table);
  }

  /** Adds dies, each in place of its earlier test, and gives the number of lots written. */
  public int add(RawDies parts, ReadOptions options, Warnings warnings) throws IOException {
    RawDies lot = ImportMerger.withLotNames(ImportMerger.withTablesAsDeliveries(parts, options));
    Dataset<Row> lotColumn = lot.narrowest().select(DieColumn.LOT.column());
    List<String> lots =
        lotColumn.distinct().as(Encoders.STRING()).collectAsList().stream().sorted().toList();
    if (lots.isEmpty()) {
      throw Refusal.of("Cannot find any dies: the input has no rows.");
    }
    Map<String, String> existing = folders.existing();
    requireSameUnits(lot, existing.values(), warnings);
    List<String> folderNames = new ArrayList<>();
    for (String name : lots) {
      folderNames.add(existing.containsKey(name) ? existing.get(name) : folders.name(name));
    }
    List<InputFile> before =
        folders.sources(lots.stream().map(existing::get).filter(Objects::nonNull).toList());
    ResolvedDies dies = ImportMerger.merge(lot, before, options, warnings);
    Map<String, FileStatus> fresh =
        write(StepJoin.of(dies, options, warnings), lots, folderNames, false);
    if (!dies.steps().isEmpty()) {
      Column steps = lit(dies.steps().toArray(String[]::new));
      Column order = functions.array_position(steps, col(RawDies.STEP)).cast("int");
      RawDies bySteps = dies.rows().with(RawDies.STEP_POSITION, when(order.gt(0), order));
      fresh.putAll(write(bySteps, lots, folderNames, true));
    }
    folders.replace(fresh);
    return lots.size();
  }

  /** Lots whose columns disagree in units or type would leave a table that cannot be read whole. */
  private void requireSameUnits(RawDies lot, Collection<String> existing, Warnings warnings)
      throws IOException {
    List<InputFile> samples = new ArrayList<>();
    for (String name : existing) {
      folders.sources(List.of(name)).stream().limit(1).forEach(samples::add);
    }
    if (!samples.isEmpty()) {
      ColumnUnion columns = new ColumnUnion();
      RawDies known = ParquetLots.read(spark, samples, ReadOptions.DEFAULT, warnings);
      columns.add(List.of(known.table().schema().fields()), path());
      columns.add(List.of(lot.table().schema().fields()), "the new input");
    }
  }

  /** Writes dies, and gives each file a path in the table whose name starts with its delivery. */
  private Map<String, FileStatus> write(
      RawDies lot, List<String> lots, List<String> folderNames, boolean bySteps)
      throws IOException {
    Path folder = folders.work(bySteps ? "steps" : "dies");
    String subfolder = bySteps ? FolderMarkers.STEPS + "/" : "";
    // The files of steps lie in no folder lot=NAME of their own, so they keep that column.
    String[] unstored = bySteps ? UNSTORED : ArrayUtils.add(UNSTORED, DieColumn.LOT.column());
    List<String> deliveries = ImportMerger.deliveries(lot);
    if (lots.size() == 1 && Set.copyOf(deliveries).size() == 1) {
      // Spark would sort the rows to divide them, though there is nothing to divide.
      String only = NUMBER + "=0/" + ImportMerger.DELIVERY + "=" + deliveries.get(0);
      lot.table().drop(unstored).write().parquet(new Path(folder, only).toString());
    } else {
      Map<String, Integer> numbers = Names.indexes(lots);
      UDF1<String, Integer> number = name -> Objects.requireNonNull(numbers.get(name), name);
      lot.table()
          .withColumn(NUMBER, udf(number, DataTypes.IntegerType).apply(col(DieColumn.LOT.column())))
          .withColumn(ImportMerger.DELIVERY, OriginIndex.texts(lot, deliveries))
          .drop(unstored)
          .write()
          .partitionBy(NUMBER, ImportMerger.DELIVERY)
          .parquet(folder.toString());
    }
    Pattern written = Pattern.compile(NUMBER + "=(\\d+)/[^/]*=([^/]*)/(part-[^/]*\\.parquet)");
    Map<String, FileStatus> byPath = new TreeMap<>();
    for (Map.Entry<String, FileStatus> file : HadoopPaths.tree(files, folder).entrySet()) {
      Matcher name = written.matcher(file.getKey());
      if (name.matches()) {
        String target = folderNames.get(Integer.parseInt(name.group(1))) + "/" + subfolder;
        byPath.put(target + name.group(2) + "-" + name.group(3), file.getValue());
      }
    }
    return byPath;
  }

  @Override
  public void close() {
    folders.close();
  }
}
