package dev.waferscreen.internal.read.csv;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.FileTasks;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.DuplicateFiles;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.StatedLimits;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Reads CSV files as one lot, in two passes with a task for each file. The first finds each file's
 * layout and what its columns hold, from which the driver makes one schema. The second converts the
 * dies.
 */
public final class CsvLots {
  /** Ids stay text, so that 007 keeps its zeros. */
  private static final Set<String> ALWAYS_TEXT =
      Set.of(DieColumn.LOT.column(), DieColumn.WAFER.column(), DieColumn.PART_ID.column());

  /** Such as 1.5V or (1.5). */
  private static final Pattern ALMOST_A_NUMBER =
      Pattern.compile("[(<>]?[+-]?\\d+([.,]\\d+)?\\D{0,5}");

  private final ColumnUnion columns = new ColumnUnion();
  private final Set<DieColumn> roles = EnumSet.noneOf(DieColumn.class);
  private final Map<String, DieColumn> spellings = new HashMap<>();
  private final List<RawDies.Origin> origins = new ArrayList<>();

  /** By the column's name in lower case, over all files. */
  private final Map<String, ColumnProfile> profiles = new HashMap<>();

  // Thousands of files may have the same columns and limits, and then share one copy of them.
  private final Map<List<String>, Set<String>> sharedNames = new HashMap<>();
  private final Map<List<StructField>, StatedLimits> sharedLimits = new HashMap<>();

  private CsvLots() {}

  public static RawDies read(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    DuplicateFiles copies = new DuplicateFiles(warnings);
    List<CsvFileSummary> files =
        FileTasks.each(
                spark,
                sources,
                (source, hadoop) -> CsvFileSummary.of(source, () -> source.open(hadoop), options))
            .stream()
            .filter(file -> copies.add(file.source(), file.fingerprint()))
            .toList();
    CsvLots lot = new CsvLots();
    files.forEach(file -> lot.add(file, warnings));
    StructType schema = lot.schema(files, options, warnings);
    JavaRDD<Object[]> rows =
        FileTasks.stream(
            spark,
            files,
            (file, hadoop) -> {
              InputStream in = FileTasks.closedWithTask(file.source().open(hadoop));
              return new RowConverter(file, in, schema, options.csv()).rows();
            });
    ParsedRowCache parsed =
        new ParsedRowCache(
            spark,
            rows,
            schema.add(RawDies.FILE, DataTypes.StringType).add(RawDies.ROW, DataTypes.LongType));
    Set<String> keys = lot.roles.stream().map(DieColumn::column).collect(Collectors.toSet());
    Dataset<Row> withoutTests =
        parsed.table(name -> keys.contains(name) || name.startsWith(RawDies.PREFIX));
    RawDies dies =
        new RawDies(
            parsed.table(name -> true), lot.roles, lot.spellings, lot.origins, withoutTests);
    return dies.has(RawDies.TIME)
        ? dies.with(RawDies.TIME, functions.timestamp_seconds(col(RawDies.TIME)))
        : dies;
  }

  private void add(CsvFileSummary file, Warnings warnings) {
    file.warnings().forEach(warnings::add);
    CsvHeader header = file.header();
    roles.addAll(header.roles().keySet());
    spellings.putAll(ColumnUnion.spellings(header.roles()));
    List<StructField> fields = new ArrayList<>();
    for (DatalogField key : DatalogField.KEYS) {
      if (file.states(key) && !header.roles().containsKey(key.role())) {
        roles.add(key.role());
        fields.add(ColumnMetadata.of(key.column(), DataTypes.DoubleType));
      }
    }
    for (int i = 0; i < header.names().size(); i++) {
      String name = header.names().get(i);
      ColumnProfile profile = file.columns().get(i);
      // A trailing separator makes a column with no name and no values.
      if (!header.headings().cell(i).isEmpty() || !profile.equals(ColumnProfile.EMPTY)) {
        profiles.merge(Names.lower(name), profile, ColumnProfile::plus);
        boolean hasRole =
            header.roles().keySet().stream().anyMatch(role -> role.column().equals(name));
        TestDefinition test =
            hasRole ? TestDefinition.of(name, "") : header.test(i, file.decimal());
        fields.add(ColumnMetadata.of(test, DataTypes.DoubleType));
      }
    }
    columns.add(fields, file.source().name());
    Set<String> names =
        sharedNames.computeIfAbsent(
            header.names(), all -> all.stream().map(Names::lower).collect(Collectors.toSet()));
    StatedLimits limits = sharedLimits.computeIfAbsent(fields, StatedLimits::ofColumns);
    origins.add(new RawDies.Origin(file.source(), file.fingerprint(), names, limits));
  }

  private StructType schema(List<CsvFileSummary> files, ReadOptions options, Warnings warnings) {
    Set<String> numeric = meantToBeNumeric(options);
    List<StructField> fields = new ArrayList<>();
    for (StructField field : columns.fields()) {
      ColumnProfile profile = profiles.getOrDefault(Names.lower(field.name()), ColumnProfile.EMPTY);
      if (numeric.contains(field.name())) {
        checkText(field.name(), profile, warnings);
      }
      DataType type =
          profile.whole() && profile.numbers() > 0 ? DataTypes.LongType : DataTypes.DoubleType;
      fields.add(
          profile.texts() > 0 || ALWAYS_TEXT.contains(field.name())
              ? ColumnMetadata.of(field.name(), DataTypes.StringType)
              : new StructField(field.name(), type, true, field.metadata()));
    }
    for (DatalogField field : DatalogField.values()) {
      if (!DatalogField.KEYS.contains(field)
          && files.stream().anyMatch(file -> file.states(field))) {
        DataType type = field == DatalogField.TIME ? DataTypes.LongType : DataTypes.StringType;
        fields.add(ColumnMetadata.of(field.column(), type));
      }
    }
    if (roles.contains(DieColumn.WAFER)) {
      fields.add(ColumnMetadata.of(RawDies.WAFER_ID, DataTypes.StringType));
    }
    if (files.stream().anyMatch(CsvFileSummary::marksFails)) {
      fields.add(ColumnMetadata.of(RawDies.MARKED, DataTypes.BooleanType));
    }
    return DataTypes.createStructType(fields);
  }

  /** The wanted tests and the coordinates, in which a text among numbers is a fault. */
  private Set<String> meantToBeNumeric(ReadOptions options) {
    List<String> names = columns.fields().stream().map(StructField::name).toList();
    Set<String> numeric =
        new HashSet<>(
            options.pivot().isEmpty()
                ? options.tests(columns.fields())
                : Names.find(options.pivot().get(1), names).stream().toList());
    roles.forEach(role -> numeric.remove(role.column()));
    roles.stream().filter(DieColumn::isCoordinate).forEach(role -> numeric.add(role.column()));
    return numeric;
  }

  /** Refuses a few texts among numbers, and warns of a few numbers among texts. */
  private static void checkText(String column, ColumnProfile profile, Warnings warnings) {
    ColumnProfile.Cell first = profile.firstText();
    if (first == null
        || (profile.numbers() == 0 && !ALMOST_A_NUMBER.matcher(first.text()).matches())) {
      return;
    }
    boolean mayMeanNoValue = DatalogKeywords.mayMeanNoValue(first.text());
    if (profile.numbers() >= profile.texts()) {
      throw Refusal.of(
          "Cannot read %s: it is not a number like the rest of its column (%s)."
              + " Correct it, %sor --exclude the column.",
          first.describe(),
          Numbers.of(profile.texts(), "such cell"),
          mayMeanNoValue ? "name it in --missing if it stands for no value, " : "");
    }
    warnings.add(
        Warning.Kind.LEFT_OUT,
        "The column '%s' is no test, because most of its cells are text, first %s.%s",
        column,
        first.describe(),
        mayMeanNoValue ? " If that stands for no value, name it in --missing." : "");
  }
}
