package dev.waferscreen.internal.read;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.KeyColumns;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.die.SameDies;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.RawDies;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import scala.Tuple2;

/** Counts a lot's dies by wafer and by bin, in one narrow pass. */
public final class LotCounting implements Aggregate<Tuple2<String, Iterable<Row>>, LotCounting> {
  private static final long serialVersionUID = 1L;

  /** The wafers, lots and bins that are listed. */
  private static final int LISTED = 1000;

  /** A task hands its counts on when it has this many. */
  private static final int KINDS = 100_000;

  private record Kind(String step, String bin, Verdict verdict) implements Serializable {}

  private final TreeMap<String, LotOverview.Yield> first = new TreeMap<>(KeyText.ORDER);
  private final TreeSet<String> lots = new TreeSet<>(KeyText.ORDER);
  private final Map<Kind, Long> bins = new HashMap<>();
  private final IncompleteWafers shortWafers = new IncompleteWafers();
  private long wafers;

  /**
   * With {@code byStep}, for a lot whose steps are not yet joined, each step has its own bins. It
   * warns of wafers that lack many dies.
   */
  public static LotOverview of(SameDies dies, boolean byStep, Warnings warnings) {
    RawDies lot = dies.lot();
    Column passed = Verdicts.passed(lot);
    JavaRDD<Row> rows =
        lot.described()
            .select(
                new KeyColumns(lot.table().schema(), DieKey.of(lot.roles())).wafer(),
                coalesce(lot.optional(RawDies.STEP), lit("")),
                coalesce(lot.optional(DieColumn.HARD_BIN.column()).cast("string"), lit("")),
                when(passed, Verdict.PASS.name())
                    .when(functions.not(passed), Verdict.FAIL.name())
                    .otherwise(Verdict.NONE.name()))
            .javaRDD();
    LotCounting all =
        PassInput.of(rows)
            .grouped(some -> LazyIterators.lazily(some, LotCounting::count), true)
            .aggregate(LotCounting::new);
    if (DieKey.of(lot.roles()).hasCoordinates()) {
      all.shortWafers.warn(warnings);
    }
    Map<Kind, Long> bins =
        new TreeMap<>(
            Comparator.<Kind>comparingInt(kind -> dies.steps().indexOf(kind.step))
                .thenComparing(Kind::step)
                .thenComparing(Kind::bin, KeyText.ORDER)
                .thenComparing(Kind::verdict));
    Set<String> steps = new LinkedHashSet<>(dies.steps());
    LotOverview.Yield total =
        new LotOverview.Yield(
            "", 0, dies.retests().values().stream().mapToLong(Long::longValue).sum(), 0, 0);
    for (Map.Entry<Kind, Long> some : all.bins.entrySet()) {
      Kind kind = some.getKey();
      bins.merge(
          new Kind(byStep ? kind.step : "", kind.bin, kind.verdict), some.getValue(), Long::sum);
      total = total.plus(counted("", kind.verdict, some.getValue()));
    }
    all.bins.keySet().stream()
        .flatMap(kind -> TestSteps.ofDie(kind.step).stream())
        .sorted(KeyText.ORDER)
        .forEach(steps::add);
    return new LotOverview(
        List.copyOf(all.lots),
        all.wafers,
        List.copyOf(steps),
        total,
        bins.entrySet().stream()
            .limit(LISTED)
            .map(
                one ->
                    new LotOverview.Bin(
                        one.getKey().step, one.getKey().bin, one.getKey().verdict, one.getValue()))
            .toList(),
        all.first.values().stream()
            .map(
                one ->
                    one.plus(
                        new LotOverview.Yield(
                            "", 0, dies.retests().getOrDefault(one.wafer(), 0L), 0, 0)))
            .toList());
  }

  /** The next rows by wafer, each kind once and with its number in a further column. */
  private static List<Tuple2<String, Row>> count(Iterator<Row> rows) {
    Map<List<String>, long[]> counts = new HashMap<>();
    while (rows.hasNext() && counts.size() < KINDS) {
      Row row = rows.next();
      counts
          .computeIfAbsent(
              List.of(row.getString(0), row.getString(1), row.getString(2), row.getString(3)),
              unused -> new long[1])[0]++;
    }
    List<Tuple2<String, Row>> kinds = new ArrayList<>();
    counts.forEach(
        (kind, dies) ->
            kinds.add(
                new Tuple2<>(
                    kind.get(0),
                    RowFactory.create(
                        kind.get(0), kind.get(1), kind.get(2), kind.get(3), dies[0]))));
    return kinds;
  }

  private static LotOverview.Yield counted(String wafer, Verdict verdict, long dies) {
    return new LotOverview.Yield(
        wafer, dies, 0, verdict == Verdict.PASS ? dies : 0, verdict == Verdict.FAIL ? dies : 0);
  }

  @Override
  public void add(Tuple2<String, Iterable<Row>> wafer) {
    List<IncompleteWafers.Dies> dies = new ArrayList<>();
    for (Row row : wafer._2()) {
      Verdict verdict = Verdict.valueOf(row.getString(3));
      dies.add(new IncompleteWafers.Dies(row.getString(1), verdict, row.getLong(4)));
      first.merge(
          row.getString(0),
          counted(row.getString(0), verdict, row.getLong(4)),
          LotOverview.Yield::plus);
      bins.merge(
          new Kind(row.getString(1), KeyText.number(row.getString(2)), verdict),
          row.getLong(4),
          Long::sum);
    }
    List<String> key = KeyText.values(wafer._1());
    if (!key.get(1).isEmpty()) {
      wafers++;
      shortWafers.add(wafer._1(), dies);
    }
    if (!key.get(0).isEmpty()) {
      lots.add(key.get(0));
    }
    trim();
  }

  @Override
  public LotCounting merge(LotCounting other) {
    first.putAll(other.first);
    lots.addAll(other.lots);
    other.bins.forEach((kind, dies) -> bins.merge(kind, dies, Long::sum));
    wafers += other.wafers;
    shortWafers.merge(other.shortWafers);
    trim();
    return this;
  }

  private void trim() {
    while (first.size() > LISTED) {
      first.pollLastEntry();
    }
  }
}
