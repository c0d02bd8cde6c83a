package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.pass.Passes;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.text.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The values of some columns, each with how often it stands on a part of each verdict. */
final class ColumnValues implements Aggregate<Row, ColumnValues> {
  private static final long serialVersionUID = 1L;

  private final List<String> columns;
  private final int most;

  /** By column and value, and then by verdict. A column stops at one value too many. */
  private final List<Map<String, long[]>> counts;

  private ColumnValues(List<String> columns, int most) {
    this.columns = columns;
    this.most = most;
    counts = columns.stream().<Map<String, long[]>>map(column -> new HashMap<>()).toList();
  }

  /** One pass, or none for no columns. A column with over {@code most} values shows none. */
  static ColumnValues of(Dataset<Row> table, List<String> columns, Column passed, int most) {
    if (columns.isEmpty()) {
      return new ColumnValues(columns, most);
    }
    Stream<Column> texts = columns.stream().map(name -> col(Names.quoted(name)).cast("string"));
    return Passes.aggregate(
        table
            .select(Stream.concat(texts, Stream.of(passed.cast("boolean"))).toArray(Column[]::new))
            .javaRDD(),
        () -> new ColumnValues(columns, most));
  }

  @Override
  public void add(Row part) {
    int last = columns.size();
    Verdict verdict = Verdict.of(part.getAs(last));
    for (int i = 0; i < last; i++) {
      add(i, part.isNullAt(i) ? "" : part.getString(i), verdict, 1);
    }
  }

  private void add(int column, String value, Verdict verdict, long parts) {
    Map<String, long[]> values = counts.get(column);
    if (values.size() <= most) {
      values.computeIfAbsent(value, unused -> new long[Verdict.values().length])[place(verdict)] +=
          parts;
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private static int place(Verdict verdict) {
    return verdict.ordinal();
  }

  @Override
  public ColumnValues merge(ColumnValues other) {
    for (int i = 0; i < columns.size(); i++) {
      for (Map.Entry<String, long[]> value : other.counts.get(i).entrySet()) {
        for (Verdict verdict : Verdict.values()) {
          add(i, value.getKey(), verdict, value.getValue()[place(verdict)]);
        }
      }
    }
    return this;
  }

  /**
   * On the parts with one of some verdicts, how often each value stands. No value is the empty
   * text.
   */
  SortedMap<String, Long> on(String column, Verdict... verdicts) {
    Map<String, long[]> values = counts.get(columns.indexOf(column));
    SortedMap<String, Long> found = new TreeMap<>(KeyText.ORDER);
    if (values.size() <= most) {
      values.forEach(
          (value, parts) ->
              found.merge(
                  KeyText.number(value),
                  Stream.of(verdicts).mapToLong(one -> parts[place(one)]).sum(),
                  Long::sum));
      found.values().removeIf(parts -> parts == 0);
    }
    return found;
  }

  /** The same on all parts. */
  SortedMap<String, Long> of(String column) {
    return on(column, Verdict.values());
  }
}
