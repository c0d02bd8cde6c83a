package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.fit.TestProfile.Readings;
import dev.waferscreen.internal.outlier.summary.TestSummary.Shape;
import dev.waferscreen.internal.program.SpecLimits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A pass that finds the wafers on which a test has another mean or sigma than on all wafers
 * together, or other limits of the tester. Each gets a row of its own in tests.csv.
 */
public final class DifferingWafers implements Aggregate<BudgetedGroup, DifferingWafers> {

  /** So many rows are kept, those of the first wafers, to bound the driver's memory. */
  private static final int KEPT = 50_000;

  private final transient Map<Integer, TestSummary> whole;
  private final List<TestSummary> kept = new ArrayList<>();
  private long found;

  private DifferingWafers(List<TestSummary> whole) {
    this.whole = whole.stream().collect(Collectors.toMap(TestSummary::test, test -> test));
  }

  /** All rows of tests.csv: each test as a whole, and on the sites and wafers that differ. */
  public static List<TestSummary> summaries(
      TestSummaries tests, PassData<BudgetedGroup> groups, Warnings warnings) {
    List<TestSummary> whole = tests.whole();
    DifferingWafers wafers = groups.aggregate(() -> new DifferingWafers(whole)).trim();
    if (wafers.found > KEPT) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "tests.csv has the first %,d rows of wafers that differ, and lacks %,d more. For those,"
              + " screen fewer lots at once.",
          KEPT,
          wafers.found - KEPT);
    }
    return Stream.of(whole, tests.sites(), wafers.kept)
        .flatMap(List::stream)
        .sorted(TestSummary.ORDER)
        .toList();
  }

  @Override
  public void add(BudgetedGroup group) {
    List<String> wafers = group.dies().wafers();
    for (TestProfile profile : group.scored().profiles()) {
      TestSummary all = Objects.requireNonNull(whole.get(profile.test()));
      Shape shape = Shape.of(profile);
      for (int wafer = 0; wafer < wafers.size(); wafer++) {
        Readings readings = profile.ofWafer(wafer);
        String key = wafers.get(wafer);
        SpecLimits limits = group.tests().get(profile.test()).limitsOn(key);
        List<Double> codes = readings.coded() == 0 ? List.of() : profile.codes().found();
        TestSummary own = new TestSummary(profile.test(), key, "", readings, limits, shape, codes);
        if (own.differsFrom(all) || (readings.count() > 0 && !limits.equals(all.limits()))) {
          kept.add(own);
          found++;
        }
      }
    }
    if (kept.size() > 2 * KEPT) {
      trim();
    }
  }

  private DifferingWafers trim() {
    kept.sort(
        Comparator.comparing(TestSummary::wafer, KeyText.ORDER)
            .thenComparingInt(TestSummary::test)
            .thenComparingDouble(TestSummary::mean));
    kept.subList(Math.min(KEPT, kept.size()), kept.size()).clear();
    return this;
  }

  @Override
  public DifferingWafers merge(DifferingWafers other) {
    kept.addAll(other.kept);
    found += other.found;
    return trim();
  }
}
