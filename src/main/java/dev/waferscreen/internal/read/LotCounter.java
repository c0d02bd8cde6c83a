package dev.waferscreen.internal.read;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.die.LotOverview.Bin;
import dev.waferscreen.internal.die.LotOverview.Yield;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.LazyIterators;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.RawDies;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/** Counts the dies by wafer and bin for a {@link LotOverview}, in one pass that reads no test. */
public final class LotCounter
    implements Aggregate<
        Tuple2<String, Iterable<JavaSerialized<Map<LotCounter.Outcome, Long>>>>, LotCounter> {

  /** At most this many wafers, and this many bins, are listed. */
  private static final int LISTED = 1000;

  /** A task hands its counts on when it has this many, to bound its memory. */
  private static final int MAX_COUNTS = 100_000;

  /** The steps that a die had, with its hard bin and its verdict. */
  record Outcome(List<String> steps, String bin, Verdict verdict) implements Serializable {}

  private final TreeMap<String, Yield> firstWafers = new TreeMap<>(KeyText.ORDER);
  private final TreeSet<String> lots = new TreeSet<>(KeyText.ORDER);
  private final Map<Outcome, Long> outcomes = new HashMap<>();
  private final IncompleteWafers incomplete = new IncompleteWafers();
  private long wafers;

  /**
   * Counts the dies, and warns of wafers that lack many. Where the steps are not yet joined, the
   * bins can be counted {@code byStep}.
   */
  public static LotOverview of(ResolvedDies dies, boolean byStep, Warnings warnings) {
    RawDies rows = dies.rows();
    Column bin = rows.text(DieColumn.HARD_BIN.column());
    Column[] columns = {rows.keyColumns().wafer(), rows.steps(), bin, Verdicts.of(rows).passed()};
    LotCounter all =
        PassInput.of(rows.narrowest().select(columns).javaRDD())
            .groupByKey(partition -> LazyIterators.lazily(partition, LotCounter::count), true)
            .aggregate(LotCounter::new);
    if (DieKey.of(rows.roles()).hasCoordinates()) {
      all.incomplete.warn(warnings);
    }

    Stream<String> seen = all.outcomes.keySet().stream().flatMap(outcome -> outcome.steps.stream());
    all.firstWafers.replaceAll(
        (wafer, counts) -> counts.withRetests(dies.retests().getOrDefault(wafer, 0L)));
    return new LotOverview(
        List.copyOf(all.lots),
        all.wafers,
        Stream.concat(dies.steps().stream(), seen.sorted(KeyText.ORDER)).distinct().toList(),
        yieldOf("", all.outcomes).withRetests(Counters.sum(dies.retests())),
        all.bins(byStep, dies.steps()),
        List.copyOf(all.firstWafers.values()));
  }

  private List<Bin> bins(boolean byStep, List<String> order) {
    Map<Bin, Long> counts =
        new TreeMap<>(
            Comparator.<Bin>comparingInt(bin -> order.indexOf(bin.step()))
                .thenComparing(Bin::step)
                .thenComparing(Bin::bin, KeyText.ORDER)
                .thenComparing(Bin::verdict));
    outcomes.forEach(
        (outcome, dies) -> {
          String step = byStep ? String.join(TestSteps.AND, outcome.steps) : "";
          counts.merge(
              new Bin(step, KeyText.number(outcome.bin), outcome.verdict, 0), dies, Long::sum);
        });
    List<Bin> bins = new ArrayList<>();
    counts.forEach((bin, dies) -> bins.add(new Bin(bin.step(), bin.bin(), bin.verdict(), dies)));
    return bins.stream().limit(LISTED).toList();
  }

  /** Counts the next rows by wafer, so that only counts are shuffled. */
  private static List<Tuple2<String, JavaSerialized<Map<Outcome, Long>>>> count(
      Iterator<Row> rows) {
    Map<String, Map<Outcome, Long>> byWafer = new HashMap<>();
    for (int counts = 0; rows.hasNext() && counts < MAX_COUNTS; ) {
      Row row = rows.next();
      Outcome outcome =
          new Outcome(List.copyOf(row.getList(1)), row.getString(2), Verdict.of(row.getAs(3)));
      Map<Outcome, Long> wafer =
          byWafer.computeIfAbsent(row.getString(0), unused -> new HashMap<>());
      counts += wafer.merge(outcome, 1L, Long::sum) == 1 ? 1 : 0;
    }
    return byWafer.entrySet().stream()
        .map(wafer -> new Tuple2<>(wafer.getKey(), new JavaSerialized<>(wafer.getValue())))
        .toList();
  }

  private static Yield yieldOf(String wafer, Map<Outcome, Long> dies) {
    long passed = IncompleteWafers.count(dies, outcome -> outcome.verdict == Verdict.PASS);
    long failed = IncompleteWafers.count(dies, outcome -> outcome.verdict == Verdict.FAIL);
    return new Yield(wafer, Counters.sum(dies), 0, passed, failed);
  }

  @Override
  public void add(Tuple2<String, Iterable<JavaSerialized<Map<Outcome, Long>>>> wafer) {
    Map<Outcome, Long> own = new HashMap<>();
    wafer._2().forEach(counts -> addAll(own, counts.get()));
    addAll(outcomes, own);
    firstWafers.put(wafer._1(), yieldOf(wafer._1(), own));
    WaferKey key = WaferKey.of(wafer._1());
    if (!key.wafer().isEmpty()) {
      wafers++;
      incomplete.add(wafer._1(), own);
    }
    if (!key.lot().isEmpty()) {
      lots.add(key.lot());
    }
    trim();
  }

  private static void addAll(Map<Outcome, Long> sums, Map<Outcome, Long> more) {
    more.forEach((outcome, dies) -> sums.merge(outcome, dies, Long::sum));
  }

  @Override
  public LotCounter merge(LotCounter other) {
    firstWafers.putAll(other.firstWafers);
    lots.addAll(other.lots);
    addAll(outcomes, other.outcomes);
    wafers += other.wafers;
    incomplete.merge(other.incomplete);
    trim();
    return this;
  }

  private void trim() {
    while (firstWafers.size() > LISTED) {
      firstWafers.pollLastEntry();
    }
  }
}
