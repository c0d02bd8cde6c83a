package dev.waferscreen.internal.read.parquet;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.engine.pass.FileTasks;
import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.lot.ImportedFile;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Reads the schema and a fingerprint from each Parquet file's footer. Spark's own merging of
 * schemas would refuse files whose types differ.
 */
final class ParquetFooters {
  private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

  /** Up to this many footers, the driver has read them before a job would have started. */
  private static final int ON_DRIVER = 64;

  private ParquetFooters() {}

  /** A schema as JSON, the columns that are left out of it, and those that hold no value. */
  private record Footer(String schema, List<String> unreadable, Set<String> empty)
      implements Serializable {}

  /**
   * The columns of one file or of many alike.
   *
   * @param filled their names in lower case; in a lot table only of those that hold a value
   */
  record Columns(StructType schema, Set<String> filled) {}

  record ParquetFile(InputFile input, Columns columns, String fingerprint) {}

  /** Within each chunk of the inputs, the files with equal footers come together. */
  static List<ParquetFile> read(SparkSession spark, List<InputFile> sources, Warnings warnings) {
    List<List<InputFile>> chunks =
        ListUtils.partition(sources, ON_DRIVER).stream().map(List::copyOf).toList();
    List<Map<Footer, Map<InputFile, String>>> results =
        chunks.size() <= 1
            ? List.of(footers(sources, HadoopSettings.of(spark)))
            : FileTasks.each(spark, chunks, ParquetFooters::footers);
    Map<Footer, Columns> parsed = new HashMap<>();
    List<ParquetFile> files = new ArrayList<>();
    Set<String> unreadable = new LinkedHashSet<>();
    for (Map<Footer, Map<InputFile, String>> result : results) {
      result.forEach(
          (footer, fingerprints) -> {
            Columns columns = parsed.computeIfAbsent(footer, ParquetFooters::columns);
            fingerprints.forEach((file, print) -> files.add(new ParquetFile(file, columns, print)));
            unreadable.addAll(footer.unreadable);
          });
    }
    if (!unreadable.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Parquet columns of a type that holds no measurement were left out: %s.",
          Listing.of(unreadable));
    }
    return files;
  }

  private static Columns columns(Footer footer) {
    StructType schema = (StructType) DataType.fromJson(footer.schema);
    Stream<String> filled =
        Stream.of(schema.fieldNames()).filter(name -> !footer.empty.contains(name));
    return new Columns(schema, filled.map(Names::lower).collect(Collectors.toSet()));
  }

  /** The fingerprints of the files by their footers, so that a wide schema travels only once. */
  private static Map<Footer, Map<InputFile, String>> footers(
      List<InputFile> sources, Configuration hadoop) {
    Map<Footer, Map<InputFile, String>> footers = new LinkedHashMap<>();
    for (InputFile source : sources) {
      footers
          .computeIfAbsent(footer(source, hadoop), unused -> new LinkedHashMap<>())
          .put(source, fingerprint(source, hadoop));
    }
    return footers;
  }

  /** A file's end has the statistics of its columns, and so stands for its content. */
  private static String fingerprint(InputFile source, Configuration hadoop) {
    Optional<ImportedFile> imported = ImportedFile.of(source);
    if (imported.isPresent()) {
      return imported.get().fingerprint();
    }
    try {
      FileSystem files = HadoopPaths.fileSystem(source.path(), hadoop);
      long length = files.getFileStatus(source.path()).getLen();
      byte[] end = new byte[(int) Math.min(length, 1 << 16)];
      try (FSDataInputStream in = files.open(source.path())) {
        in.readFully(length - end.length, end);
      }
      return Long.toHexString(length) + "c" + DigestUtils.sha256Hex(end).substring(0, 12);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /**
   * Finds the columns without a value. An import writes all its files with one schema, so only
   * these tell which tests an input file lacked.
   */
  private static Set<String> empty(List<BlockMetaData> blocks) {
    Set<String> empty = new HashSet<>();
    Set<String> filled = new HashSet<>();
    for (BlockMetaData block : blocks) {
      for (ColumnChunkMetaData column : block.getColumns()) {
        var statistics = column.getStatistics();
        boolean none = statistics != null && statistics.getNumNulls() == block.getRowCount();
        (none ? empty : filled).add(column.getPath().toArray()[0]);
      }
    }
    empty.removeAll(filled);
    return empty;
  }

  private static Footer footer(InputFile source, Configuration hadoop) {
    if (source.path().getName().matches("[._].*")) {
      throw source.refusal(
          "Spark skips Parquet files whose names start with a dot or an underscore. Rename it.");
    }
    var filter =
        ImportedFile.of(source).isPresent()
            ? ParquetMetadataConverter.NO_FILTER
            : ParquetMetadataConverter.SKIP_ROW_GROUPS;
    ParquetReadOptions options = ParquetReadOptions.builder().withMetadataFilter(filter).build();
    Map<String, String> needed = HadoopPaths.settingsFor(List.of(source.path()));
    Configuration settings = needed.isEmpty() ? hadoop : new Configuration(hadoop);
    needed.forEach(settings::set);
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(source.path(), settings), options)) {
      String schema = reader.getFileMetaData().getKeyValueMetaData().get(SPARK_SCHEMA);
      return schema != null
          ? new Footer(schema, List.of(), empty(reader.getRowGroups()))
          : convert(reader.getFileMetaData().getSchema());
    } catch (IOException | RuntimeException e) {
      String cause = "it is not a whole Parquet file (" + InputException.firstLine(e) + ").";
      throw Refusal.after(e, "Cannot read %s: %s", source.name(), cause);
    }
  }

  /** Spark refuses a whole file for one column that it cannot read, such as a time from pandas. */
  private static Footer convert(MessageType message) {
    List<StructField> fields = new ArrayList<>();
    List<String> unreadable = new ArrayList<>();
    for (Type column : message.getFields()) {
      boolean scalar = column.isPrimitive() && !column.isRepetition(Type.Repetition.REPEATED);
      DataType type = scalar ? type(column.asPrimitiveType()) : null;
      if (type == null) {
        unreadable.add(column.getName());
      } else {
        fields.add(ColumnMetadata.of(column.getName(), type));
      }
    }
    return new Footer(DataTypes.createStructType(fields).json(), unreadable, Set.of());
  }

  private static @Nullable DataType type(PrimitiveType column) {
    LogicalTypeAnnotation meaning = column.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal.getPrecision() <= DecimalType.MAX_PRECISION()
          ? DataTypes.createDecimalType(decimal.getPrecision(), decimal.getScale())
          : null;
    }
    if (meaning instanceof IntLogicalTypeAnnotation whole
        && !whole.isSigned()
        && whole.getBitWidth() >= Integer.SIZE) {
      return whole.getBitWidth() == Integer.SIZE
          ? DataTypes.LongType
          : DataTypes.createDecimalType(20, 0);
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return DataTypes.DateType;
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      return time.getUnit() == TimeUnit.NANOS ? null : DataTypes.TimestampType;
    }
    boolean plain = meaning == null || meaning instanceof IntLogicalTypeAnnotation;
    return switch (column.getPrimitiveTypeName()) {
      case BOOLEAN -> DataTypes.BooleanType;
      case FLOAT -> DataTypes.FloatType;
      case DOUBLE -> DataTypes.DoubleType;
      case INT32 -> plain ? DataTypes.IntegerType : null;
      case INT64 -> plain ? DataTypes.LongType : null;
      case INT96 -> DataTypes.TimestampType;
      case BINARY -> DataTypes.StringType;
      case FIXED_LEN_BYTE_ARRAY -> null;
    };
  }
}
