package dev.waferscreen.internal.read.csv;

import static org.apache.spark.sql.functions.col;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.pass.FileTasks;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.UnpackedStream;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.DuplicateFiles;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.StatedLimits;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** CSV files as a lot. A task reads each file once to learn its columns, and again for its dies. */
public final class CsvLots {
  private static final Set<String> ALWAYS_TEXT =
      Set.of(DieColumn.LOT.column(), DieColumn.WAFER.column(), DieColumn.PART_ID.column());

  /** Such as 1.5V or (1.5), in the quotes that start a cell's description. */
  private static final Pattern ALMOST_A_NUMBER =
      Pattern.compile("'[(<>]?[+-]?\\d+([.,]\\d+)?\\D{0,5}?' in ");

  private CsvLots() {}

  /** How a column's cells are read. */
  private enum Reading {
    TEXT,
    WAFER,
    /** A wafer's id where it has leading zeros, which the key drops. */
    PADDED,
    WHOLE,
    REAL
  }

  public static RawDies read(
      SparkSession spark, List<InputFile> sources, ReadOptions options, Warnings warnings) {
    DuplicateFiles copies = new DuplicateFiles(warnings);
    List<CsvFileSummary> profiles =
        FileTasks.each(
                spark,
                sources,
                (source, hadoop) -> CsvFileSummary.of(source, () -> source.open(hadoop), options))
            .stream()
            .filter(profile -> copies.add(profile.source(), profile.fingerprint()))
            .toList();
    ColumnUnion columns = new ColumnUnion();
    Map<String, CsvFileSummary.Contents> contents = new HashMap<>();
    Map<String, DieColumn> spellings = new HashMap<>();
    Set<DieColumn> roles = EnumSet.noneOf(DieColumn.class);
    Map<List<StructField>, StatedLimits> distinct = new HashMap<>();
    List<StatedLimits> limits = new ArrayList<>();
    for (CsvFileSummary profile : profiles) {
      profile.warnings().forEach(warnings::add);
      List<StructField> own = fields(profile, contents);
      columns.add(own, profile.source().name());
      limits.add(distinct.computeIfAbsent(own, StatedLimits::ofColumns));
      roles.addAll(profile.header().roles().keySet());
      Fact.KEYS.stream().filter(profile::states).map(Fact::role).forEach(roles::add);
      spellings.putAll(ColumnUnion.spellings(profile.header().roles()));
    }
    Set<String> measured = measured(columns.fields(), roles, options);
    List<StructField> fields = new ArrayList<>();
    for (StructField field : columns.fields()) {
      var cells = contents.getOrDefault(Names.lower(field.name()), CsvFileSummary.Contents.EMPTY);
      fields.add(typed(field, cells, measured, warnings));
    }
    for (Fact fact : List.of(Fact.STEP, Fact.TIME, Fact.TEMPERATURE, Fact.CONDITION, Fact.DEVICE)) {
      if (profiles.stream().anyMatch(profile -> profile.states(fact))) {
        fields.add(
            ColumnMetadata.of(
                fact.column(), fact == Fact.TIME ? DataTypes.LongType : DataTypes.StringType));
      }
    }
    if (roles.contains(DieColumn.WAFER)) {
      fields.add(ColumnMetadata.of(RawDies.WAFER_ID, DataTypes.StringType));
    }
    if (profiles.stream().anyMatch(CsvFileSummary::marked)) {
      fields.add(ColumnMetadata.of(RawDies.MARKED, DataTypes.BooleanType));
    }
    StructType schema = DataTypes.createStructType(fields);
    List<String> names = Stream.of(schema.fieldNames()).map(Names::lower).toList();
    List<Reading> readings = Stream.of(schema.fields()).map(CsvLots::reading).toList();
    JavaRDD<Object[]> rows =
        FileTasks.stream(
            spark,
            profiles,
            (profile, hadoop) ->
                rows(
                    profile,
                    FileTasks.closedWithTask(profile.source().open(hadoop)),
                    names,
                    readings,
                    options));
    List<RawDies.Origin> origins = new ArrayList<>();
    Map<List<String>, Set<String>> alike = new HashMap<>();
    for (CsvFileSummary file : profiles) {
      Set<String> has =
          alike.computeIfAbsent(
              file.header().names(),
              all -> all.stream().map(Names::lower).collect(Collectors.toSet()));
      origins.add(
          new RawDies.Origin(file.source(), file.fingerprint(), has, limits.get(origins.size())));
    }
    ParsedRows parsed =
        new ParsedRows(
            spark,
            rows,
            schema.add(RawDies.FILE, DataTypes.StringType).add(RawDies.ROW, DataTypes.LongType));
    Set<String> described = roles.stream().map(DieColumn::column).collect(Collectors.toSet());
    RawDies lot =
        new RawDies(
            parsed.table(name -> true),
            roles,
            spellings,
            origins,
            parsed.table(name -> described.contains(name) || name.startsWith(RawDies.PREFIX)));
    return lot.has(RawDies.TIME)
        ? lot.with(RawDies.TIME, functions.timestamp_seconds(col(RawDies.TIME)))
        : lot;
  }

  /** A file's columns, but for those that only a trailing separator makes. */
  private static List<StructField> fields(
      CsvFileSummary profile, Map<String, CsvFileSummary.Contents> contents) {
    CsvHeader header = profile.header();
    List<StructField> fields = new ArrayList<>();
    for (Fact fact : Fact.KEYS) {
      if (profile.states(fact) && !header.roles().containsKey(fact.role())) {
        fields.add(ColumnMetadata.of(fact.column(), DataTypes.DoubleType));
      }
    }
    for (int i = 0; i < header.names().size(); i++) {
      String name = header.names().get(i);
      if (!header.cells().get(i).isEmpty()
          || !profile.columns().get(i).equals(CsvFileSummary.Contents.EMPTY)) {
        contents.merge(Names.lower(name), profile.columns().get(i), CsvFileSummary.Contents::plus);
        boolean described =
            header.roles().keySet().stream().anyMatch(role -> role.column().equals(name));
        fields.add(
            ColumnMetadata.of(
                described ? TestDefinition.of(name, "") : header.test(i, profile.decimal()),
                DataTypes.DoubleType));
      }
    }
    return fields;
  }

  /** The columns in which a stray text among numbers is a fault. */
  private static Set<String> measured(
      List<StructField> fields, Set<DieColumn> roles, ReadOptions options) {
    List<String> names = fields.stream().map(StructField::name).toList();
    Set<String> measured =
        new HashSet<>(
            options.pivot().isEmpty()
                ? options.wanted(fields)
                : Names.find(options.pivot().get(1), names).stream().toList());
    roles.forEach(role -> measured.remove(role.column()));
    roles.stream().filter(DieColumn::isCoordinate).forEach(role -> measured.add(role.column()));
    return measured;
  }

  private static StructField typed(
      StructField field, CsvFileSummary.Contents cells, Set<String> measured, Warnings warnings) {
    String name = field.name();
    if (cells.others() > 0
        && (cells.numbers() > 0 || ALMOST_A_NUMBER.matcher(cells.firstOther()).lookingAt())
        && measured.contains(name)) {
      boolean mayBeNothing = RowWords.mayMeanNoValue(cells.firstOtherText());
      if (cells.numbers() >= cells.others()) {
        throw Refusal.of(
            "Cannot read %s: it is not a number like the rest of its column (%,d such cells)."
                + " Correct it, %sor --exclude the column.",
            cells.firstOther(),
            cells.others(),
            mayBeNothing ? "name it in --missing if it stands for no value, " : "");
      }
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "The column '%s' is no test, because most of its cells are text, first %s.%s",
          name,
          cells.firstOther(),
          mayBeNothing ? " If that stands for no value, name it in --missing." : "");
    }
    if (cells.others() > 0 || ALWAYS_TEXT.contains(name)) {
      return ColumnMetadata.of(name, DataTypes.StringType);
    }
    return new StructField(
        name,
        cells.whole() && cells.numbers() > 0 ? DataTypes.LongType : DataTypes.DoubleType,
        true,
        field.metadata());
  }

  private static Reading reading(StructField field) {
    if (field.name().equals(RawDies.WAFER_ID)) {
      return Reading.PADDED;
    }
    if (field.dataType() instanceof StringType) {
      return field.name().equals(DieColumn.WAFER.column()) ? Reading.WAFER : Reading.TEXT;
    }
    return field.dataType() instanceof LongType ? Reading.WHOLE : Reading.REAL;
  }

  private static Iterator<Object[]> rows(
      CsvFileSummary profile,
      UnpackedStream in,
      List<String> names,
      List<Reading> readings,
      ReadOptions options)
      throws IOException {
    String file = profile.source().name();
    DieLines dies =
        new DieLines(
            new CsvFile(profile.source(), in, Charset.forName(profile.encoding())),
            profile.header(),
            file,
            options.csv());
    Map<String, Integer> own =
        Names.indexes(profile.header().names().stream().map(Names::lower).toList());
    List<String> sources =
        names.stream()
            .map(name -> name.equals(RawDies.WAFER_ID) ? DieColumn.WAFER.column() : name)
            .toList();
    int[] places =
        sources.stream().mapToInt(name -> own.getOrDefault(name, Integer.MAX_VALUE)).toArray();
    Map<Integer, Fact> stated = new HashMap<>();
    for (Fact fact : Stream.of(Fact.values()).filter(profile::states).toList()) {
      stated.put(sources.indexOf(fact.column()), fact);
      stated.put(sources.lastIndexOf(fact.column()), fact);
    }
    int marked = profile.marked() ? names.indexOf(RawDies.MARKED) : -1;
    long[] count = {0};
    return Stream.generate(() -> next(dies, profile.source()))
        .takeWhile(Objects::nonNull)
        .map(
            line -> {
              Object[] cells = new Object[places.length + 2];
              for (int i = 0; i < places.length; i++) {
                cells[i] = value(line.cell(places[i]), readings.get(i), profile.decimal());
              }
              Map<Fact, String> facts = profile.blocks().get(dies.block());
              stated.forEach(
                  (i, fact) -> {
                    if (facts.containsKey(fact)) {
                      cells[i] = value(facts.get(fact), readings.get(i), profile.decimal());
                    }
                  });
              if (marked >= 0) {
                cells[marked] =
                    IntStream.range(0, places.length)
                        .anyMatch(
                            i ->
                                cells[i] instanceof Number && FailMark.fails(line.cell(places[i])));
              }
              cells[places.length] = file;
              cells[places.length + 1] = ++count[0];
              return cells;
            })
        .iterator();
  }

  private static CsvFile.@Nullable Line next(DieLines dies, InputFile source) {
    try {
      return dies.next();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private static @Nullable Object value(String cell, Reading reading, ReadOptions.Decimal decimal) {
    CellKind kind = reading == Reading.TEXT ? CellKind.TEXT : CellKind.of(cell);
    if (cell.isEmpty() || kind == CellKind.MISSING) {
      return null;
    }
    return switch (reading) {
      case TEXT -> cell;
      case WAFER ->
          KeyText.number(
              decimal == ReadOptions.Decimal.COMMA ? cell.replaceFirst("^(\\d+),0+$", "$1") : cell);
      case PADDED -> cell.startsWith("0") && StringUtils.isNumeric(cell) ? cell : null;
      case WHOLE -> Long.valueOf(number(cell, kind, decimal));
      case REAL -> NumberInput.parseDouble(number(cell, kind, decimal), true);
    };
  }

  /** In a column of numbers, the only text is a number with a mark. */
  private static String number(String cell, CellKind kind, ReadOptions.Decimal decimal) {
    if (kind == CellKind.POINT && decimal != ReadOptions.Decimal.COMMA) {
      return cell;
    }
    FailMark mark = kind == CellKind.TEXT ? FailMark.of(cell) : null;
    return CellKind.plainNumber(mark == null ? cell : mark.number(), decimal);
  }
}
