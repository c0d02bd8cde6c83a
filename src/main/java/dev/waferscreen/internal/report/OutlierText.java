package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.Confusion;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.summary.Holds;
import dev.waferscreen.internal.outlier.summary.Outcome;
import dev.waferscreen.internal.outlier.summary.TestFigures;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the {@code screen} command found, in the words of a yield engineer. */
public final class OutlierText {
  /** The terminal names so many wafers and known defects. */
  private static final int FEW = 5;

  private OutlierText() {}

  public static String summary(OutlierFindings findings) {
    StringBuilder text =
        new StringBuilder(TerminalText.wrap(lot(findings)))
            .append(TerminalText.wrap(sentence(findings)));
    text.append("\n").append(OutlierDisplay.rules(findings).text()).append("\n\n");
    Stream.concat(
            Stream.of(skipped(findings), new PatternReport(findings.patterns()).text()),
            apart(findings, FEW).stream())
        .map(TerminalText::wrap)
        .forEach(text::append);
    if (findings.known() != null) {
      text.append("\n").append(TerminalText.wrap(known(findings)));
      text.append(
          findings.knownDefects().isEmpty()
              ? ""
              : OutlierDisplay.known(findings, FEW).text() + "\n");
    }
    return TerminalText.printable(text + "\n" + TerminalText.warnings(findings.run().warnings()))
        .stripTrailing();
  }

  static String lot(OutlierFindings findings) {
    Outcome.Wafer all = findings.outcome().all();
    long wafers =
        findings.run().input().overview().wafers() == 0 ? 0 : findings.outcome().wafers().size();
    return Numbers.of(all.dies(), "die")
        + (all.passed() < all.dies()
            ? ", of which " + Numbers.count(all.passed()) + " passed the tester"
            : "")
        + "; "
        + Numbers.of(findings.tests().size(), "test")
        + (wafers == 0 ? "." : ", " + Numbers.of(wafers, "wafer") + ".");
  }

  static String sentence(OutlierFindings findings) {
    Outcome.Wafer all = findings.outcome().all();
    Allowance allowance = findings.settings().allowance();
    return Numbers.format(
        "The screens flag %s, which is %s of the %,d screened dies, %s.%s%s",
        Numbers.of(all.flagged(), "die"),
        Numbers.percent(findings.share(all.flagged())),
        all.screened(),
        allowance.isFixed()
            ? "at a fixed limit of "
                + (findings.tests().isEmpty()
                    ? Numbers.percent(findings.settings().badShare()) + " fails"
                    : name(allowance))
            : "within a budget of " + name(allowance),
        all.spared() == 0
            ? ""
            : " The budget leaves " + Numbers.of(all.spared(), "further outlier") + " unflagged.",
        all.unmeasured() == 0 || findings.tests().isEmpty()
            ? ""
            : Numbers.format(
                " %,d of the screened dies have no measurements, and are judged by their place"
                    + " alone.",
                all.unmeasured()));
  }

  static String name(Allowance allowance) {
    return allowance.isFixed()
        ? Numbers.limit(allowance.sigmas()) + " sigmas"
        : Numbers.limit(100 * allowance.budget()) + "%";
  }

  static String skipped(OutlierFindings findings) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    findings
        .skipped()
        .forEach(
            (rule, why) ->
                byReason.computeIfAbsent(why, unused -> new ArrayList<>()).add(rule.word()));
    return byReason.entrySet().stream()
        .map(one -> "Skipped " + String.join(", ", one.getValue()) + ": " + one.getKey() + ".")
        .collect(Collectors.joining(" "));
  }

  /** A sentence for each of the first wafers and sites that stand apart. */
  static List<String> apart(OutlierFindings findings, int most) {
    Holds holds = findings.holds();
    List<String> lines = new ArrayList<>();
    holds.byWafer().entrySet().stream()
        .limit(most)
        .forEach(
            wafer ->
                lines.add(
                    "Wafer "
                        + KeyText.shown(wafer.getKey())
                        + " stands apart. "
                        + why(wafer.getValue())
                        + "."));
    if (holds.byWafer().size() > most) {
      lines.add(
          "So do "
              + Numbers.count((long) holds.byWafer().size() - most)
              + " more; see batches.csv.");
    }
    if (holds.wafers().isEmpty()) {
      lines.add(
          holds.against().isEmpty()
              ? "No wafer is judged by its yield: that takes five wafers with bins, or a reference"
                  + " with four."
              : "No wafer stands apart from " + holds.against() + " by its yield or a bin.");
    }
    holds.sites().stream()
        .limit(most)
        .forEach(
            site ->
                lines.add(
                    Numbers.format(
                        "Site %s fails %s of its dies, against %s on the others.",
                        site.name(),
                        Numbers.percent(site.share()),
                        Numbers.percent(site.usual()))));
    List<TestFigures.SiteOffset> offsets = findings.figures().offsets();
    if (!offsets.isEmpty()) {
      List<String> sites = offsets.stream().map(TestFigures.SiteOffset::site).distinct().toList();
      List<String> tests =
          offsets.stream()
              .map(TestFigures.SiteOffset::test)
              .distinct()
              .sorted()
              .map(findings::test)
              .toList();
      lines.add(
          Numbers.format(
              "Sites disagree, and have their own limits: site %s %s over a sigma off the median of"
                  + " all, in %s.",
              String.join(", ", sites), sites.size() == 1 ? "reads" : "read", Names.list(tests)));
    }
    return lines;
  }

  static String why(List<WaferYields.Apart> findings) {
    String action =
        findings.stream().anyMatch(WaferYields.Apart::isQuarantined) ? "Quarantine: " : "Hold: ";
    return findings.stream().map(OutlierText::why).collect(Collectors.joining("; ", action, ""));
  }

  private static String why(WaferYields.Apart one) {
    if (one.pattern() != null) {
      return "the pattern is " + one.pattern().word();
    }
    return one.bin().isEmpty()
        ? Numbers.format(
            "yield %s against %s",
            Numbers.percent(1 - one.share()), Numbers.percent(1 - one.usual()))
        : Numbers.format(
            "bin %s has %s against %s",
            one.bin(), Numbers.percent(one.share()), Numbers.percent(one.usual()));
  }

  static String known(OutlierFindings findings) {
    Confusion labelled = findings.outcome().all().labelled();
    return labelled.defective() == 0
        ? "No known defect is among the passing dies that were screened."
        : Numbers.format(
            "The screens flag %,d of the %s that passed the tester, without a look at the labels."
                + " Each cell is a rank, and the yield that it would cost to catch the die by that"
                + " rule alone. Singled out is the share of other dies that rank as high under some"
                + " rule.",
            labelled.tp(), Numbers.of(labelled.defective(), "known defect"));
  }
}
