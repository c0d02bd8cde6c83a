package dev.waferscreen.internal.outlier.summary;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.outlier.budget.JudgedGroup;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A pass that finds the wafers on which a test has another mean or sigma than on all wafers
 * together, or other limits of the tester. Each gets a row of its own in tests.csv.
 */
public final class DifferingWafers implements Aggregate<JudgedGroup, DifferingWafers> {
  private static final long serialVersionUID = 1L;

  /** So many rows are kept, those of the first wafers, to bound the driver's memory. */
  public static final int KEPT = 50_000;

  private final transient Map<Integer, TestSummary> whole;
  private List<TestSummary> kept = new ArrayList<>();
  private long found;

  private DifferingWafers(List<TestSummary> whole) {
    this.whole = whole.stream().collect(Collectors.toMap(TestSummary::test, test -> test));
  }

  /** Takes each test's summary over all wafers. */
  public static DifferingWafers of(Source<JudgedGroup> groups, List<TestSummary> whole) {
    return groups.aggregate(() -> new DifferingWafers(whole)).trim();
  }

  @Override
  public void add(JudgedGroup group) {
    List<String> wafers = group.dies().wafers();
    for (TestProfile profile : group.screened().profiles()) {
      TestSummary all = Objects.requireNonNull(whole.get(profile.test()));
      for (int wafer = 0; wafer < wafers.size(); wafer++) {
        TestProfile.Readings readings = profile.ofWafer(wafer);
        TestSummary own =
            new TestSummary(
                profile.test(),
                wafers.get(wafer),
                "",
                readings,
                group.tests().get(profile.test()).limitsOn(wafers.get(wafer)),
                TestSummary.Shape.of(profile),
                readings.coded() == 0 ? List.of() : profile.codes().found());
        if (own.differsFrom(all) || (readings.count() > 0 && !own.limits().equals(all.limits()))) {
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
    kept =
        kept.stream()
            .sorted(
                Comparator.comparing(TestSummary::wafer, KeyText.ORDER)
                    .thenComparingInt(TestSummary::test)
                    .thenComparingDouble(TestSummary::mean))
            .limit(KEPT)
            .collect(Collectors.toCollection(ArrayList::new));
    return this;
  }

  @Override
  public DifferingWafers merge(DifferingWafers other) {
    kept.addAll(other.kept);
    found += other.found;
    return trim();
  }

  public List<TestSummary> kept() {
    return kept;
  }

  public long leftOut() {
    return found - kept.size();
  }
}
