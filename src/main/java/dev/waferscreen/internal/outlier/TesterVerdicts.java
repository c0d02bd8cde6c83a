package dev.waferscreen.internal.outlier;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.domain.DieColumn;
import dev.waferscreen.internal.domain.KeyText;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.engine.Items;
import dev.waferscreen.internal.engine.Passes;
import dev.waferscreen.internal.engine.SharedValue;
import dev.waferscreen.internal.engine.Surroundings;
import dev.waferscreen.internal.engine.WaferGroups;
import dev.waferscreen.internal.engine.Wafers;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.outlier.budget.WaferYields;
import dev.waferscreen.internal.outlier.rule.FailMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Narrow passes over the tester's verdicts, of all dies as they were tested. */
public final class TesterVerdicts {
  /** A task hands its dies on in runs of so many. */
  private static final int RUN = 100_000;

  private TesterVerdicts() {}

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

  /** By group, each wafer with its own {@link FailMap} and that of its lot, both packed. */
  static JavaPairRDD<String, Tuple2<String, Tuple2<double[], double[]>>> maps(
      WaferGroups groups, Column passed) {
    DieTable dies = groups.groups().dies();
    Column x = dies.keys().place(DieColumn.X);
    Column y = dies.keys().place(DieColumn.Y);
    JavaPairRDD<String, double[]> wafers =
        dies.surroundings()
            .table()
            .where(x.isNotNull().and(y.isNotNull()).and(passed.isNotNull()))
            .select(dies.keys().wafer(), x, y, passed)
            .javaRDD()
            .mapPartitionsToPair(rows -> LazyIterators.lazily(rows, TesterVerdicts::gather))
            .groupByKey()
            .mapValues(pieces -> FailMap.of(pieces).packed());
    JavaPairRDD<String, double[]> lots =
        wafers
            .mapToPair(
                wafer ->
                    new Tuple2<>(
                        KeyText.values(wafer._1()).get(0),
                        new Tuple2<>(new String[] {wafer._1()}, wafer._2())))
            .reduceByKey(
                (one, other) ->
                    new Tuple2<>(
                        ArrayUtils.addAll(one._1(), other._1()), stacked(one._2(), other._2())))
            .flatMapToPair(
                lot ->
                    Stream.of(lot._2()._1())
                        .map(wafer -> new Tuple2<>(wafer, lot._2()._2()))
                        .iterator());
    Items.Shared<Map<String, String>> groupOf = SharedValue.of(dies.table(), groups.groupOf());
    return wafers
        .join(lots)
        .filter(wafer -> groupOf.get().containsKey(wafer._1()))
        .mapToPair(wafer -> new Tuple2<>(groupOf.get().get(wafer._1()), wafer));
  }

  private static double[] stacked(double[] one, double[] other) {
    FailMap both = FailMap.unpacked(one);
    both.add(other);
    return both.packed();
  }

  private static List<Tuple2<String, double[]>> gather(Iterator<Row> rows) {
    Map<String, DoubleStream.Builder> wafers = new HashMap<>();
    for (int taken = 0; taken < RUN && rows.hasNext(); taken++) {
      Row die = rows.next();
      wafers
          .computeIfAbsent(die.getString(0), unused -> DoubleStream.builder())
          .add(die.getDouble(1))
          .add(die.getDouble(2))
          .add(die.getBoolean(3) ? 0 : 1);
    }
    return wafers.entrySet().stream()
        .map(wafer -> new Tuple2<>(wafer.getKey(), wafer.getValue().build().toArray()))
        .toList();
  }
}
