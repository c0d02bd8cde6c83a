package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.pass.Passes;
import dev.waferscreen.internal.engine.scan.WideFrames;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.program.TestName;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.TestFilter;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * Joins a die's steps into one row. A test that two steps ran gets a column for each, and the later
 * is named {@code TEST@STEP}. The die's bins are those of the first step that it failed, or else of
 * the first that gave it no verdict, or else of its last, and each step's own are in {@code
 * hard_bin@STEP} and the like.
 */
public final class StepJoin implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final List<String> OUTCOME =
      Stream.of(DieColumn.HARD_BIN, DieColumn.SOFT_BIN, DieColumn.TESTER_VERDICT, DieColumn.LABEL)
          .map(DieColumn::column)
          .toList();

  /** Which of a die's rows a column of the result is taken from. */
  private enum From {
    /** The first that has a value, among those of some steps. */
    STEPS,
    /** That which decided the die's fate. */
    DECIDING,
    /** All: the names of their steps, or their layouts. */
    ALL
  }

  private record Output(StructField field, int input, From from, Predicate<String> steps)
      implements Serializable {}

  private interface Steps extends Predicate<String>, Serializable {}

  private final List<String> order;
  private final int step;
  private final List<Output> outputs = new ArrayList<>();

  /** The steps that gave any die a bin or a verdict. */
  private final HashSet<String> judging = new HashSet<>();

  private StepJoin(List<String> order, int step) {
    this.order = order;
    this.step = step;
  }

  /** A row for each die. A lot whose dies each had one step stays as it is. */
  public static RawDies of(SameDies dies, ReadOptions options, Warnings warnings) {
    if (dies.steps().isEmpty()) {
      return dies.lot();
    }
    RawDies lot = dies.lot();
    PartKeys keys = new PartKeys(lot, options.dies());
    Column key =
        when(keys.isCertain(), keys.die())
            .otherwise(concat_ws("\0", col(RawDies.FILE), col(RawDies.ROW)));
    StepJoin join = new StepJoin(dies.steps(), lot.table().schema().fieldIndex(RawDies.STEP));
    JavaRDD<Row> rows = lot.table().select(col("*"), Verdicts.passed(lot), key).javaRDD();
    // The last cell says whether the row passed, and is null for no verdict.
    JavaRDD<Iterable<Object[]>> grouped =
        rows.mapToPair(row -> new Tuple2<>(row.getString(row.size() - 1), cells(row)))
            .groupByKey(Math.max(rows.getNumPartitions(), rows.context().defaultParallelism()))
            .values();
    int step = join.step;
    Filled filled = Passes.aggregate(grouped, () -> new Filled(step));
    join.layOut(
        lot,
        Set.copyOf(lot.tests(options.wanting(TestFilter.ALL, options.others()))),
        dies.laterSteps(),
        filled.bySteps);
    warnings.add(
        Warning.Kind.STEPS_AND_RETESTS,
        "The steps %s are joined into one row a die, which passes if it passed each of its steps."
            + " To predict the last from the earlier ones, give --label %s.",
        Names.list(dies.steps()),
        TestName.inStep(DieColumn.HARD_BIN.column(), dies.steps().get(dies.steps().size() - 1)));
    StructType schema =
        new StructType(join.outputs.stream().map(Output::field).toArray(StructField[]::new));
    return lot.on(WideFrames.of(lot.table().sparkSession(), grouped.map(join::row), schema));
  }

  private static Object[] cells(Row row) {
    Object[] cells = new Object[row.size() - 1];
    Arrays.setAll(cells, row::get);
    return cells;
  }

  private void layOut(
      RawDies lot, Set<String> tests, Set<String> later, Map<String, BitSet> filled) {
    StructField[] fields = lot.table().schema().fields();
    List<List<Output>> byStep =
        Stream.<List<Output>>generate(ArrayList::new).limit(order.size()).toList();
    List<Output> last = new ArrayList<>();
    for (int i = 0; i < fields.length; i++) {
      StructField field = fields[i];
      int input = i;
      if (tests.contains(field.name())) {
        List<String> having =
            filled.keySet().stream()
                .filter(one -> filled.getOrDefault(one, new BitSet()).get(input))
                .sorted(inOrder())
                .toList();
        // The steps that follow no other share a column, as they share no die.
        Set<String> own = new HashSet<>(having.stream().skip(1).filter(later::contains).toList());
        String first = having.isEmpty() ? "" : having.get(0);
        if (later.contains(first)) {
          own.addAll(having.subList(1, having.size()));
        }
        TestDefinition test = ColumnMetadata.test(field);
        String sole = having.size() - own.size() == 1 ? first : "";
        byStep
            .get(Math.max(0, order.indexOf(first)))
            .add(
                new Output(
                    ColumnMetadata.of(
                        test.ofSteps(one -> !own.contains(one)).inStep(sole).patchy(true),
                        field.dataType()),
                    i,
                    From.STEPS,
                    (Steps) one -> !own.contains(one)));
        for (String one : own) {
          TestDefinition again =
              test.ofSteps(one::equals)
                  .named(TestName.inStep(field.name(), one))
                  .inStep(one)
                  .patchy(true);
          byStep
              .get(Math.max(0, order.indexOf(one)))
              .add(
                  new Output(
                      ColumnMetadata.of(again, field.dataType()),
                      i,
                      From.STEPS,
                      (Steps) one::equals));
        }
      } else if (OUTCOME.contains(field.name())) {
        if (Stream.of(DieColumn.HARD_BIN, DieColumn.TESTER_VERDICT)
            .anyMatch(role -> role.column().equals(field.name()))) {
          filled.keySet().stream()
              .filter(one -> filled.getOrDefault(one, new BitSet()).get(input))
              .forEach(judging::add);
        }
        outputs.add(
            new Output(
                ColumnMetadata.of(field.name(), field.dataType()),
                i,
                From.DECIDING,
                (Steps) one -> true));
        for (String one : order) {
          last.add(
              new Output(
                  ColumnMetadata.of(TestName.inStep(field.name(), one), field.dataType()),
                  i,
                  From.STEPS,
                  (Steps) one::equals));
        }
      } else {
        From from = i == step || field.name().equals(RawDies.LAYOUT) ? From.ALL : From.STEPS;
        outputs.add(new Output(field, i, from, (Steps) one -> true));
      }
    }
    byStep.forEach(outputs::addAll);
    outputs.addAll(last);
    Map.of(RawDies.FILE, RawDies.DECIDING_FILE, RawDies.ROW, RawDies.DECIDING_ROW)
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(
            names -> {
              int input = lot.table().schema().fieldIndex(names.getKey());
              outputs.add(
                  new Output(
                      ColumnMetadata.of(names.getValue(), fields[input].dataType()),
                      input,
                      From.DECIDING,
                      (Steps) one -> true));
            });
  }

  private Comparator<String> inOrder() {
    return Comparator.<String>comparingInt(one -> Math.max(0, order.indexOf(one)))
        .thenComparing(one -> !order.contains(one))
        .thenComparing(KeyText.ORDER);
  }

  private Object[] row(Iterable<Object[]> die) {
    List<Object[]> rows =
        StreamSupport.stream(die.spliterator(), false)
            .sorted(Comparator.comparingInt(row -> order.indexOf(row[step])))
            .toList();
    Object[] deciding = deciding(rows);
    Object[] cells = new Object[outputs.size()];
    for (int i = 0; i < cells.length; i++) {
      Output output = outputs.get(i);
      if (output.from == From.ALL) {
        Stream<String> values = rows.stream().map(row -> (String) row[output.input]);
        cells[i] =
            StringUtils.defaultIfEmpty(
                values
                    .filter(Objects::nonNull)
                    .distinct()
                    .collect(Collectors.joining(output.input == step ? TestSteps.AND : "\n")),
                null);
      } else if (output.from == From.DECIDING && deciding[output.input] != null) {
        cells[i] = deciding[output.input];
      } else if (output.from == From.STEPS
          || output.field.name().equals(DieColumn.LABEL.column())) {
        for (int k = 0; k < rows.size() && cells[i] == null; k++) {
          cells[i] =
              output.steps.test((String) rows.get(k)[step]) ? rows.get(k)[output.input] : null;
        }
      }
    }
    return cells;
  }

  private Object[] deciding(List<Object[]> rows) {
    List<Object[]> judged =
        rows.stream().filter(row -> judging.contains((String) row[step])).toList();
    List<Object[]> counting = judged.isEmpty() ? rows : judged;
    return Stream.of(Verdict.FAIL, Verdict.NONE)
        .flatMap(
            verdict ->
                judged.stream().filter(row -> Verdict.of((Boolean) row[row.length - 1]) == verdict))
        .findFirst()
        .orElse(counting.get(counting.size() - 1));
  }

  /** For each step, the columns in which it has a value. */
  private static final class Filled implements Aggregate<Iterable<Object[]>, Filled> {
    private static final long serialVersionUID = 1L;

    private final int step;
    private final HashMap<String, BitSet> bySteps = new HashMap<>();

    Filled(int step) {
      this.step = step;
    }

    @Override
    public void add(Iterable<Object[]> die) {
      for (Object[] row : die) {
        BitSet columns = bySteps.computeIfAbsent((String) row[step], unused -> new BitSet());
        IntStream.range(0, row.length).filter(i -> row[i] != null).forEach(columns::set);
      }
    }

    @Override
    public Filled merge(Filled other) {
      other.bySteps.forEach(
          (one, columns) -> bySteps.computeIfAbsent(one, unused -> new BitSet()).or(columns));
      return this;
    }
  }
}
