package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.fit.TestFit;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.rule.SuspectList.Kind;
import dev.waferscreen.internal.outlier.rule.UnivariateRule.Scorers;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.RobustSigma;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fits each test of a group of wafers, and runs those rules of the settings that read measurements.
 * The reference says how each test read in earlier lots.
 */
public record MeasurementScoring(
    OutlierSettings settings, List<TestDefinition> tests, Map<Integer, ReferenceFit> reference)
    implements Serializable {
  /** If a larger share of a wafer's passing dies break its limits, the tester applied others. */
  private static final double BROKEN = 0.01;

  /** One test in earlier lots. */
  public record ReferenceFit(RobustSigma spread, Distribution distribution)
      implements Serializable {}

  public ScoredGroup score(WholeWafer wafers) {
    GroupValues group = new GroupValues(wafers);
    List<RuleScores> scales =
        settings.scales().stream()
            .map(widest -> new RuleScores(group.dies().passing(), widest, settings.badShare()))
            .toList();
    // Go by name, since the order of the columns may come from another lot of the input.
    List<Integer> present =
        IntStream.range(0, tests.size())
            .filter(wafers::hasValue)
            .boxed()
            .sorted(Comparator.comparing(test -> tests.get(test).name(), KeyText.ORDER))
            .toList();
    List<TestProfile> profiles = new ArrayList<>();
    List<Rule> multivariate =
        settings.rules().stream()
            .filter(rule -> rule.scoring() instanceof MultivariateRule)
            .toList();
    Map<Integer, double[]> standardized = new LinkedHashMap<>();
    for (int test : present) {
      double[] values = group.of(test);
      TestFit fit = TestFit.of(values, group, present.size());
      addCodes(test, values, fit.codes(), scales);
      BitSet keepsLimits = addOutsideLimits(test, fit, scales);
      profiles.add(TestProfile.of(test, values, fit, keepsLimits));
      for (Rule rule : settings.rules()) {
        if (rule.scoring() instanceof UnivariateRule scoring) {
          Optional<Scorers> scorers = scoring.scorers(fit, reference.get(test));
          scorers.ifPresent(own -> scales.forEach(scores -> scores.add(rule, test, own, group)));
        }
      }
      if (!multivariate.isEmpty()) {
        fit.standardized().ifPresent(sigmas -> standardized.put(test, sigmas));
      }
    }
    ScoredGroup scored = new ScoredGroup(group.dies(), profiles, scales);
    if (!standardized.isEmpty()) {
      multivariate.forEach(rule -> MultivariateScoring.addTo(scored, rule, standardized, settings));
    }
    return scored;
  }

  /** A die with an instrument's code is suspect under the first rule that reads measurements. */
  private void addCodes(int test, double[] values, InstrumentCodes codes, List<RuleScores> scales) {
    Optional<Rule> first = settings.rules().stream().filter(rule -> !rule.readsFails()).findFirst();
    if (first.isPresent() && codes.any()) {
      int[] coded =
          IntStream.range(0, values.length).filter(die -> codes.has(values[die])).toArray();
      scales.forEach(scores -> scores.addCertain(first.get(), test, Kind.CODE, coded, values));
    }
  }

  /** Holds each wafer to its own tester limits, and returns the wafers where those are in force. */
  private BitSet addOutsideLimits(int test, TestFit fit, List<RuleScores> scales) {
    double[] readings = fit.readings();
    int[][] byWafer = fit.group().byWafer();
    BitSet inForce = new BitSet();
    IntStream.Builder outside = IntStream.builder();
    for (int wafer = 0; wafer < byWafer.length; wafer++) {
      SpecLimits limits = tests.get(test).limitsOn(fit.group().dies().wafers().get(wafer));
      int[] failing = failing(limits, readings, byWafer[wafer]);
      if (failing.length <= 1 + BROKEN * byWafer[wafer].length) {
        inForce.set(wafer);
        IntStream.of(failing).forEach(outside);
      }
    }
    int[] dies = outside.build().toArray();
    for (Rule rule : settings.rules().stream().filter(Rule::isPartAverage).toList()) {
      scales.forEach(scores -> scores.addCertain(rule, test, Kind.OUTSIDE, dies, readings));
    }
    return inForce;
  }

  private static int[] failing(SpecLimits limits, double[] readings, int[] dies) {
    IntStream.Builder failing = IntStream.builder();
    for (int die : dies) {
      if (limits.fail(readings[die])) {
        failing.add(die);
      }
    }
    return failing.build().toArray();
  }
}
