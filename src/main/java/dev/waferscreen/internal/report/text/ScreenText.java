package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.metrics.Confusion;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.SkipReason;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.outlier.summary.YieldExcursions;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of {@code screen} in the words of a yield engineer. */
public final class ScreenText {
  private static final List<String> MODES = List.of("one mode", "two modes", "three modes");

  private ScreenText() {}

  /** How many dies are flagged, and at what cost. */
  public static String verdict(ScreenFindings findings) {
    FlagCounts.Wafer all = findings.counts().all();
    LimitPolicy policy = findings.settings().policy();
    boolean measured = !findings.tests().isEmpty();
    String fixed =
        measured ? name(policy) : Numbers.percent(findings.settings().badShare()) + " fails";
    return Numbers.format(
        "The screens flag %s, which is %s of the %,d screened dies, %s.%s%s",
        Numbers.of(all.flagged(), "die"),
        Numbers.percent(findings.yieldLoss(all.flagged())),
        all.screened(),
        policy.isFixed() ? "at a fixed limit of " + fixed : "within a budget of " + name(policy),
        all.spared() == 0
            ? ""
            : " The budget leaves " + Numbers.of(all.spared(), "further suspect") + " unflagged.",
        all.unmeasured() == 0 || !measured
            ? ""
            : Numbers.format(
                " %,d of the screened dies have no measurements, and are judged only by the fails"
                    + " around them.",
                all.unmeasured()));
  }

  /** The size of the lot. */
  public static String sizes(ScreenFindings findings) {
    FlagCounts.Wafer all = findings.counts().all();
    boolean hasWafers = findings.run().input().overview().wafers() > 0;
    return Numbers.format(
        "%s%s; %s%s.",
        Numbers.of(all.dies(), "die"),
        all.passed() < all.dies()
            ? Numbers.format(", of which %,d passed the tester", all.passed())
            : "",
        Numbers.of(findings.tests().size(), "test"),
        hasWafers ? ", " + Numbers.of(findings.counts().wafers().size(), "wafer") : "");
  }

  /** Such as "1%" or "6 sigmas". */
  public static String name(LimitPolicy policy) {
    return policy.isFixed()
        ? Numbers.limit(policy.sigmas()) + " sigmas"
        : Numbers.limit(100 * policy.budget()) + "%";
  }

  /** Such as "Dynamic PAT (pat)". */
  public static String name(@Nullable Rule rule) {
    return rule == null ? "All together" : rule.title() + " (" + rule.word() + ")";
  }

  /** The rules that could not run, grouped by the reason. */
  public static String skipped(ScreenFindings findings) {
    Map<SkipReason, String> byReason = new LinkedHashMap<>();
    findings
        .skipped()
        .forEach((rule, why) -> byReason.merge(why, rule.word(), (a, b) -> a + ", " + b));
    StringJoiner text = new StringJoiner(" ");
    byReason.forEach((why, rules) -> text.add("Skipped " + rules + ": " + why.text() + "."));
    return text.toString();
  }

  /** A sentence for each wafer and site that stands apart, up to {@code named} of either. */
  public static List<String> apart(ScreenFindings findings, int named) {
    YieldExcursions holds = findings.holds();
    List<String> lines = new ArrayList<>();
    for (String wafer : holds.byWafer().keySet().stream().limit(named).toList()) {
      lines.add("Wafer " + KeyText.shown(wafer) + " stands apart. " + whyApart(holds, wafer) + ".");
    }
    if (holds.byWafer().size() > named) {
      lines.add(Numbers.format("So do %,d more; see batches.csv.", holds.byWafer().size() - named));
    }
    if (holds.byWafer().isEmpty()) {
      lines.add(
          switch (holds.peers()) {
            case NONE ->
                "No wafer is judged by its yield: that takes five wafers with bins, or a reference"
                    + " with four.";
            case LOT -> "No wafer stands apart from its lot by its yield or a bin.";
            case REFERENCE -> "No wafer stands apart from the reference by its yield or a bin.";
          });
    }
    for (WaferYields.Apart site : holds.sites().stream().limit(named).toList()) {
      lines.add(
          Numbers.format(
              "Site %s fails %s of its dies, against %s on the others.",
              site.name(), Numbers.percent(site.share()), Numbers.percent(site.usual())));
    }
    List<AppliedLimits.SiteOffset> offsets = findings.limits().offsets();
    if (!offsets.isEmpty()) {
      List<String> sites = offsets.stream().map(AppliedLimits.SiteOffset::site).distinct().toList();
      Stream<Integer> tests = offsets.stream().map(AppliedLimits.SiteOffset::test).distinct();
      lines.add(
          Numbers.format(
              "Sites disagree, and have their own limits: site %s %s over a sigma off the median of"
                  + " all, in %s.",
              String.join(", ", sites),
              sites.size() == 1 ? "reads" : "read",
              Listing.of(tests.sorted().map(findings::testName).toList()).first(named)));
    }
    return lines;
  }

  /** Such as "Hold: yield 54.0% against 71.7%". Empty for a wafer that does not stand apart. */
  public static String whyApart(YieldExcursions holds, String wafer) {
    List<WaferYields.Apart> causes = holds.byWafer().getOrDefault(wafer, List.of());
    String action =
        causes.stream().anyMatch(WaferYields.Apart::isQuarantined) ? "Quarantine: " : "Hold: ";
    return causes.isEmpty()
        ? ""
        : action + causes.stream().map(ScreenText::cause).collect(Collectors.joining("; "));
  }

  private static String cause(WaferYields.Apart apart) {
    if (apart.pattern() != null) {
      return "the pattern is " + apart.pattern().word();
    }
    return apart.bin().isEmpty()
        ? "yield " + against(1 - apart.share(), 1 - apart.usual())
        : "bin " + apart.bin() + " has " + against(apart.share(), apart.usual());
  }

  private static String against(double share, double usual) {
    return Numbers.percent(share) + " against " + Numbers.percent(usual);
  }

  /** How many of the known defects are flagged. Empty without labels. */
  public static String knownDefects(ScreenFindings findings) {
    Confusion labelled = findings.counts().all().labelled();
    if (labelled.defective() == 0) {
      return findings.known() == null
          ? ""
          : "No known defect is among the passing dies that were screened.";
    }
    return Numbers.format(
        "The screens flag %,d of the %s that passed the tester, without a look at the labels.",
        labelled.tp(), Numbers.of(labelled.defective(), "known defect"));
  }

  /** How many wafers have each pattern, and why some have none named. Empty without maps. */
  public static String patterns(WaferPatterns patterns) {
    StringJoiner named = new StringJoiner(", ", "Patterns: ", ".").setEmptyValue("");
    for (WaferPattern pattern : WaferPattern.ALL) {
      if (patterns.count(pattern) > 0) {
        named.add(pattern.word() + " on " + Numbers.of(patterns.count(pattern), "wafer"));
      }
    }
    StringJoiner text = new StringJoiner(" ").add(named.toString());
    Map<String, Long> unnamed =
        patterns.byWafer().values().stream()
            .map(NamedPattern::why)
            .filter(Objects::nonNull)
            .collect(Collectors.groupingBy(why -> why, TreeMap::new, Collectors.counting()));
    unnamed.forEach(
        (why, wafers) ->
            text.add(
                "The pattern of " + Numbers.of(wafers, "wafer") + " is not named: " + why + "."));
    return patterns.hasMaps() ? text.toString().strip() : "";
  }

  /** Such as "two modes, coarse". Several modes are followed by {@code afterModes}. */
  public static String shape(TestSummary test, String afterModes) {
    int modes = test.shape().modes();
    String shape;
    if (test.sigma() == 0) {
      shape = "constant";
    } else if (modes == 0) {
      shape = "too few dies";
    } else {
      shape =
          (modes <= MODES.size() ? MODES.get(modes - 1) : modes + " modes")
              + (modes > 1 ? afterModes : "")
              + (test.shape().coarse() ? ", coarse" : "");
    }
    return test.codes().isEmpty() ? shape : shape + ", codes";
  }
}
