package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.outlier.fit.GroupValues;
import dev.waferscreen.internal.outlier.fit.SigmaYardstick;
import dev.waferscreen.internal.outlier.fit.TailYardstick;
import dev.waferscreen.internal.outlier.fit.TestFit;
import dev.waferscreen.internal.outlier.fit.TestProfile;
import dev.waferscreen.internal.outlier.fit.Yardstick;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The rules that read measurements, on some wafers of one lot.
 *
 * @param settings with the rules that run
 * @param reference by test, how it lay in earlier lots
 */
public record MeasurementRules(
    OutlierSettings settings, List<TestDefinition> tests, Map<Integer, Earlier> reference)
    implements Serializable {
  /** Limits that more of a wafer's passing dies break are not the ones that the tester applies. */
  private static final double BROKEN = 0.01;

  /** One test in earlier lots. */
  public record Earlier(Spread spread, Distribution distribution) implements Serializable {}

  public ScreenedGroup screen(WholeWafer wafers) {
    GroupValues group = new GroupValues(wafers);
    List<Scores> scales =
        settings.scales().stream()
            .map(widest -> new Scores(group.dies().passing(), widest, settings.badShare()))
            .toList();
    // By name, since the columns' order may come from another lot of the input.
    int[] present =
        IntStream.range(0, tests.size())
            .filter(test -> wafers.hasValue(test))
            .boxed()
            .sorted(Comparator.comparing(test -> tests.get(test).name(), KeyText.ORDER))
            .mapToInt(Integer::intValue)
            .toArray();
    List<TestProfile> profiles = new ArrayList<>();
    Multivariate many = new Multivariate(settings, group.dies());
    for (int test : present) {
      double[] values = group.of(test);
      TestFit fit = TestFit.of(values, group, present.length);
      addCodes(test, values, fit.codes(), scales);
      BitSet keepsLimits = addOutside(test, fit.readings(), group, scales);
      profiles.add(TestProfile.of(test, values, fit, keepsLimits, group));
      addPartAverages(test, fit, present.length, group, scales);
      addResiduals(test, fit, group, scales);
      if (runs(Rule.DISTANCE) || runs(Rule.ICS)) {
        fit.standardized(group).ifPresent(sigmas -> many.add(test, sigmas));
      }
    }
    many.score(scales);
    return new ScreenedGroup(group.dies(), profiles, scales);
  }

  private boolean runs(Rule rule) {
    return settings.rules().contains(rule);
  }

  private void addPartAverages(
      int test, TestFit fit, int count, GroupValues group, List<Scores> scales) {
    Earlier earlier = reference.get(test);
    TailYardstick tail = fit.tail();
    for (Scores scores : scales) {
      if (runs(Rule.PAT) && tail != null) {
        Yardstick own = scores.isFixed() ? SigmaYardstick.of(fit.readings(), group) : tail;
        scores.add(Rule.PAT, test, own, fit.readings(), group);
      }
      if (runs(Rule.STATIC) && earlier != null) {
        Yardstick fixed =
            scores.isFixed()
                ? SigmaYardstick.of(earlier.spread, group.dies())
                : TailYardstick.of(earlier.distribution, count);
        scores.add(Rule.STATIC, test, fixed, fit.readings(), group);
      }
    }
  }

  /** A die at the border of two modes is no outlier, so a budget is not spent on such a test. */
  private void addResiduals(int test, TestFit fit, GroupValues group, List<Scores> scales) {
    TailYardstick tail = fit.tail();
    if (!runs(Rule.NNR) || tail == null) {
      return;
    }
    double[] residuals = tail.alignment().residuals(fit.readings(), group);
    for (Scores scores : scales) {
      if (scores.isFixed()) {
        scores.add(Rule.NNR, test, SigmaYardstick.of(residuals, group), residuals, group);
      } else if (tail.aligned().modes().size() == 1) {
        TestFit.ofResiduals(residuals, tail, group)
            .ifPresent(own -> scores.add(Rule.NNR, test, own, residuals, group));
      }
    }
  }

  /** They go to the first rule that reads measurements. */
  private void addCodes(int test, double[] values, InstrumentCodes codes, List<Scores> scales) {
    Rule rule =
        settings.rules().stream().filter(one -> !one.countsFails()).findFirst().orElse(null);
    if (rule != null && codes.any()) {
      int[] coded =
          IntStream.range(0, values.length).filter(die -> codes.has(values[die])).toArray();
      scales.forEach(scores -> scores.addGrave(rule, test, Claim.Kind.CODE, coded, values));
    }
  }

  /** Holds each wafer to its own tester limits, and gives the wafers whose limits are in force. */
  private BitSet addOutside(int test, double[] readings, GroupValues group, List<Scores> scales) {
    BitSet inForce = new BitSet();
    IntStream.Builder outside = IntStream.builder();
    for (int wafer = 0; wafer < group.byWafer().length; wafer++) {
      SpecLimits limits = tests.get(test).limitsOn(group.dies().wafers().get(wafer));
      int[] dies = group.byWafer()[wafer];
      int[] failing = failing(limits, readings, dies);
      inForce.set(wafer, failing.length <= 1 + BROKEN * dies.length);
      Arrays.stream(failing, 0, inForce.get(wafer) ? failing.length : 0).forEach(outside::add);
    }
    int[] dies = outside.build().toArray();
    for (Rule rule : settings.rules().stream().filter(Rule::isPartAverage).toList()) {
      scales.forEach(scores -> scores.addGrave(rule, test, Claim.Kind.OUTSIDE, dies, readings));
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
