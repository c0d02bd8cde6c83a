package dev.waferscreen.internal.read.lot;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * Merges the schemas of several files. Columns match by name in any letter case and order, and get
 * a type that is wide enough for all files.
 */
public final class ColumnUnion {
  private final Map<String, StructField> fields = new LinkedHashMap<>();

  public void add(List<StructField> added, String file) {
    Set<String> here = new HashSet<>();
    for (StructField field : added) {
      String key = Names.lower(field.name());
      if (!here.add(key)) {
        throw Refusal.of(
            "Cannot read %s: it has two columns named '%s', in one letter case or another. Rename"
                + " one.",
            file, field.name());
      }

      fields.merge(key, field, (ours, theirs) -> merge(ours, theirs, file));
    }
  }

  private static StructField merge(StructField ours, StructField theirs, String file) {
    Metadata metadata = ours.metadata();
    if (!metadata.equals(theirs.metadata())) {
      metadata =
          ours.name().equals(DieColumn.X.column())
              ? ColumnMetadata.metadata(
                  ColumnMetadata.layout(ours).commonWith(ColumnMetadata.layout(theirs)))
              : ColumnMetadata.metadata(ColumnMetadata.test(ours).or(ColumnMetadata.test(theirs)));
    }
    return new StructField(ours.name(), wider(ours, theirs.dataType(), file), true, metadata);
  }

  private static DataType wider(StructField ours, DataType theirs, String file) {
    DataType type = ours.dataType();
    if (type.equals(theirs) || theirs instanceof NullType) {
      return type;
    }
    if (type instanceof NullType) {
      return theirs;
    }
    if (type instanceof NumericType && theirs instanceof NumericType) {
      return type instanceof IntegralType && theirs instanceof IntegralType
          ? DataTypes.LongType
          : DataTypes.DoubleType;
    }
    if ((type instanceof NumericType || theirs instanceof NumericType)
        && !ColumnNames.isBookkeeping(ours.name())) {
      throw Refusal.of(
          "Cannot read the column '%s': it is %s in %s, but %s in another file.",
          ours.name(), theirs.simpleString(), file, type.simpleString());
    }
    return DataTypes.StringType;
  }

  public List<StructField> fields() {
    return List.copyOf(fields.values());
  }

  /** A file's table in the merged schema, with nulls for the columns that it lacks. */
  public Dataset<Row> align(Dataset<Row> table) {
    Set<String> has = Stream.of(table.columns()).map(Names::lower).collect(Collectors.toSet());
    List<Column> columns = new ArrayList<>();
    fields.forEach(
        (key, field) -> {
          Column column = has.contains(key) ? col(Names.quoted(field.name())) : lit(null);
          columns.add(column.cast(field.dataType()).as(field.name(), field.metadata()));
        });
    return table.select(columns.toArray(Column[]::new));
  }

  /** The rows of several inputs as one table. Refusals call them by these file names. */
  public static RawDies union(List<RawDies> given, List<String> files) {
    if (given.size() == 1) {
      return given.get(0);
    }
    List<RawDies> inputs =
        given.stream().map(RawDies::layout).distinct().count() == 1
            ? given
            : given.stream().map(input -> input.with(RawDies.LAYOUT, input.layouts())).toList();
    ColumnUnion wide = new ColumnUnion();
    ColumnUnion narrow = new ColumnUnion();
    Set<DieColumn> roles = EnumSet.noneOf(DieColumn.class);
    Map<String, DieColumn> spellings = new HashMap<>();
    List<RawDies.Origin> origins = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      RawDies input = inputs.get(i);
      wide.add(input.fields(), files.get(i));
      narrow.add(input.fields().stream().filter(input::describesRows).toList(), files.get(i));
      roles.addAll(input.roles());
      spellings.putAll(input.spellings());
      origins.addAll(input.origins());
    }
    Dataset<Row> table = wide.stack(inputs.stream().map(RawDies::table));
    return new RawDies(
        table, roles, spellings, origins, narrow.stack(inputs.stream().map(RawDies::narrowest)));
  }

  private Dataset<Row> stack(Stream<Dataset<Row>> tables) {
    return tables.map(this::align).reduce(Dataset::union).orElseThrow();
  }

  /** A file's column names once read: each role has its standard name, and no name comes twice. */
  public static List<String> renamed(List<String> names, Map<DieColumn, String> roles) {
    Set<String> taken = new HashSet<>();
    Map<Integer, String> described = new HashMap<>();
    roles.forEach(
        (role, name) -> {
          taken.add(role.column());
          described.put(names.indexOf(name), role.column());
        });
    return IntStream.range(0, names.size())
        .mapToObj(i -> described.containsKey(i) ? described.get(i) : unique(names.get(i), taken))
        .toList();
  }

  /** The name, or where it is taken, the name with {@code #2} or the next free number. */
  public static String unique(String name, Set<String> taken) {
    String free = name;
    for (int copy = 2; !taken.add(Names.lower(free)); copy++) {
      free = name + "#" + copy;
    }
    return free;
  }

  /** The roles of the columns that a file spells otherwise than their standard names. */
  public static Map<String, DieColumn> spellings(Map<DieColumn, String> roles) {
    return roles.entrySet().stream()
        .filter(role -> !role.getValue().equalsIgnoreCase(role.getKey().column()))
        .collect(
            Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey, (first, second) -> first));
  }
}
