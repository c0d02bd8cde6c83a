package dev.waferscreen.internal.outlier;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring.ReferenceFit;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.score.GroupSamples;
import dev.waferscreen.internal.split.HashSampler;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.RobustSigma;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.Column;

/**
 * The earlier lots of {@code --reference}, which give static PAT its limits and the holds their
 * usual yields.
 *
 * @param tests those that vary in the earlier lots, by their indexes in the screened lot
 */
public record ReferenceLots(Map<Integer, ReferenceFit> tests, WaferYields yields) {
  public static final ReferenceLots NONE = new ReferenceLots(Map.of(), new WaferYields());

  /** Static limits come from a sample of about this many passing dies. */
  private static final long SAMPLE = 50_000;

  /** AEC-Q001 asks for this many lots. */
  private static final int LOTS = 6;

  /** Takes earlier dies that have some of the {@code tests}. For bin maps, only yields count. */
  public static ReferenceLots of(DieTable earlier, List<String> tests, Warnings warnings) {
    Map<Integer, ReferenceFit> byTest = tests.isEmpty() ? Map.of() : fit(earlier, tests, warnings);
    return new ReferenceLots(byTest, TesterVerdicts.yields(earlier, Set.of()));
  }

  private static Map<Integer, ReferenceFit> fit(
      DieTable earlier, List<String> tests, Warnings warnings) {
    Column passed =
        coalesce(Objects.requireNonNullElse(earlier.unfiltered().passed(), lit(true)), lit(true));
    DieTable dies = earlier.withTable(earlier.table().where(passed)).unsplit();
    List<String> known = dies.tests().names();
    Map<String, Long> lots =
        Wafers.sizes(
            dies, dies.keys().text(DieKey.Scope.LOT.names()), lit(true), SizeLimits.BATCHES);
    Map<String, Long> all = Map.of("", Counters.sum(lots));
    List<List<ReferenceFit>> found =
        GroupSamples.summarize(
                dies,
                known,
                lit(""),
                all,
                SAMPLE,
                () -> HashSampler.of(0, dies),
                (test, sorted) -> fitTest(sorted))
            .getOrDefault("", List.of());
    if (found.stream().allMatch(List::isEmpty)) {
      throw Refusal.of(
          "Cannot use the reference: none of its tests varies over at least %d passing dies.",
          RobustSigma.FEWEST);
    }
    Map<String, Integer> indexes = Names.indexes(known);
    Map<Integer, ReferenceFit> byTest = new HashMap<>();
    List<String> lacking = new ArrayList<>();
    for (int test = 0; test < tests.size(); test++) {
      Integer index = indexes.get(tests.get(test));
      if (index == null || found.get(index).isEmpty()) {
        lacking.add(tests.get(test));
      } else {
        byTest.put(test, found.get(index).get(0));
      }
    }
    if (!lacking.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "These tests have no static limits, as the reference lacks them or they do not vary"
              + " there: %s.",
          Listing.of(lacking));
    }
    if (lots.size() < LOTS) {
      warnings.add(
          Warning.Kind.CUTOFFS,
          "The reference has %s. Static limits from fewer than %d may be too tight for the drift"
              + " between lots.",
          Numbers.of(lots.size(), "lot"),
          LOTS);
    }
    return byTest;
  }

  /** Empty for a constant. It is a list, since an Optional cannot be serialized. */
  private static List<ReferenceFit> fitTest(double[] sorted) {
    double[] readings = InstrumentCodes.in(sorted).without(sorted);
    return Distribution.of(readings, 0).stream()
        .map(own -> new ReferenceFit(RobustSigma.of(readings), own))
        .toList();
  }
}
