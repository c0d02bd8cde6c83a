package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A table of texts for people, on the terminal or on the page. Its first column names the rows. */
public record DisplayTable(List<String> head, List<List<String>> rows) {

  public static <T> Builder<T> of(Collection<T> items) {
    return new Builder<>(items, new ArrayList<>(), new ArrayList<>());
  }

  public static <T> Builder<T> ofFirst(int count, Collection<T> items) {
    return of(items.stream().limit(count).toList());
  }

  /** Adds columns, each with its heading and the way to get its cell from an item. */
  public record Builder<T>(
      Collection<T> items, List<String> head, List<Function<T, String>> cells) {
    public Builder<T> text(String name, Function<T, String> cell) {
      head.add(name);
      cells.add(cell);
      return this;
    }

    public Builder<T> count(String name, ToLongFunction<T> cell) {
      return text(name, item -> Numbers.count(cell.applyAsLong(item)));
    }

    public Builder<T> ratio(String name, ToDoubleFunction<T> cell) {
      return text(name, item -> Numbers.ratio(cell.applyAsDouble(item)));
    }

    public Builder<T> percent(String name, ToDoubleFunction<T> cell) {
      return text(name, item -> Numbers.percent(cell.applyAsDouble(item)));
    }

    public Builder<T> confusion(Function<T, Confusion> figures) {
      return count("Caught", item -> figures.apply(item).tp())
          .count("Escapes", item -> figures.apply(item).fn())
          .count("Overkill", item -> figures.apply(item).fp());
    }

    public DisplayTable build() {
      Function<T, List<String>> row = item -> cells.stream().map(cell -> cell.apply(item)).toList();
      return new DisplayTable(head, items.stream().map(row).toList());
    }
  }

  /** Whole lines for the terminal, with the names aligned left and all else right. */
  String lines() {
    List<List<String>> all = Stream.concat(Stream.of(head), rows.stream()).toList();
    int[] widths = new int[head.size()];
    Arrays.setAll(widths, i -> all.stream().mapToInt(row -> row.get(i).length()).max().orElse(0));
    StringBuilder lines = new StringBuilder();
    for (List<String> row : all) {
      StringBuilder line = new StringBuilder("  " + StringUtils.rightPad(row.get(0), widths[0]));
      for (int i = 1; i < widths.length; i++) {
        line.append(StringUtils.leftPad(row.get(i), widths[i] + 2));
      }
      lines.append(line.toString().stripTrailing()).append('\n');
    }
    return lines.toString();
  }
}
