package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.pass.TreeAggregation;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.text.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Counts how often each value of some columns occurs, on the parts of each verdict. */
@SuppressWarnings("EnumOrdinal")
public final class ColumnValues implements Aggregate<Row, ColumnValues> {

  private final List<String> columns;
  private final int maxValues;

  /** By column, value and verdict. A column stops counting once it has one value too many. */
  private final List<Map<String, long[]>> counts;

  private ColumnValues(List<String> columns, int maxValues) {
    this.columns = columns;
    this.maxValues = maxValues;
    counts = columns.stream().<Map<String, long[]>>map(column -> new HashMap<>()).toList();
  }

  /** Takes one pass, or none for no columns. */
  public static ColumnValues count(
      Dataset<Row> table, List<String> columns, Column passed, int maxValues) {
    if (columns.isEmpty()) {
      return new ColumnValues(columns, maxValues);
    }
    Stream<Column> texts = columns.stream().map(name -> col(Names.quoted(name)).cast("string"));
    Column[] all = Stream.concat(texts, Stream.of(passed.cast("boolean"))).toArray(Column[]::new);
    return TreeAggregation.aggregate(
        table.select(all).javaRDD(), () -> new ColumnValues(columns, maxValues));
  }

  @Override
  public void add(Row part) {
    int verdict = Verdict.of(part.getAs(columns.size())).ordinal();
    for (int i = 0; i < columns.size(); i++) {
      if (counts.get(i).size() <= maxValues) {
        parts(i, part.isNullAt(i) ? "" : part.getString(i))[verdict]++;
      }
    }
  }

  private long[] parts(int column, String value) {
    return counts.get(column).computeIfAbsent(value, unused -> new long[Verdict.values().length]);
  }

  @Override
  public ColumnValues merge(ColumnValues other) {
    for (int i = 0; i < columns.size(); i++) {
      for (Map.Entry<String, long[]> value : other.counts.get(i).entrySet()) {
        if (counts.get(i).size() <= maxValues) {
          Counters.add(parts(i, value.getKey()), value.getValue());
        }
      }
    }
    return this;
  }

  /** A column's values as it spells them. Null is the empty text. */
  public Set<String> texts(String column) {
    return counts.get(columns.indexOf(column)).keySet();
  }

  /** How often each value occurs on the parts with these verdicts; empty if there are too many. */
  SortedMap<String, Long> on(String column, Verdict... verdicts) {
    Map<String, long[]> values = counts.get(columns.indexOf(column));
    SortedMap<String, Long> found = new TreeMap<>(KeyText.ORDER);
    if (values.size() <= maxValues) {
      for (Verdict verdict : verdicts) {
        values.forEach(
            (value, parts) ->
                found.merge(KeyText.number(value), parts[verdict.ordinal()], Long::sum));
      }
      found.values().removeIf(parts -> parts == 0);
    }
    return found;
  }

  SortedMap<String, Long> of(String column) {
    return on(column, Verdict.values());
  }
}
