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
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;

/**
 * Finds the model's tests that have shifted, spread or got stuck since the fit. It compares each
 * lot by itself, on a sample of its dies, with the {@link TestLevel}s that the model keeps.
 */
final class MovedTests {
  /** A level comes from about so many dies. */
  private static final long SAMPLE = 4096;

  /** The fewest dies to sample of each lot. Where lots average fewer, they count as one. */
  private static final long LOT_SAMPLE = 256;

  /** So many lots get a warning of their own, and the rest share one. */
  private static final int LOTS = 5;

  private record MovedTest(TestDefinition test, TestLevel level, TestLevel.Change change) {
    String describe() {
      if (change.stuck()) {
        return Numbers.format(
            "'%s' is stuck at %s", test.name(), SiPrefixes.write(change.median(), test.units()));
      }
      if (change.wider() > 0) {
        return Numbers.format("'%s' spreads %.1f times as wide", test.name(), change.wider());
      }
      int digits = Numbers.digitsToTell(level.median(), change.median());
      return Numbers.format(
          "'%s' from %s to %s%s",
          test.name(),
          SiPrefixes.write(level.median(), digits, test.units()),
          SiPrefixes.write(change.median(), digits, test.units()),
          Double.isFinite(change.sigmas())
              ? Numbers.format(" (%+.1f sigma)", change.sigmas())
              : "");
    }
  }

  /** A lot with its moved tests, the largest change first. */
  private record MovedLot(String key, List<MovedTest> tests) {
    static final Comparator<MovedLot> WORST_FIRST =
        Comparator.comparingDouble((MovedLot lot) -> -lot.tests.get(0).change.size())
            .thenComparing(MovedLot::key, KeyText.ORDER);
  }

  /** The number of dies in each lot. Where there are too many lots, all count as one. */
  private record LotSizes(Column key, Map<String, Long> sizes) {
    static LotSizes of(DieTable dies, long most) {
      Column key = dies.keys().text(DieKey.Scope.LOT.names());
      Map<String, Long> sizes = Wafers.sizes(dies, key, lit(true), most);
      return sizes.size() > most
          ? new LotSizes(lit(""), Map.of("", dies.table().count()))
          : new LotSizes(key, sizes);
    }
  }

  private MovedTests() {}

  /** Where each test lies in the training lots. It takes two passes. */
  static Map<String, TestLevel> levels(Split split, List<String> tests) {
    long mostLots =
        Math.min(SizeLimits.NORMS / tests.size(), 1 + split.counts().all() / LOT_SAMPLE);
    LotSizes lots = LotSizes.of(split.dies(), mostLots);
    Collection<List<List<TestLevel>>> byLot =
        GroupSamples.summarize(
                split.dies(),
                tests,
                lots.key,
                lots.sizes,
                Math.max(LOT_SAMPLE, SAMPLE / lots.sizes.size()),
                () -> split.sampler().next().next().next(),
                (test, sorted) -> TestLevel.of(sorted).stream().toList())
            .values();
    Map<String, TestLevel> levels = new LinkedHashMap<>();
    for (int test = 0; test < tests.size(); test++) {
      int index = test;
      List<TestLevel> ofLots = byLot.stream().flatMap(lot -> lot.get(index).stream()).toList();
      if (!ofLots.isEmpty()) {
        levels.put(tests.get(test), TestLevel.across(ofLots));
      }
    }
    return levels;
  }

  static void warn(DieTable dies, FittedModel model, Warnings warnings) {
    List<MovedLot> lots = find(dies, model);
    for (MovedLot lot : lots.subList(0, Math.min(LOTS, lots.size()))) {
      warnings.add(
          Warning.Kind.MOVED,
          "Since the fit, %s shifted%s: %s. The model's limits may not suit these dies, so look"
              + " at the histograms before you scrap or ship them.",
          Numbers.of(lot.tests.size(), "test") + (lot.tests.size() == 1 ? " has" : " have"),
          lot.key.isEmpty() ? "" : " in the lot " + KeyText.shown(lot.key),
          new Listing(lot.tests.stream().map(MovedTest::describe).toList(), ", ", ", and "));
    }
    if (lots.size() > LOTS) {
      warnings.add(
          Warning.Kind.MOVED,
          "Tests have shifted by less in %s: %s. Score one of them alone to see which.",
          Numbers.of(lots.size() - LOTS, "more lot"),
          Listing.of(lots.stream().skip(LOTS).map(lot -> KeyText.shown(lot.key)).toList()));
    }
  }

  /** The lots with a moved test, the worst first. It takes two passes. */
  private static List<MovedLot> find(DieTable dies, FittedModel model) {
    List<String> tests = List.copyOf(model.learned().lot().levels().keySet());
    List<TestLevel> levels = List.copyOf(model.learned().lot().levels().values());
    if (tests.isEmpty()) {
      return List.of();
    }
    LotSizes sizes = LotSizes.of(dies, SizeLimits.NORMS / tests.size());
    List<MovedLot> lots = new ArrayList<>();
    GroupSamples.summarize(
            dies,
            tests,
            sizes.key,
            sizes.sizes,
            SAMPLE,
            () -> HashSampler.of(0, dies),
            (test, sorted) -> levels.get(test).change(sorted).stream().toList())
        .forEach(
            (lot, changes) -> {
              List<MovedTest> moved = new ArrayList<>();
              for (int test = 0; test < tests.size(); test++) {
                for (TestLevel.Change change : changes.get(test)) {
                  moved.add(new MovedTest(model.test(tests.get(test)), levels.get(test), change));
                }
              }
              moved.sort(Comparator.comparingDouble(test -> -test.change.size()));
              lots.add(new MovedLot(lot, moved));
            });
    return lots.stream().filter(lot -> !lot.tests.isEmpty()).sorted(MovedLot.WORST_FIRST).toList();
  }
}
