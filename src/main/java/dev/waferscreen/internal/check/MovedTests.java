package dev.waferscreen.internal.check;

import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.TestLevel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.score.GroupSamples;
import dev.waferscreen.internal.split.HashSampler;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Prefixes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;

/** Remembers where a model's tests lay, and names those that lie elsewhere in a later lot. */
final class MovedTests {
  /** A level comes from about so many dies. */
  private static final long SAMPLE = 4096;

  /** The fewest dies to sample of each lot. Where lots average fewer, they count as one. */
  private static final long LOT_SAMPLE = 256;

  /** The most tests and lots that are named. */
  private static final int TESTS = 5;

  private static final int LOTS = 5;

  private record Moved(TestDefinition test, TestLevel level, TestLevel.Change change) {
    String describe() {
      if (change.stuck()) {
        return Numbers.format(
            "'%s' is stuck at %s",
            test.name(), Prefixes.write(Numbers.limit(change.median()), test.units()));
      }
      if (change.wider() > 0) {
        return Numbers.format("'%s' spreads %.1f times as wide", test.name(), change.wider());
      }
      int digits = Numbers.digitsToTell(level.median(), change.median());
      return Numbers.format(
          "'%s' from %s to %s%s",
          test.name(),
          Prefixes.write(level.median(), digits, test.units()),
          Prefixes.write(change.median(), digits, test.units()),
          Double.isFinite(change.sigmas())
              ? Numbers.format(" (%+.1f sigma)", change.sigmas())
              : "");
    }
  }

  private MovedTests() {}

  /** The dies of each lot; or of all as one, where the lots are too many. */
  private record LotSizes(Column key, Map<String, Long> sizes) {
    static LotSizes of(DieTable dies, long most) {
      Column key = dies.keys().text(DieKey.Scope.LOT.names());
      Map<String, Long> sizes = Wafers.sizes(dies, key, lit(true), most);
      return sizes.size() > most
          ? new LotSizes(lit(""), Map.of("", dies.table().count()))
          : new LotSizes(key, sizes);
    }
  }

  /** Two passes. */
  static Map<String, TestLevel> levels(Split split, List<String> tests) {
    LotSizes lots =
        LotSizes.of(
            split.dies(),
            Math.min(SizeLimits.NORMS / tests.size(), 1 + split.counts().all() / LOT_SAMPLE));
    Collection<List<List<TestLevel>>> found =
        GroupSamples.summarize(
                split.dies(),
                tests,
                lots.key,
                lots.sizes,
                Math.max(LOT_SAMPLE, SAMPLE / lots.sizes.size()),
                () -> split.draw().next().next().next(),
                (test, sorted) -> TestLevel.of(sorted).stream().toList())
            .values();
    Map<String, TestLevel> levels = new LinkedHashMap<>();
    for (int test = 0; test < tests.size(); test++) {
      int place = test;
      List<TestLevel> each = found.stream().flatMap(lot -> lot.get(place).stream()).toList();
      if (!each.isEmpty()) {
        levels.put(tests.get(test), TestLevel.across(each));
      }
    }
    return levels;
  }

  /** Two passes. */
  static void warn(DieTable dies, FittedModel model, Warnings warnings) {
    List<String> tests = List.copyOf(model.learned().lot().levels().keySet());
    List<TestLevel> levels = List.copyOf(model.learned().lot().levels().values());
    if (tests.isEmpty()) {
      return;
    }
    LotSizes found = LotSizes.of(dies, SizeLimits.NORMS / tests.size());
    SortedMap<String, List<Moved>> lots = new TreeMap<>(KeyText.ORDER);
    GroupSamples.summarize(
            dies,
            tests,
            found.key,
            found.sizes,
            SAMPLE,
            () -> HashSampler.of(0, dies),
            (test, sorted) -> levels.get(test).change(sorted).stream().toList())
        .forEach(
            (lot, changes) -> {
              for (int test = 0; test < tests.size(); test++) {
                for (TestLevel.Change change : changes.get(test)) {
                  lots.computeIfAbsent(lot, unused -> new ArrayList<>())
                      .add(new Moved(model.test(tests.get(test)), levels.get(test), change));
                }
              }
            });
    warn(lots, warnings);
  }

  private static void warn(SortedMap<String, List<Moved>> lots, Warnings warnings) {
    lots.values()
        .forEach(moved -> moved.sort(Comparator.comparingDouble(one -> -one.change.size())));
    List<String> worst =
        lots.keySet().stream()
            .sorted(
                Comparator.comparingDouble(
                    lot -> -lots.getOrDefault(lot, List.of()).get(0).change.size()))
            .toList();
    for (String lot : worst.subList(0, Math.min(LOTS, worst.size()))) {
      List<Moved> moved = lots.getOrDefault(lot, List.of());
      warnings.add(
          Warning.Kind.MOVED,
          "Since the fit, %s shifted%s: %s%s. The model's limits may not suit these dies, so look"
              + " at the histograms before you scrap or ship them.",
          Numbers.of(moved.size(), "test") + (moved.size() == 1 ? " has" : " have"),
          lot.isEmpty() ? "" : " in the lot " + KeyText.shown(lot),
          moved.stream().limit(TESTS).map(Moved::describe).collect(Collectors.joining(", ")),
          moved.size() > TESTS ? Numbers.format(", and %,d by less", moved.size() - TESTS) : "");
    }
    if (worst.size() > LOTS) {
      warnings.add(
          Warning.Kind.MOVED,
          "Tests have shifted by less in %s: %s.",
          Numbers.of(worst.size() - LOTS, "more lot"),
          Names.list(worst.subList(LOTS, worst.size()).stream().map(KeyText::shown).toList()));
    }
  }
}
