package dev.waferscreen.testing;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.read.lot.RawDies;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Builds a lot of a few dies from text, without a file. */
public final class SmallLots {
  private SmallLots() {}

  /** Takes a schema such as {@code x int, label string}, and each die as its cells with commas. */
  public static RawDies of(String schema, String... dies) {
    StructField[] fields = StructType.fromDDL(schema).fields();
    Row[] rows = Stream.of(dies).map(die -> row(fields, die.split(",", -1))).toArray(Row[]::new);
    List<String> names = Stream.of(fields).map(StructField::name).toList();
    Set<DieColumn> roles =
        Stream.of(DieColumn.values())
            .filter(role -> names.contains(role.column()))
            .collect(Collectors.toSet());
    return new RawDies(TestSpark.table(schema, rows), roles, Map.of(), List.of(), null);
  }

  private static Row row(StructField[] fields, String[] cells) {
    return RowFactory.create(
        IntStream.range(0, cells.length).mapToObj(i -> value(fields[i], cells[i])).toArray());
  }

  private static Object value(StructField field, String cell) {
    if (cell.isEmpty()) {
      return null;
    }
    return switch (field.dataType().typeName()) {
      case "integer" -> Integer.valueOf(cell);
      case "double" -> Double.valueOf(cell);
      default -> cell;
    };
  }
}
