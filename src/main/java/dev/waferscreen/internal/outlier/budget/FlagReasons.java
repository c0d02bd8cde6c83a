package dev.waferscreen.internal.outlier.budget;

import dev.waferscreen.internal.outlier.fit.GroupDies;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.Claim;
import dev.waferscreen.internal.outlier.rule.ClusterRule;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Prefixes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Why dies are flagged, in words. */
public record FlagReasons(RealLimits limits) {
  /** The reasons that a die's text names. */
  private static final int NAMED = 10;

  /** The flags of each flagged die. What one test shows comes first, and of that the gravest. */
  public Map<Integer, List<Decision.Flag>> byDie() {
    return limits
        .decision()
        .flags()
        .sorted(
            Comparator.comparing((Decision.Flag flag) -> flag.claim().test() == Claim.NO_TEST)
                .thenComparingDouble(flag -> -flag.score())
                .thenComparing(flag -> flag.claim().rule()))
        .collect(Collectors.groupingBy(Decision.Flag::die));
  }

  /** Empty without flags. */
  public String text(List<Decision.Flag> flags) {
    String more = flags.size() > NAMED ? "; and " + (flags.size() - NAMED) + " more" : "";
    return flags.stream().limit(NAMED).map(this::text).collect(Collectors.joining("; ", "", more));
  }

  public String text(Decision.Flag flag) {
    Rule rule = flag.claim().rule();
    return rule.word() + ": " + (rule.countsFails() ? fails(flag) : measurement(flag));
  }

  private static String fails(Decision.Flag flag) {
    if (flag.claim().rule() == Rule.CLUSTER) {
      return ClusterRule.reason(flag.value());
    }
    return Numbers.percent(flag.value())
        + (flag.claim().rule() == Rule.GDBN
            ? " of its neighbours failed"
            : " of its lot's wafers failed at its place");
  }

  private String measurement(Decision.Flag flag) {
    Claim claim = flag.claim();
    Allowance allowance = limits.decision().allowance();
    TestDefinition test = limits.test(limits.decision().test(flag));
    String score =
        Numbers.format(
            allowance.isFixed() ? "%.1f sigmas (limit %.1f)" : "rarity %.1f (limit %.1f)",
            allowance.shown(flag.score()),
            allowance.shown(flag.limit()));
    if (claim.test() == Claim.NO_TEST) {
      return score + ", mostly by " + test.name();
    }
    if (claim.kind() == Claim.Kind.CODE) {
      return test.name() + " is " + Numbers.limit(flag.value()) + ", an instrument's code";
    }
    boolean residual = claim.rule() == Rule.NNR;
    String seen =
        test.name()
            + " is "
            + write(flag.value(), residual ? 4 : 7, test)
            + (residual ? " off its neighbours, " : ", ");
    if (claim.kind() == Claim.Kind.OUTSIDE) {
      return seen + "outside the tester's limits";
    }
    return seen + (allowance.isFixed() ? score : beyond(flag, test));
  }

  private String beyond(Decision.Flag flag, TestDefinition test) {
    GroupDies dies = limits.decision().group().dies();
    double[] ends =
        limits
            .band(
                flag.claim().rule(),
                flag.claim().test(),
                dies.wafer()[flag.die()],
                dies.site()[flag.die()])
            .orElseThrow()
            .ends();
    int below = (int) DoubleStream.of(ends).filter(end -> end < flag.value()).count();
    int digits = Numbers.digitsToTell(ends[0], ends[ends.length - 1]);
    if (below == 0 || below == ends.length) {
      return (below == 0 ? "below" : "above")
          + " its limit of "
          + write(ends[Math.max(0, below - 1)], digits, test);
    }
    return "in the gap between two modes from "
        + write(ends[below - 1], digits, test)
        + " to "
        + write(ends[below], digits, test);
  }

  private static String write(double value, int digits, TestDefinition test) {
    return Prefixes.write(value, digits, test.units());
  }
}
