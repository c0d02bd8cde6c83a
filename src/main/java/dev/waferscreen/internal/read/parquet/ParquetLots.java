package dev.waferscreen.internal.read.parquet;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.ImportedFile;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.StatedLimits;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.parquet.ParquetFooters.ParquetFile;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Reads Parquet files as one lot, in as few scans as their schemas allow. One is enough, unless the
 * files differ in their partition folders, in the names of their keys, or in the type of a column.
 */
public final class ParquetLots {
  private static final Pattern PARTITION = Pattern.compile("([^=]+)=.*");

  private ParquetLots() {}

  /**
   * The columns of a file, with those that its {@code name=value} folders add.
   *
   * @param base the folder above those folders; empty where there are none
   */
  private record Shape(StructType schema, String base, List<String> partitions) {
    static Shape of(ParquetFile file) {
      List<String> partitions = new ArrayList<>();
      Path folder = file.input().path().getParent();
      for (Matcher name = PARTITION.matcher(folder.getName());
          name.matches();
          name.reset(folder.getName())) {
        partitions.add(0, unescaped(name.group(1)));
        folder = folder.getParent();
      }
      return new Shape(
          file.columns().schema(), partitions.isEmpty() ? "" : folder.toString(), partitions);
    }

    /** Partitions are text, so that lot=007 keeps its zeros. */
    List<StructField> fields() {
      List<StructField> fields = new ArrayList<>(List.of(schema.fields()));
      fields.removeIf(field -> Names.find(field.name(), partitions).isPresent());
      partitions.forEach(name -> fields.add(ColumnMetadata.of(name, DataTypes.StringType)));
      return fields;
    }
  }

  /** What the files of one scan agree in. {@code types} has only those that vary in the lot. */
  private record Scan(
      String base,
      List<String> partitions,
      Map<DieColumn, String> roles,
      Map<String, DataType> types) {}

  public static RawDies read(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    List<ParquetFile> all = ParquetFooters.read(spark, sources, warnings);
    Map<Shape, List<ParquetFile>> shapes =
        all.stream()
            .collect(Collectors.groupingBy(Shape::of, LinkedHashMap::new, Collectors.toList()));
    Map<String, Set<DataType>> types = new HashMap<>();
    for (Shape shape : shapes.keySet()) {
      for (StructField field : shape.fields()) {
        types
            .computeIfAbsent(Names.lower(field.name()), name -> new HashSet<>())
            .add(field.dataType());
      }
    }
    types.values().removeIf(seen -> seen.size() == 1);
    Map<Scan, Map<Shape, List<ParquetFile>>> scans = new LinkedHashMap<>();
    shapes.forEach(
        (shape, files) -> {
          Map<String, DataType> own = new LinkedHashMap<>();
          shape.fields().forEach(field -> own.put(field.name(), field.dataType()));
          Map<DieColumn, String> roles = options.dieColumns(List.copyOf(own.keySet()));
          own.keySet().removeIf(name -> !types.containsKey(Names.lower(name)));
          Scan scan = new Scan(shape.base, shape.partitions, roles, own);
          scans.computeIfAbsent(scan, unused -> new LinkedHashMap<>()).put(shape, files);
        });
    List<RawDies> lots = new ArrayList<>();
    scans.forEach((scan, files) -> lots.add(scan(spark, scan, files, all, options)));
    return ColumnUnion.union(
        lots, lots.stream().map(lot -> lot.origins().get(0).file().name()).toList());
  }

  private static RawDies scan(
      SparkSession spark,
      Scan scan,
      Map<Shape, List<ParquetFile>> shapes,
      List<ParquetFile> all,
      ReadOptions options) {
    ColumnUnion columns = new ColumnUnion();
    List<RawDies.Origin> origins = new ArrayList<>();
    for (Map.Entry<Shape, List<ParquetFile>> alike : shapes.entrySet()) {
      columns.add(alike.getKey().fields(), alike.getValue().get(0).input().name());
      StatedLimits limits = StatedLimits.ofColumns(alike.getKey().fields());
      for (ParquetFile file : alike.getValue()) {
        origins.add(
            new RawDies.Origin(file.input(), file.fingerprint(), file.columns().filled(), limits));
      }
    }
    List<ParquetFile> files = shapes.values().stream().flatMap(List::stream).toList();
    List<Path> paths = files.stream().map(file -> file.input().path()).toList();
    Dataset<Row> table =
        spark
            .read()
            .schema(withPatchyMarks(columns.fields(), all))
            .options(scan.base.isEmpty() ? Map.of() : Map.of("basePath", scan.base))
            .options(HadoopPaths.settingsFor(paths))
            .parquet(paths.stream().map(HadoopPaths::escapeGlob).toArray(String[]::new));
    List<String> names = columns.fields().stream().map(StructField::name).toList();
    Map<DieColumn, String> roles = options.dieColumns(names);
    List<String> renamed = ColumnUnion.renamed(names, roles);
    List<Column> selected = new ArrayList<>();
    int leading = 0;
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      Column column = col(Names.quoted(name));
      // A key that the folders spell out comes first, as it would in a file.
      boolean leads = scan.partitions.contains(name) && roles.containsValue(name);
      selected.add(
          leads ? leading++ : i, name.equals(renamed.get(i)) ? column : column.as(renamed.get(i)));
    }
    selected.add(col("_metadata.file_path").as(RawDies.FILE));
    selected.add(col("_metadata.row_index").plus(1).as(RawDies.ROW));
    Dataset<Row> rows = table.select(selected.toArray(Column[]::new));
    RawDies lot = new RawDies(rows, roles.keySet(), ColumnUnion.spellings(roles), origins, null);
    return withTimes(withLayouts(lot, files), files);
  }

  /** Where the files differ in their wafer layouts, each row must carry its own. */
  private static RawDies withLayouts(RawDies lot, List<ParquetFile> files) {
    List<String> layouts =
        files.stream()
            .map(file -> ColumnMetadata.layout(file.columns().schema()).toJson())
            .toList();
    if (Set.copyOf(layouts).size() == 1) {
      return lot;
    }
    Column ofFile = OriginIndex.texts(lot, layouts);
    return lot.with(RawDies.LAYOUT, coalesce(lot.optional(RawDies.LAYOUT), ofFile));
  }

  /** A lot table from the first release has the times of the tests only in its files' names. */
  private static RawDies withTimes(RawDies lot, List<ParquetFile> files) {
    List<String> times =
        files.stream()
            .map(file -> ImportedFile.of(file.input()).map(ImportedFile::testedAt).orElse(0L))
            .map(seconds -> seconds > 0 ? seconds.toString() : "")
            .toList();
    if (times.stream().allMatch(String::isEmpty)) {
      return lot;
    }
    Column ofFile = OriginIndex.texts(lot, times).cast("long").cast("timestamp");
    return lot.with(RawDies.TIME, coalesce(lot.optional(RawDies.TIME), ofFile));
  }

  /**
   * Marks the tests that some file lacks as patchy. This is done in the schema of the scan, since
   * changing the metadata in a later projection would cost speed.
   */
  private static StructType withPatchyMarks(List<StructField> fields, List<ParquetFile> files) {
    Set<Set<String>> variants = Collections.newSetFromMap(new IdentityHashMap<>());
    files.forEach(file -> variants.add(file.columns().filled()));
    List<StructField> marked = new ArrayList<>();
    for (StructField field : fields) {
      String name = Names.lower(field.name());
      TestDefinition test = ColumnMetadata.test(field);
      boolean patchy = variants.stream().anyMatch(filled -> !filled.contains(name));
      boolean mayBeTest =
          field.dataType() instanceof NumericType && !name.equals(DieColumn.X.column());
      marked.add(
          mayBeTest && patchy != test.lineage().patchy()
              ? ColumnMetadata.of(test.patchy(patchy), field.dataType())
              : field);
    }
    return DataTypes.createStructType(marked);
  }

  /** Undoes the escapes, such as %2F, that Spark writes into the name of a partition folder. */
  public static String unescaped(String text) {
    Matcher escapes = Pattern.compile("%(\\p{XDigit}{2})").matcher(text);
    return escapes.replaceAll(
        code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }
}
