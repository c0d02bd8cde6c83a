package dev.waferscreen.io.csv;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.core.Spec;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.file.Unpacked;
import dev.waferscreen.io.table.Columns;
import dev.waferscreen.io.table.Copies;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.io.table.Role;
import dev.waferscreen.io.table.Tasks;
import dev.waferscreen.io.table.WideFrames;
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
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** CSV files as a lot. A task reads each file once to learn its columns, and again for its dies. */
public final class CsvLots {
  private static final Set<String> ALWAYS_TEXT =
      Set.of(Role.LOT.column(), Role.WAFER.column(), Role.PART_ID.column());

  /** Such as 1.5V or (1.5), in the quotes that start a cell's description. */
  private static final Pattern ALMOST_A_NUMBER =
      Pattern.compile("'[(<>]?[+-]?\\d+([.,]\\d+)?\\D{0,5}?' in ");

  private CsvLots() {}

  /** How a column's cells are read. */
  private enum Reading {
    TEXT,
    WAFER,
    WHOLE,
    REAL
  }

  public static Lot read(
      SparkSession spark, List<Source> sources, ReadOptions options, Consumer<String> warnings) {
    Copies copies = new Copies(warnings);
    List<Profile> profiles =
        Tasks.each(
                spark,
                sources,
                (source, hadoop) -> Profile.of(source, () -> source.open(hadoop), options))
            .stream()
            .filter(profile -> copies.add(profile.source(), profile.fingerprint(), 0))
            .toList();
    Columns columns = new Columns();
    Map<String, Profile.Contents> contents = new HashMap<>();
    Map<String, Role> spellings = new HashMap<>();
    Set<Role> roles = EnumSet.noneOf(Role.class);
    for (Profile profile : profiles) {
      profile.warnings().forEach(warnings);
      columns.add(fields(profile, contents), profile.source().name());
      roles.addAll(profile.header().roles().keySet());
      spellings.putAll(Columns.spellings(profile.header().roles()));
    }
    Set<String> measured =
        measured(columns.fields().stream().map(StructField::name).toList(), roles, options);
    StructType schema =
        new StructType(
            columns.fields().stream()
                .map(
                    field ->
                        typed(
                            field,
                            contents.getOrDefault(
                                Names.lower(field.name()), Profile.Contents.EMPTY),
                            measured,
                            warnings))
                .toArray(StructField[]::new));
    List<String> names = Stream.of(schema.fieldNames()).map(Names::lower).toList();
    List<Reading> readings = Stream.of(schema.fields()).map(CsvLots::reading).toList();
    JavaRDD<Object[]> rows =
        Tasks.stream(
            spark,
            profiles,
            (profile, hadoop) ->
                rows(
                    profile,
                    Tasks.closedWithTask(profile.source().open(hadoop)),
                    names,
                    readings,
                    options));
    return new Lot(
        WideFrames.of(
            spark,
            rows,
            schema.add(Lot.FILE, DataTypes.StringType).add(Lot.ROW, DataTypes.LongType)),
        roles,
        spellings,
        columns.absent(),
        copies.origins());
  }

  /** A file's columns, but for those that only a trailing separator makes. */
  private static List<StructField> fields(Profile profile, Map<String, Profile.Contents> contents) {
    Header header = profile.header();
    List<StructField> fields = new ArrayList<>();
    for (int i = 0; i < header.names().size(); i++) {
      String name = header.names().get(i);
      if (!header.cells().get(i).isEmpty()
          || !profile.columns().get(i).equals(Profile.Contents.EMPTY)) {
        contents.merge(Names.lower(name), profile.columns().get(i), Profile.Contents::plus);
        boolean described =
            header.roles().keySet().stream().anyMatch(role -> role.column().equals(name));
        fields.add(
            Columns.field(
                name,
                DataTypes.DoubleType,
                described ? Spec.NONE : header.spec(i, profile.decimal())));
      }
    }
    return fields;
  }

  /** The columns in which a stray text among numbers is a fault. */
  private static Set<String> measured(List<String> names, Set<Role> roles, ReadOptions options) {
    Set<String> measured =
        new HashSet<>(
            options.pivot().isEmpty()
                ? options.wanted(names)
                : Names.find(options.pivot().get(1), names).stream().toList());
    roles.forEach(role -> measured.remove(role.column()));
    roles.stream().filter(Role::isCoordinate).forEach(role -> measured.add(role.column()));
    return measured;
  }

  private static StructField typed(
      StructField field, Profile.Contents cells, Set<String> measured, Consumer<String> warnings) {
    String name = field.name();
    if (cells.others() > 0
        && (cells.numbers() > 0 || ALMOST_A_NUMBER.matcher(cells.firstOther()).lookingAt())
        && measured.contains(name)) {
      if (cells.numbers() >= cells.others()) {
        throw new InputException(
            "Cannot read "
                + cells.firstOther()
                + ": it is not a number like the rest of its column ("
                + Numbers.count(cells.others())
                + " such cells). Correct it, name it in --missing if it stands for no value, or"
                + " --exclude the column.");
      }
      warnings.accept(
          "The column '"
              + name
              + "' is no test, because most of its cells are text, first "
              + cells.firstOther()
              + ". If that stands for no value, name it in --missing.");
    }
    if (cells.others() > 0 || ALWAYS_TEXT.contains(name)) {
      return Columns.field(name, DataTypes.StringType);
    }
    return new StructField(
        name,
        cells.whole() && cells.numbers() > 0 ? DataTypes.LongType : DataTypes.DoubleType,
        true,
        field.metadata());
  }

  private static Reading reading(StructField field) {
    if (field.dataType() instanceof StringType) {
      return field.name().equals(Role.WAFER.column()) ? Reading.WAFER : Reading.TEXT;
    }
    return field.dataType() instanceof LongType ? Reading.WHOLE : Reading.REAL;
  }

  private static Iterator<Object[]> rows(
      Profile profile, Unpacked in, List<String> names, List<Reading> readings, ReadOptions options)
      throws IOException {
    String file = profile.source().name();
    DieLines dies =
        new DieLines(
            new CsvFile(profile.source(), in, Charset.forName(profile.encoding())),
            profile.header(),
            file,
            options.csv());
    Map<String, Integer> own =
        Names.places(profile.header().names().stream().map(Names::lower).toList());
    int[] places =
        names.stream().mapToInt(name -> own.getOrDefault(name, Integer.MAX_VALUE)).toArray();
    long[] count = {0};
    return Stream.generate(() -> next(dies, profile.source()))
        .takeWhile(Objects::nonNull)
        .map(
            line -> {
              Object[] cells = new Object[places.length + 2];
              for (int i = 0; i < places.length; i++) {
                cells[i] = value(line.cell(places[i]), readings.get(i), profile.decimal());
              }
              cells[places.length] = file;
              cells[places.length + 1] = ++count[0];
              return cells;
            })
        .iterator();
  }

  private static CsvFile.@Nullable Line next(DieLines dies, Source source) {
    try {
      return dies.next();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private static @Nullable Object value(String cell, Reading reading, ReadOptions.Decimal decimal) {
    if (cell.isEmpty() || (reading != Reading.TEXT && CellKind.of(cell) == CellKind.MISSING)) {
      return null;
    }
    return switch (reading) {
      case TEXT -> cell;
      case WAFER ->
          Keys.number(
              decimal == ReadOptions.Decimal.COMMA ? cell.replaceFirst("^(\\d+),0+$", "$1") : cell);
      case WHOLE -> Long.valueOf(CellKind.plainNumber(cell, decimal));
      case REAL -> Double.valueOf(CellKind.plainNumber(cell, decimal));
    };
  }
}
