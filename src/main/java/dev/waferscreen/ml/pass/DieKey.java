package dev.waferscreen.ml.pass;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.cutoff.Batching;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The columns that name a die. Each is optional.
 *
 * @param order the columns that put the dies of a wafer in test order
 */
public record DieKey(
    @Nullable String lot,
    @Nullable String wafer,
    @Nullable String x,
    @Nullable String y,
    List<String> order) {

  public boolean hasCoordinates() {
    return x != null && y != null;
  }

  /** The column behind a name in a {@link Batching}, if the table has one. */
  Optional<String> column(StructType schema, String name) {
    return switch (name) {
      case Batching.LOT -> Optional.ofNullable(lot);
      case Batching.WAFER -> Optional.ofNullable(wafer);
      default -> Names.find(name, List.of(schema.fieldNames()));
    };
  }

  /** The values of some columns as one text; see {@link Keys}. An absent column is empty. */
  public Column text(StructType schema, List<String> names) {
    return concat_ws(
        Keys.SEPARATOR,
        names.stream()
            .map(name -> column(schema, name).map(c -> text(schema.apply(c))).orElse(lit("")))
            .toArray(Column[]::new));
  }

  /** Wafer 03 and wafer 3.0 are wafer 3, while a lot keeps its leading zeros. */
  private Column text(StructField field) {
    Column text = col(Names.quoted(field.name())).cast("string");
    boolean number = Stream.of(wafer, x, y).anyMatch(field.name()::equals);
    if (number && !(field.dataType() instanceof IntegralType)) {
      text = udf(new Numbered(), DataTypes.StringType).apply(text);
    }
    return coalesce(text, lit(""));
  }

  /** Lot and wafer, followed by further columns. */
  public static List<String> waferAnd(List<String> columns) {
    return Stream.concat(Stream.of(Batching.LOT, Batching.WAFER), columns.stream()).toList();
  }

  /** Row before column, which is the order of a prober that goes row by row. */
  public List<String> coordinates() {
    return x != null && y != null ? List.of(y, x) : List.of();
  }

  /** Whether a die has both coordinates. */
  public Column isComplete() {
    return coordinates().stream()
        .map(name -> col(Names.quoted(name)).isNotNull())
        .reduce(Column::and)
        .orElse(lit(false));
  }

  /** Neighbours mostly have the same wafer, so the last answer is kept. */
  private static final class Numbered implements UDF1<String, String> {
    private static final long serialVersionUID = 1L;

    private transient Map.@Nullable Entry<String, String> last;

    @Override
    public String call(@Nullable String text) {
      if (text == null) {
        return "";
      }
      Map.Entry<String, String> known = last;
      if (known == null || !known.getKey().equals(text)) {
        known = Map.entry(text, Keys.number(text));
        last = known;
      }
      return known.getValue();
    }
  }
}
