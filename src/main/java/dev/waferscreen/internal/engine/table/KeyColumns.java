package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Spark expressions for a {@link DieKey} on one table: a die's wafer, its place, or its key. */
public record KeyColumns(StructType schema, DieKey key) {
  /** The values of some columns as one text; see {@link KeyText}. An absent column is empty. */
  public Column text(List<String> names) {
    return concat_ws(
        KeyText.SEPARATOR,
        names.stream()
            .map(name -> find(name).map(this::text).orElse(lit("")))
            .toArray(Column[]::new));
  }

  private Column text(String column) {
    Column text = col(Names.quoted(column)).cast("string");
    if (key.isNumbered(column) && !(schema.apply(column).dataType() instanceof IntegralType)) {
      text = udf(new Numbered(), DataTypes.StringType).apply(text);
    }
    return coalesce(text, lit(""));
  }

  /** The die's lot and wafer, followed by further columns. */
  public Column wafer(List<String> more) {
    return text(DieKey.Scope.WAFER.names(more));
  }

  public Column wafer() {
    return wafer(List.of());
  }

  /** A text that the rows of one die share. It is null without a place or a part id. */
  public Column die() {
    List<String> names = key.identity().stream().map(key.columns()::get).toList();
    Column named = key.hasCoordinates() ? hasPlace() : col(DieColumn.PART_ID.column()).isNotNull();
    return when(named, text(names));
  }

  /** A coordinate as a number; null where the die has none. */
  public Column place(DieColumn coordinate) {
    if (!key.hasCoordinates()) {
      return lit(null).cast("double");
    }
    String name = Objects.requireNonNull(key.columns().get(coordinate));
    return expr("try_cast(" + Names.quoted(name) + " as double)");
  }

  /** Whether a die has both coordinates. */
  public Column hasPlace() {
    return key.coordinates().stream()
        .map(name -> col(Names.quoted(name)).isNotNull())
        .reduce(Column::and)
        .orElse(lit(false));
  }

  /** The first of some names that the table lacks. The lot may be absent beside the wafer. */
  public Optional<String> missing(List<String> names) {
    boolean byWafer = names.contains(DieColumn.WAFER.column());
    return names.stream()
        .filter(name -> !(byWafer && name.equals(DieColumn.LOT.column())))
        .filter(name -> find(name).isEmpty())
        .findFirst();
  }

  private Optional<String> find(String name) {
    return key.find(name, List.of(schema.fieldNames()));
  }

  /**
   * Writes a number in one way, so that the wafers "01" and "1" are the same. Successive dies
   * mostly share their wafer, so the last answer is kept.
   */
  private static final class Numbered implements UDF1<String, String> {
    private transient Map.@Nullable Entry<String, String> last;

    @Override
    public String call(@Nullable String text) {
      if (text == null) {
        return "";
      }
      Map.Entry<String, String> known = last;
      if (known == null || !known.getKey().equals(text)) {
        known = Map.entry(text, KeyText.number(text));
        last = known;
      }
      return known.getValue();
    }
  }
}
