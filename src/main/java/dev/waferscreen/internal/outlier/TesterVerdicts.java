package dev.waferscreen.internal.outlier;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.UnfilteredDies;
import dev.waferscreen.internal.engine.wafer.PlacedDies;
import dev.waferscreen.internal.engine.wafer.WaferGroups;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.outlier.rule.FailMap;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The passes that read only the tester's verdicts: yields, fail maps and wafer patterns. They see
 * all dies as they were tested, whatever {@code --where} keeps.
 */
public final class TesterVerdicts {

  private final WaferGroups groups;
  private final DieTable dies;

  /** It is kept, so that the rules and the patterns read the same shuffle. */
  private @Nullable JavaRDD<WholeWafer> gathered;

  public TesterVerdicts(WaferGroups groups) {
    this.groups = groups;
    dies = groups.groups().dies();
  }

  /**
   * The yields by wafer, site and bin, which are empty where the dies have no verdicts. Only the
   * {@code screened} wafers are judged, and all others are their peers.
   */
  static WaferYields yields(DieTable dies, Set<String> screened) {
    UnfilteredDies all = dies.unfiltered();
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
        screened.stream().map(group -> WaferKey.of(group).text()).collect(Collectors.toSet());
    PassInput.Shared<Set<String>> judged = BroadcastValue.of(all.table(), wafers);
    return PassInput.of(rows)
        .collect(
            WaferYields::new, (yields, row) -> add(yields, row, judged.get()), WaferYields::merge);
  }

  private static void add(WaferYields yields, Row row, Set<String> judged) {
    String wafer = row.getString(0);
    String site = row.getString(1);
    String bin = row.getString(2);
    yields.add(wafer, judged.contains(wafer), site, bin, row.getBoolean(3), row.getLong(4));
  }

  /** Names the pattern of each wafer on the executors. */
  public WaferPatterns patterns() {
    Map<String, NamedPattern> all = new TreeMap<>(KeyText.ORDER);
    for (String wafer : groups.groupOf().keySet()) {
      all.put(WaferKey.of(wafer).text(), NamedPattern.NO_MAP);
    }
    if (dies.unfiltered().passed() != null && dies.key().hasCoordinates()) {
      JavaRDD<Tuple2<String, NamedPattern>> named =
          screenedWafers().map(wafer -> new Tuple2<>(wafer.name(), NamedPattern.of(wafer)));
      PassInput.of(named).list().forEach(wafer -> all.put(wafer._1(), wafer._2()));
    }
    return new WaferPatterns(all);
  }

  private JavaRDD<WholeWafer> wafers() {
    if (gathered == null) {
      UnfilteredDies all = dies.unfiltered();
      gathered =
          PlacedDies.of(all.table(), dies.keys(), all.verdicts(), lit(""), List.of())
              .wafers(groups.groups().count());
    }
    return gathered;
  }

  private JavaRDD<WholeWafer> screenedWafers() {
    PassInput.Shared<Map<String, String>> groupOf = groupOf();
    return wafers().filter(wafer -> groupOf.get().containsKey(wafer.name()));
  }

  private PassInput.Shared<Map<String, String>> groupOf() {
    return BroadcastValue.of(dies.table(), groups.groupOf());
  }

  /** Pairs the key of each group with the key and the map of each of its wafers. */
  JavaPairRDD<String, Tuple2<String, JavaSerialized<FailMap>>> byGroup() {
    PassInput.Shared<Map<String, String>> groupOf = groupOf();
    return maps(screenedWafers()).mapToPair(map -> new Tuple2<>(groupOf.get().get(map._1()), map));
  }

  private static JavaRDD<Tuple2<String, JavaSerialized<FailMap>>> maps(JavaRDD<WholeWafer> wafers) {
    return wafers.map(wafer -> new Tuple2<>(wafer.name(), new JavaSerialized<>(FailMap.of(wafer))));
  }

  /** Pairs the key of each group with the stack of all wafers of its lot. */
  JavaPairRDD<String, JavaSerialized<FailMap>> stacks() {
    PassInput.Shared<Map<String, List<String>>> groupsOf =
        BroadcastValue.of(
            dies.table(),
            groups.groups().sizes().keySet().stream()
                .collect(Collectors.groupingBy(group -> WaferKey.of(group).lot())));
    return maps(wafers())
        .mapToPair(map -> new Tuple2<>(WaferKey.of(map._1()).lot(), map._2()))
        .reduceByKey((one, other) -> new JavaSerialized<>(one.get().plus(other.get())))
        .flatMapToPair(
            lot ->
                groupsOf.get().getOrDefault(lot._1(), List.of()).stream()
                    .map(group -> new Tuple2<>(group, lot._2()))
                    .iterator());
  }
}
