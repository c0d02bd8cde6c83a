package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.scan.WideDataFrames;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.program.TestName;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Listing;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Joins a die's test steps into one row. A test that two steps ran gets a column for each, and the
 * later is named {@code TEST@STEP}. The die's bins are those of the first step that it failed, or
 * else of the first that gave it no verdict, or else of its last. Each step's own bins are kept in
 * {@code hard_bin@STEP} and the like.
 */
public final class StepJoin implements Serializable {
  private static final List<String> OUTCOMES =
      Stream.of(DieColumn.HARD_BIN, DieColumn.SOFT_BIN, DieColumn.TESTER_VERDICT, DieColumn.LABEL)
          .map(DieColumn::column)
          .toList();

  /** Computes a cell from a die's rows in step order, and from the one that decides its bins. */
  private interface Cell extends Serializable {
    @Nullable Object of(List<Object[]> rows, Object[] deciding);
  }

  private interface StepFilter extends Predicate<String>, Serializable {}

  private record Output(StructField field, Cell cell) implements Serializable {}

  private final List<String> order;
  private final int stepIndex;
  private final List<Output> outputs = new ArrayList<>();

  /** The steps that gave any die a bin or a verdict. */
  private final HashSet<String> judging = new HashSet<>();

  private StepJoin(List<String> order, int stepIndex) {
    this.order = order;
    this.stepIndex = stepIndex;
  }

  /** A row for each die, with {@link RawDies#STEPS}. If no die had two steps, nothing changes. */
  public static RawDies of(ResolvedDies dies, ReadOptions options, Warnings warnings) {
    RawDies parts = dies.rows();
    if (dies.steps().isEmpty()) {
      return parts;
    }
    PartKeys keys = new PartKeys(parts, options.dies());
    Column ownKey = concat_ws("\0", col(RawDies.FILE), col(RawDies.ROW));
    Column key = when(keys.isCertain(), keys.die()).otherwise(ownKey);
    JavaRDD<Row> rows = parts.table().select(col("*"), Verdicts.of(parts).passed(), key).javaRDD();
    JavaRDD<Iterable<Object[]>> grouped =
        rows.mapToPair(row -> new Tuple2<>(row.getString(row.size() - 1), withoutKey(row)))
            .groupByKey(Math.max(rows.getNumPartitions(), rows.context().defaultParallelism()))
            .values();
    int stepIndex = parts.table().schema().fieldIndex(RawDies.STEP);
    StepJoin join = new StepJoin(dies.steps(), stepIndex);
    Map<String, BitSet> filled = filledColumns(grouped, stepIndex);
    join.addOutputs(dies, Set.copyOf(parts.unfilteredTests(options)), filled);
    warnings.add(
        Warning.Kind.STEPS_AND_RETESTS,
        "The steps %s are joined into one row a die, which passes if it passed each of its steps."
            + " To predict the last from the earlier ones, give --label %s.",
        Listing.of(dies.steps()),
        TestName.inStep(DieColumn.HARD_BIN.column(), dies.steps().get(dies.steps().size() - 1)));
    StructType schema =
        DataTypes.createStructType(join.outputs.stream().map(Output::field).toList());
    return parts.withTable(
        WideDataFrames.of(parts.table().sparkSession(), grouped.map(join::row), schema));
  }

  /** The cells end with one that says whether the row passed, and is null for no verdict. */
  private static Object[] withoutKey(Row row) {
    Object[] cells = new Object[row.size() - 1];
    Arrays.setAll(cells, row::get);
    return cells;
  }

  /** First the columns that describe a die, then the tests step by step, then each step's bins. */
  private void addOutputs(ResolvedDies dies, Set<String> tests, Map<String, BitSet> filled) {
    List<StructField> fields = dies.rows().fields();
    List<Map.Entry<String, Output>> testsByStep = new ArrayList<>();
    List<Output> binsByStep = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      StructField field = fields.get(i);
      String name = field.name();
      int input = i;
      List<String> filling = new ArrayList<>(filled.keySet());
      filling.removeIf(step -> !Objects.requireNonNull(filled.get(step)).get(input));
      if (tests.contains(name)) {
        testsByStep.addAll(testColumns(field, input, filling, dies.laterSteps()).entrySet());
      } else if (OUTCOMES.contains(name)) {
        if (name.equals(DieColumn.HARD_BIN.column())
            || name.equals(DieColumn.TESTER_VERDICT.column())) {
          judging.addAll(filling);
        }
        // A label is kept even if the deciding step has none.
        Cell fallback = firstValue(input, step -> name.equals(DieColumn.LABEL.column()));
        Cell cell =
            (rows, deciding) ->
                deciding[input] != null ? deciding[input] : fallback.of(rows, deciding);
        outputs.add(new Output(renamed(field, name), cell));
        for (String step : order) {
          StructField own = renamed(field, TestName.inStep(name, step));
          binsByStep.add(new Output(own, firstValue(input, step::equals)));
        }
      } else if (input == stepIndex || name.equals(RawDies.LAYOUT)) {
        String between = input == stepIndex ? TestSteps.AND : "\n";
        Cell joined =
            (rows, deciding) ->
                StringUtils.defaultIfEmpty(String.join(between, distinct(rows, input)), null);
        outputs.add(new Output(field, joined));
      } else {
        outputs.add(new Output(field, firstValue(input, step -> true)));
      }
    }
    testsByStep.sort(Comparator.comparingInt(test -> position(test.getKey())));
    testsByStep.forEach(test -> outputs.add(test.getValue()));
    outputs.addAll(binsByStep);
    addDeciding(dies.rows(), RawDies.FILE, RawDies.DECIDING_FILE);
    addDeciding(dies.rows(), RawDies.ROW, RawDies.DECIDING_ROW);
    StructField steps =
        ColumnMetadata.of(RawDies.STEPS, DataTypes.createArrayType(DataTypes.StringType));
    outputs.add(new Output(steps, (rows, deciding) -> distinct(rows, stepIndex)));
  }

  private void addDeciding(RawDies parts, String column, String name) {
    int input = parts.table().schema().fieldIndex(column);
    outputs.add(
        new Output(renamed(parts.field(column), name), (rows, deciding) -> deciding[input]));
  }

  private static StructField renamed(StructField field, String name) {
    return ColumnMetadata.of(name, field.dataType());
  }

  /**
   * A test's columns, by the first step of each. Steps that follow no other have no die in common,
   * so they share a column.
   */
  private Map<String, Output> testColumns(
      StructField field, int input, List<String> steps, Set<String> laterSteps) {
    steps.sort(
        Comparator.comparingInt(this::position)
            .thenComparing(step -> !order.contains(step))
            .thenComparing(KeyText.ORDER));
    String first = steps.isEmpty() ? "" : steps.get(0);
    List<String> own =
        steps.stream()
            .skip(1)
            .filter(step -> laterSteps.contains(step) || laterSteps.contains(first))
            .toList();
    TestDefinition test = ColumnMetadata.test(field).patchy(true);
    BiFunction<TestDefinition, StepFilter, Output> column =
        (named, filter) ->
            new Output(
                ColumnMetadata.of(named.ofSteps(filter), field.dataType()),
                firstValue(input, filter));
    Map<String, Output> columns = new LinkedHashMap<>();
    String onlyStep = steps.size() - own.size() == 1 ? first : "";
    columns.put(first, column.apply(test.inStep(onlyStep), step -> !own.contains(step)));
    for (String step : own) {
      TestDefinition again = test.named(TestName.inStep(field.name(), step)).inStep(step);
      columns.put(step, column.apply(again, step::equals));
    }
    return columns;
  }

  /** A step that shares no die with another goes with the first. */
  private int position(String step) {
    return Math.max(0, order.indexOf(step));
  }

  /** The first value that the die has in a column, among some steps. */
  private Cell firstValue(int input, StepFilter steps) {
    return (rows, deciding) -> {
      for (Object[] row : rows) {
        if (row[input] != null && steps.test((String) row[stepIndex])) {
          return row[input];
        }
      }
      return null;
    };
  }

  private static String[] distinct(List<Object[]> rows, int input) {
    return rows.stream()
        .map(row -> (String) row[input])
        .filter(Objects::nonNull)
        .distinct()
        .toArray(String[]::new);
  }

  private Object[] row(Iterable<Object[]> die) {
    List<Object[]> rows =
        StreamSupport.stream(die.spliterator(), false)
            .sorted(Comparator.comparingInt(row -> order.indexOf(row[stepIndex])))
            .toList();
    Object[] deciding = deciding(rows);
    Object[] cells = new Object[outputs.size()];
    Arrays.setAll(cells, i -> outputs.get(i).cell.of(rows, deciding));
    return cells;
  }

  private Object[] deciding(List<Object[]> rows) {
    List<Object[]> judged =
        rows.stream().filter(row -> judging.contains((String) row[stepIndex])).toList();
    for (Verdict verdict : List.of(Verdict.FAIL, Verdict.NONE)) {
      for (Object[] row : judged) {
        if (Verdict.of((Boolean) row[row.length - 1]) == verdict) {
          return row;
        }
      }
    }
    return judged.isEmpty() ? rows.get(rows.size() - 1) : judged.get(judged.size() - 1);
  }

  /** For each step, the columns in which it has a value. */
  private static Map<String, BitSet> filledColumns(
      JavaRDD<Iterable<Object[]>> dies, int stepIndex) {
    return PassInput.of(dies)
        .collect(
            HashMap::new,
            (byStep, die) -> {
              for (Object[] row : die) {
                IntStream.range(0, row.length)
                    .filter(i -> row[i] != null)
                    .forEach(columnsOf(byStep, (String) row[stepIndex])::set);
              }
            },
            (ours, theirs) -> theirs.forEach((step, columns) -> columnsOf(ours, step).or(columns)));
  }

  private static BitSet columnsOf(Map<String, BitSet> byStep, String step) {
    return byStep.computeIfAbsent(step, unused -> new BitSet());
  }
}
