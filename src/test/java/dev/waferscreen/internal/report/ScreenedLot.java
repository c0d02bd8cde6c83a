package dev.waferscreen.internal.report;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.job.Invocation;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.SkipReason;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.DifferingWafers;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.TestSummaries;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.outlier.summary.YieldExcursions;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.report.picture.FlaggedDies;
import dev.waferscreen.internal.report.picture.ScreenPictures;
import dev.waferscreen.internal.report.picture.TestPlot;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.RobustSigma;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What {@code screen --sigmas 6} finds in wafers of 400 dies. On the usual {@link #wafer}, both
 * tests read 8, 9, 10, 11 and 12 V in turn, so their median is 10 V and their robust sigma 2 / 1.35
 * V. The die at x 7, y 0 reads 40 V in t0, and is a known defect. So is its neighbour at x 8, which
 * nothing shows.
 */
public final class ScreenedLot {
  public static final double SIGMA = 2 / 1.35;

  private static final List<TestDefinition> TESTS =
      List.of(TestDefinition.of("t0", "V"), new TestDefinition("t1", "V", 5, 15));

  private final OutlierSettings settings = Screening.sixSigmas(Rule.PAT, Rule.STATIC);
  private final Screening screening;

  /** One usual wafer. */
  public ScreenedLot() {
    this(wafer());
  }

  public ScreenedLot(SquareWafer... lot) {
    double[] sorted = Sorting.finite(wafer().values[1]);
    MeasurementScoring.ReferenceFit earlier =
        new MeasurementScoring.ReferenceFit(
            RobustSigma.of(sorted), Distribution.of(sorted, 0).orElseThrow());
    screening = Screening.of(new MeasurementScoring(settings, TESTS, Map.of(0, earlier)), lot);
  }

  public static SquareWafer wafer() {
    SquareWafer wafer = new SquareWafer(20, 2, new Random(1));
    Stream.of(wafer.values).forEach(test -> Arrays.setAll(test, die -> 8 + die % 5));
    wafer.values[0][7] = 40;
    wafer.labels[7] = Label.DEFECTIVE;
    wafer.labels[8] = Label.DEFECTIVE;
    return wafer;
  }

  public ScreenFindings findings() {
    return findings(YieldExcursions.of(new WaferYields(), new WaferYields()));
  }

  public ScreenFindings findings(YieldExcursions holds) {
    PassData<BudgetedGroup> groups = screening.source();
    TestSummaries tests = groups.aggregate(TestSummaries::new);
    Invocation screen = new Invocation("screen", List.of("L.stdf"), Map.of());
    return new ScreenFindings(
        new RunInfo(screen, ScoredLot.input(), Map.of(), List.of()),
        settings,
        Map.of(Rule.STACK, SkipReason.TOO_FEW_WAFERS),
        TESTS,
        screening.outcome(),
        groups.aggregate(AppliedLimits::new),
        DifferingWafers.summaries(tests, groups, new Warnings()),
        holds,
        new WaferPatterns(Map.of()),
        KnownDefects.of(groups),
        Map.of());
  }

  /** Of the first wafer. */
  public ScreenPictures pictures() {
    List<String> drawn = List.of(Screening.key(1));
    FlaggedDies flagged =
        screening.source().aggregate(() -> new FlaggedDies(Set.copyOf(drawn), false));
    GroupValues values = new GroupValues(screening.values());
    return new ScreenPictures(
        flagged,
        flagged.requests(drawn).stream()
            .map(plot -> TestPlot.of(plot, values.of(plot.key().test()), values))
            .toList());
  }
}
