package dev.waferscreen.internal.read.parquet;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.Delivery;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.StatedLimits;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Reads Parquet files in as few scans as their schemas allow: one, unless types or key names
 * differ.
 */
public final class ParquetLots {
  private static final Pattern PARTITION = Pattern.compile("([^=]+)=.*");

  private ParquetLots() {}

  /**
   * What files have in common.
   *
   * @param base the folder above the {@code name=value} folders; empty where there are none
   */
  private record Shape(StructType schema, String base, List<String> partitions) {
    List<StructField> fields() {
      // As text, so that lot=007 keeps its zeros.
      return Stream.concat(
              Stream.of(schema.fields())
                  .filter(field -> Names.find(field.name(), partitions).isEmpty()),
              partitions.stream().map(name -> ColumnMetadata.of(name, DataTypes.StringType)))
          .toList();
    }

    List<String> names() {
      return fields().stream().map(StructField::name).toList();
    }
  }

  public static RawDies read(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    Map<Shape, List<InputFile>> shapes = new LinkedHashMap<>();
    Map<InputFile, ParquetFooters.Content> contents = ParquetFooters.read(spark, sources, warnings);
    contents.forEach(
        (file, content) ->
            shapes
                .computeIfAbsent(shape(file, content.schema()), k -> new ArrayList<>())
                .add(file));
    Map<String, Set<DataType>> types = new HashMap<>();
    for (Shape shape : shapes.keySet()) {
      for (StructField field : shape.fields()) {
        types
            .computeIfAbsent(Names.lower(field.name()), k -> new HashSet<>())
            .add(field.dataType());
      }
    }
    Map<List<?>, Map<Shape, List<InputFile>>> scans = new LinkedHashMap<>();
    shapes.forEach(
        (shape, files) -> {
          Set<String> disputed =
              shape.fields().stream()
                  .filter(one -> types.getOrDefault(Names.lower(one.name()), Set.of()).size() > 1)
                  .map(field -> field.name() + field.dataType())
                  .collect(Collectors.toSet());
          Map<DieColumn, String> roles = options.described(shape.names());
          List<?> alike = List.of(shape.base, shape.partitions, roles, disputed);
          scans.computeIfAbsent(alike, key -> new LinkedHashMap<>()).put(shape, files);
        });
    return ColumnUnion.union(
        scans.values().stream().map(scan -> scan(spark, scan, contents, options)).toList(),
        scans.values().stream()
            .map(scan -> scan.values().iterator().next().get(0).name())
            .toList());
  }

  private static Shape shape(InputFile source, StructType schema) {
    List<String> partitions = new ArrayList<>();
    Path folder = source.path().getParent();
    for (Matcher name = PARTITION.matcher(folder.getName());
        name.matches();
        name = PARTITION.matcher(folder.getName())) {
      partitions.add(0, unescaped(name.group(1)));
      folder = folder.getParent();
    }
    return new Shape(schema, partitions.isEmpty() ? "" : folder.toString(), partitions);
  }

  private static RawDies scan(
      SparkSession spark,
      Map<Shape, List<InputFile>> shapes,
      Map<InputFile, ParquetFooters.Content> contents,
      ReadOptions options) {
    ColumnUnion columns = new ColumnUnion();
    shapes.forEach((shape, files) -> columns.add(shape.fields(), files.get(0).name()));
    Shape first = shapes.keySet().iterator().next();
    DataFrameReader reader = spark.read().schema(noted(columns.fields(), contents.values()));
    if (!first.base.isEmpty()) {
      reader = reader.option("basePath", first.base);
    }
    List<Path> paths = shapes.values().stream().flatMap(List::stream).map(InputFile::path).toList();
    Dataset<Row> table =
        reader
            .options(HadoopPaths.settingsFor(paths))
            .parquet(paths.stream().map(HadoopPaths::literal).toArray(String[]::new));
    List<String> names = columns.fields().stream().map(StructField::name).toList();
    Map<DieColumn, String> roles = options.described(names);
    List<String> renamed = ColumnUnion.renamed(names, roles);
    List<String> described = roles.keySet().stream().map(DieColumn::column).toList();
    List<Column> selected = new ArrayList<>();
    int leading = 0;
    for (int i = 0; i < names.size(); i++) {
      Column column = col(Names.quoted(names.get(i)));
      // A key that folders spell out comes first, as it would in a file.
      boolean leads = first.partitions.contains(names.get(i)) && described.contains(renamed.get(i));
      selected.add(
          leads ? leading++ : i,
          names.get(i).equals(renamed.get(i)) ? column : column.as(renamed.get(i)));
    }
    selected.add(col("_metadata.file_path").as(RawDies.FILE));
    selected.add(col("_metadata.row_index").plus(1).as(RawDies.ROW));
    List<RawDies.Origin> origins = new ArrayList<>();
    List<String> delivered = new ArrayList<>();
    Map<InputFile, StatedLimits> limits = new HashMap<>();
    shapes.forEach(
        (shape, files) -> {
          StatedLimits stated = StatedLimits.ofColumns(shape.fields());
          files.forEach(file -> limits.put(file, stated));
        });
    for (InputFile file : shapes.values().stream().flatMap(List::stream).toList()) {
      ParquetFooters.Content content = Objects.requireNonNull(contents.get(file));
      origins.add(
          new RawDies.Origin(
              file,
              content.fingerprint(),
              content.filled(),
              limits.getOrDefault(file, StatedLimits.NONE)));
      delivered.add(
          Delivery.of(file)
              .filter(one -> one.testedAt() > 0)
              .map(one -> Long.toString(one.testedAt()))
              .orElse(""));
    }
    RawDies lot =
        new RawDies(
            table.select(selected.toArray(Column[]::new)),
            roles.keySet(),
            ColumnUnion.spellings(roles),
            origins,
            null);
    List<String> layouts =
        origins.stream()
            .map(one -> layout(Objects.requireNonNull(contents.get(one.file()))))
            .toList();
    if (Set.copyOf(layouts).size() > 1) {
      lot =
          lot.with(
              RawDies.LAYOUT,
              coalesce(lot.optional(RawDies.LAYOUT), OriginIndex.texts(lot, layouts)));
    }
    // An earlier release kept the time of a test only in the name of its file.
    Column time = OriginIndex.texts(lot, delivered).cast("long").cast("timestamp");
    return delivered.stream().allMatch(String::isEmpty)
        ? lot
        : lot.with(RawDies.TIME, coalesce(lot.optional(RawDies.TIME), time));
  }

  private static String layout(ParquetFooters.Content file) {
    String x = DieColumn.X.column();
    return file.schema().getFieldIndex(x).isDefined()
        ? ColumnMetadata.layout(file.schema().apply(x)).toJson()
        : WaferLayout.UNKNOWN.toJson();
  }

  /** Marks the tests that some file lacks in the scan itself, where that costs no speed. */
  private static StructType noted(
      List<StructField> fields, Collection<ParquetFooters.Content> files) {
    Set<Set<String>> kinds = Collections.newSetFromMap(new IdentityHashMap<>());
    files.forEach(file -> kinds.add(file.filled()));
    StructField[] noted = fields.toArray(StructField[]::new);
    for (int i = 0; i < noted.length; i++) {
      String name = Names.lower(noted[i].name());
      TestDefinition test = ColumnMetadata.test(noted[i]);
      boolean patchy = kinds.stream().anyMatch(filled -> !filled.contains(name));
      if (noted[i].dataType() instanceof NumericType
          && !name.equals(DieColumn.X.column())
          && patchy != test.lineage().patchy()) {
        noted[i] = ColumnMetadata.of(test.patchy(patchy), noted[i].dataType());
      }
    }
    return new StructType(noted);
  }

  /** A name or a value as it was before Spark wrote it into a folder's name. */
  public static String unescaped(String text) {
    return Pattern.compile("%(\\p{XDigit}{2})")
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }
}
