package dev.waferscreen.internal.outlier;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.domain.DieColumn;
import dev.waferscreen.internal.domain.KeyText;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.engine.Items;
import dev.waferscreen.internal.engine.JavaSerialized;
import dev.waferscreen.internal.engine.Passes;
import dev.waferscreen.internal.engine.SharedValue;
import dev.waferscreen.internal.engine.Surroundings;
import dev.waferscreen.internal.engine.WaferGroups;
import dev.waferscreen.internal.engine.Wafers;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.outlier.budget.WaferYields;
import dev.waferscreen.internal.outlier.rule.FailMap;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Narrow passes over the tester's verdicts, of all dies as they were tested. */
public final class TesterVerdicts {
  /** A task hands its dies on in runs of so many. */
  private static final int RUN = 100_000;

  private final WaferGroups groups;
  private @Nullable JavaPairRDD<String, double[]> gathered;

  /** The rules and the patterns of one instance read the same shuffle. */
  public TesterVerdicts(WaferGroups groups) {
    this.groups = groups;
  }

  /**
   * Empty where the dies have none.
   *
   * @param screened the keys of the wafers to judge, or null for all. The rest of their lots are
   *     only their peers
   */
  static WaferYields yields(DieTable dies, @Nullable Set<String> screened) {
    Surroundings all = dies.surroundings();
    Column passed = all.passed();
    if (passed == null) {
      return new WaferYields();
    }
    Column bins = coalesce(all.bin().cast("string"), lit(""));
    JavaRDD<Row> rows =
        all.table()
            .where(passed.isNotNull())
            .groupBy(dies.keys().wafer(), all.site(), bins, passed)
            .count()
            .javaRDD();
    Set<String> wafers =
        screened == null
            ? Set.of()
            : screened.stream().map(Wafers::wafer).collect(Collectors.toSet());
    Items.Shared<Set<String>> judged = SharedValue.of(all.table(), wafers);
    WaferYields yields = Passes.aggregate(rows, () -> new Counter(judged.get())).yields;
    return screened == null ? yields : yields.ofJudgedLots();
  }

  private static final class Counter implements Aggregate<Row, Counter> {
    private static final long serialVersionUID = 1L;
    private final WaferYields yields = new WaferYields();

    private final transient Set<String> judged;

    Counter(Set<String> judged) {
      this.judged = judged;
    }

    @Override
    public void add(Row dies) {
      yields.add(
          dies.getString(0),
          judged.contains(dies.getString(0)),
          dies.getString(1),
          dies.getString(2),
          dies.getBoolean(3),
          dies.getLong(4));
    }

    @Override
    public Counter merge(Counter other) {
      yields.merge(other.yields);
      return this;
    }
  }

  /** Names the pattern of each wafer on the executors. */
  public WaferPatterns patterns() {
    DieTable dies = groups.groups().dies();
    Map<String, NamedPattern> all = new TreeMap<>(KeyText.ORDER);
    groups.groupOf().keySet().forEach(wafer -> all.put(Wafers.wafer(wafer), NamedPattern.NO_MAP));
    if (dies.surroundings().passed() != null && dies.key().hasCoordinates()) {
      Items.of(byGroup().values().map(wafer -> new Tuple2<>(wafer._1(), name(wafer._2()))))
          .list()
          .forEach(wafer -> all.put(wafer._1(), wafer._2()));
    }
    return new WaferPatterns(all);
  }

  private static NamedPattern name(double[] dies) {
    int count = dies.length / 3;
    int[] judged =
        IntStream.range(0, count)
            .map(die -> 3 * die)
            .filter(at -> !Double.isNaN(dies[at + 2]))
            .toArray();
    if (judged.length < NamedPattern.LEAST_JUDGED * count) {
      return judged.length == 0 ? NamedPattern.NO_MAP : NamedPattern.UNJUDGED;
    }
    return NamedPattern.of(
        IntStream.of(judged).mapToDouble(at -> dies[at]).toArray(),
        IntStream.of(judged).mapToDouble(at -> dies[at + 1]).toArray(),
        die -> dies[judged[die] + 2] > 0);
  }

  /** By wafer, the x, the y and the verdict of each die with a place: 1 for a fail, 0 or NaN. */
  private JavaPairRDD<String, double[]> byWafer() {
    if (gathered == null) {
      DieTable dies = groups.groups().dies();
      Column x = dies.keys().place(DieColumn.X);
      Column y = dies.keys().place(DieColumn.Y);
      // To Spark, NaN is larger than infinity.
      JavaRDD<Row> verdicts =
          dies.surroundings()
              .table()
              .where(functions.abs(x.plus(y)).lt(Double.POSITIVE_INFINITY))
              .select(dies.keys().wafer(), x, y, requireNonNull(dies.surroundings().passed()))
              .javaRDD();
      gathered =
          verdicts
              .mapPartitionsToPair(rows -> LazyIterators.lazily(rows, TesterVerdicts::gather))
              .groupByKey(groups.groups().tasks(verdicts.getNumPartitions()))
              .mapValues(
                  runs ->
                      StreamSupport.stream(runs.spliterator(), false)
                          .flatMapToDouble(DoubleStream::of)
                          .toArray());
    }
    return gathered;
  }

  /** Those of the screened wafers, by their group. */
  JavaPairRDD<String, Tuple2<String, double[]>> byGroup() {
    Items.Shared<Map<String, String>> groupOf =
        SharedValue.of(groups.groups().dies().table(), groups.groupOf());
    return byWafer()
        .filter(wafer -> groupOf.get().containsKey(wafer._1()))
        .mapToPair(wafer -> new Tuple2<>(groupOf.get().get(wafer._1()), wafer));
  }

  /** By group, all wafers of its lot stacked on each other. */
  JavaPairRDD<String, JavaSerialized<FailMap>> stacks() {
    Items.Shared<Map<String, List<String>>> groupsOf =
        SharedValue.of(
            groups.groups().dies().table(),
            groups.groups().sizes().keySet().stream()
                .collect(Collectors.groupingBy(group -> KeyText.values(group).get(0))));
    return byWafer()
        .mapValues(dies -> new JavaSerialized<>(FailMap.of(dies)))
        .mapToPair(wafer -> new Tuple2<>(KeyText.values(wafer._1()).get(0), wafer._2()))
        .reduceByKey((one, other) -> new JavaSerialized<>(one.get().plus(other.get())))
        .flatMapToPair(
            lot ->
                groupsOf.get().getOrDefault(lot._1(), List.of()).stream()
                    .map(group -> new Tuple2<>(group, lot._2()))
                    .iterator());
  }

  private static List<Tuple2<String, double[]>> gather(Iterator<Row> rows) {
    Map<String, DoubleStream.Builder> wafers = new HashMap<>();
    for (int taken = 0; taken < RUN && rows.hasNext(); taken++) {
      Row die = rows.next();
      wafers
          .computeIfAbsent(die.getString(0), unused -> DoubleStream.builder())
          .add(die.getDouble(1))
          .add(die.getDouble(2))
          .add(die.isNullAt(3) ? Double.NaN : die.getBoolean(3) ? 0 : 1);
    }
    return wafers.entrySet().stream()
        .map(wafer -> new Tuple2<>(wafer.getKey(), wafer.getValue().build().toArray()))
        .toList();
  }
}
