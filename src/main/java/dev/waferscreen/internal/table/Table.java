package dev.waferscreen.internal.table;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A small table of results on the driver. A null cell is empty, and so is an undefined ratio. */
public record Table(List<Field> fields, List<List<@Nullable Object>> rows) {

  /** The type of a column, whose cells are Strings, Longs, Doubles or Booleans, in this order. */
  public enum Kind {
    TEXT,
    COUNT,
    REAL,
    FLAG
  }

  public record Field(String name, Kind kind) {}

  public static <T> Builder<T> of(List<T> items) {
    return new Builder<>(items);
  }

  /** Gives a column's value for an item, or null. */
  public interface Cell<T, V> {
    @Nullable V of(T item);
  }

  /** Adds columns to a table that has a row per item. */
  public static final class Builder<T> {
    private final List<T> items;
    private final List<Field> fields = new ArrayList<>();
    private final List<Cell<T, ?>> cells = new ArrayList<>();

    private Builder(List<T> items) {
      this.items = items;
    }

    public Builder<T> text(String name, Cell<T, String> cell) {
      return add(name, Kind.TEXT, cell);
    }

    public Builder<T> count(String name, Cell<T, Long> cell) {
      return add(name, Kind.COUNT, cell);
    }

    public Builder<T> real(String name, Cell<T, Double> cell) {
      return add(
          name,
          Kind.REAL,
          item -> {
            Double value = cell.of(item);
            return value == null || value.isNaN() ? null : value;
          });
    }

    /** An infinite cell is empty, as for an open limit or a cutoff that flags nothing. */
    public Builder<T> finite(String name, ToDoubleFunction<T> cell) {
      return real(name, item -> Json.finite(cell.applyAsDouble(item)));
    }

    public Builder<T> flag(String name, Cell<T, Boolean> cell) {
      return add(name, Kind.FLAG, cell);
    }

    /** A column for each value of a batch's key. */
    public Builder<T> key(Batching batching, Function<T, String> key) {
      List<String> names = batching.keyNames();
      for (int i = 0; i < names.size(); i++) {
        int index = i;
        Function<T, String> value = item -> KeyText.values(key.apply(item)).get(index);
        if (batching.size() > 0) {
          count(names.get(i), item -> Long.valueOf(value.apply(item)));
        } else {
          text(names.get(i), item -> value.apply(item).isEmpty() ? null : value.apply(item));
        }
      }
      return this;
    }

    /** The four counts and kappa, under names that start with {@code prefix}. */
    public Builder<T> confusion(String prefix, Function<T, Confusion> figures) {
      return count(prefix + "tp", item -> figures.apply(item).tp())
          .count(prefix + "fp", item -> figures.apply(item).fp())
          .count(prefix + "tn", item -> figures.apply(item).tn())
          .count(prefix + "fn", item -> figures.apply(item).fn())
          .real(prefix + "kappa", item -> figures.apply(item).kappa());
    }

    /** The four counts and every ratio. */
    public Builder<T> figures(Function<T, Confusion> figures) {
      return confusion("", figures)
          .real("accuracy", item -> figures.apply(item).accuracy())
          .real("tp_rate", item -> figures.apply(item).tpRate())
          .real("tn_rate", item -> figures.apply(item).tnRate())
          .real("fp_per_defective", item -> figures.apply(item).fpPerDefective())
          .real("fn_per_good", item -> figures.apply(item).fnPerGood())
          .real("tp_per_fp", item -> figures.apply(item).tpPerFp())
          .real("tn_per_fn", item -> figures.apply(item).tnPerFn())
          .real("yield_loss", item -> figures.apply(item).yieldLoss())
          .real("dppm", item -> figures.apply(item).dppm());
    }

    private Builder<T> add(String name, Kind kind, Cell<T, ?> cell) {
      fields.add(new Field(name, kind));
      cells.add(cell);
      return this;
    }

    public Table build() {
      List<List<@Nullable Object>> rows = new ArrayList<>();
      for (T item : items) {
        List<@Nullable Object> row = new ArrayList<>(cells.size());
        cells.forEach(cell -> row.add(cell.of(item)));
        rows.add(row);
      }
      return new Table(List.copyOf(fields), rows);
    }
  }
}
