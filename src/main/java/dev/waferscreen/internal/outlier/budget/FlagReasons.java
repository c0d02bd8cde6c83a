package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.budget.GroupFlags.Flag;
import dev.waferscreen.internal.outlier.rule.FailRule;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.SuspectList;
import dev.waferscreen.internal.outlier.rule.UnivariateRule;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.SiPrefixes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Words why dies are flagged, such as "pat: idd is 41 uA, above its limit of 33 uA". */
public record FlagReasons(LimitsInUnits limits) {
  /** A die's text names at most this many reasons. */
  private static final int NAMED = 10;

  /** The flags of each flagged die. Those of single tests come first, by falling score. */
  public Map<Integer, List<Flag>> byDie() {
    Comparator<Flag> order =
        Comparator.comparing((Flag flag) -> flag.list().test() == SuspectList.NO_TEST)
            .thenComparingDouble(flag -> -flag.score())
            .thenComparing(flag -> flag.list().rule());
    return limits.groupFlags().flags().sorted(order).collect(Collectors.groupingBy(Flag::die));
  }

  /** Empty without flags. */
  public String text(List<Flag> flags) {
    String more = flags.size() > NAMED ? "; and " + (flags.size() - NAMED) + " more" : "";
    return flags.stream().limit(NAMED).map(this::text).collect(Collectors.joining("; ", "", more));
  }

  public String text(Flag flag) {
    return flag.list().rule().word() + ": " + reason(flag);
  }

  private String reason(Flag flag) {
    Rule rule = flag.list().rule();
    GroupFlags groupFlags = limits.groupFlags();
    if (rule.scoring() instanceof FailRule onFails) {
      return onFails.reason(flag.value(), groupFlags.scores().count(rule, flag.die()));
    }
    TestDefinition test = limits.tests.get(groupFlags.test(flag));
    if (flag.list().kind() == SuspectList.Kind.CODE) {
      return test.name() + " is " + Numbers.limit(flag.value()) + ", an instrument's code";
    }
    LimitPolicy policy = groupFlags.policy;
    String format = policy.isFixed() ? "%.1f sigmas (limit %.1f)" : "rarity %.1f (limit %.1f)";
    String score = Numbers.format(format, policy.shown(flag.score()), policy.shown(flag.limit()));
    if (!(rule.scoring() instanceof UnivariateRule onTest)) {
      return score + ", mostly by " + test.name();
    }
    String value = test.name() + " is " + onTest.describe(flag.value(), test.units()) + ", ";
    if (flag.list().kind() == SuspectList.Kind.OUTSIDE) {
      return value + "outside the tester's limits";
    }
    return value + (policy.isFixed() ? score : brokenLimit(flag, test.units()));
  }

  private String brokenLimit(Flag flag, String units) {
    double[] ends =
        limits.band(flag.list().key(), limits.dies.waferSite(flag.die())).orElseThrow().ends();
    int digits = Numbers.digitsToTell(ends[0], ends[ends.length - 1]);
    IntFunction<String> end = index -> SiPrefixes.write(ends[index], digits, units);
    int below = (int) DoubleStream.of(ends).filter(limit -> limit < flag.value()).count();
    if (below == 0) {
      return "below its limit of " + end.apply(0);
    }
    return below == ends.length
        ? "above its limit of " + end.apply(below - 1)
        : "in the gap between two modes from " + end.apply(below - 1) + " to " + end.apply(below);
  }
}
