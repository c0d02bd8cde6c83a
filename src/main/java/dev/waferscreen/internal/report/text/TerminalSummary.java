package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.cutoff.BatchGain;
import dev.waferscreen.internal.message.Listing;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.report.TerminalText;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * What a command prints of its result: the verdict and whether it is in doubt, a few figures, the
 * warnings in short, and what to do next. All else is left to the report.
 */
public final class TerminalSummary {
  private TerminalSummary() {}

  /** Of {@code run}, {@code fit}, {@code rank} and {@code score}. Only {@code fit} has no page. */
  public static String of(ModelFindings findings, boolean hasPage) {
    boolean heldOut = findings.kept().hasHoldout();
    DisplayTable figures =
        DisplayTable.of(findings.hasLabels() ? Figure.of(findings.kept()) : List.of())
            .text(heldOut ? "Holdout" : "Best-case", Figure::name)
            .text("", Figure::value)
            .text("", Figure::meaning)
            .text(heldOut ? "95% interval" : "", Figure::interval)
            .build();
    List<String> facts = new ArrayList<>(List.of(ModelText.sizes(findings)));
    if (findings.gain() != null && findings.gain().verdict() == BatchGain.Verdict.HARMS) {
      facts.add(BatchText.gain(findings));
    }
    facts.add(BatchText.apart(findings, Listing.ON_TERMINAL));
    if (findings.shortlist() != null) {
      facts.add(ModelText.shortlist(findings.shortlist(), Listing.ON_TERMINAL));
    }
    String details = hasPage ? "the report" : "summary.json";
    return layOut(
        findings.run(),
        ModelText.verdict(findings),
        figures,
        facts,
        details,
        next(findings, details));
  }

  private static String next(ModelFindings findings, String details) {
    if (!findings.kept().isTunedHere()) {
      return handBack(findings.run());
    }
    boolean methodsCompared = findings.methods().size() > 2 && !findings.run().hasOption("method");
    String next =
        "read " + details + ", and apply the model to a new lot with 'waferscreen score'.";
    return methodsCompared && findings.model().scorer().isPlain()
        ? next + "\n--method joint also finds defects that show only in a combination of tests."
        : next;
  }

  /** Of {@code screen}. */
  public static String of(ScreenFindings findings) {
    DisplayTable rules =
        DisplayTable.of(
                findings.costs(findings.settings().allowance()).stream()
                    .filter(cost -> cost.rule() != null && cost.flagged() > 0)
                    .toList())
            .text("Rule", cost -> ScreenText.name(cost.rule()))
            .count("Flagged", ScreenFindings.RuleCost::flagged)
            .percent("Yield loss", cost -> findings.yieldLoss(cost.flagged()))
            .count("Beyond the others", ScreenFindings.RuleCost::alone)
            .build();
    StringJoiner skipped = new StringJoiner(", ", " Skipped ", ".").setEmptyValue("");
    findings.skipped().keySet().forEach(rule -> skipped.add(rule.word()));
    List<String> facts = new ArrayList<>(List.of(ScreenText.sizes(findings) + skipped));
    facts.add(ScreenText.knownDefects(findings));
    if (findings.patterns().byWafer().values().stream().anyMatch(NamedPattern::isMarked)) {
      facts.add(ScreenText.patterns(findings.patterns()));
    }
    facts.addAll(ScreenText.apart(findings, Listing.ON_TERMINAL));
    return layOut(
        findings.run(),
        ScreenText.verdict(findings),
        rules,
        facts,
        "the report",
        handBack(findings.run()));
  }

  private static String handBack(RunInfo run) {
    return "see in the report why each die is flagged"
        + (run.hasOption("ink-maps") || run.hasOption("rebin")
            ? "."
            : ". To ink those dies, add --ink-maps or --rebin.");
  }

  private static String layOut(
      RunInfo run,
      String verdict,
      DisplayTable figures,
      List<String> facts,
      String details,
      String next) {
    int doubts = run.doubts().size();
    StringBuilder text = new StringBuilder(TerminalText.wrap(verdict));
    text.append(
        doubts == 0
            ? "No check raised a doubt."
            : "This result is in doubt, for " + Numbers.of(doubts, "reason") + " given below.");
    text.append("\n\n").append(figures.rows().isEmpty() ? "" : figures.lines() + "\n");
    facts.forEach(fact -> text.append(TerminalText.wrap(fact)));
    if (!run.warnings().isEmpty()) {
      text.append("\n").append(TerminalText.briefly(run.warnings(), details)).append("\n");
    }
    text.append("Next: ")
        .append(doubts == 0 ? next : "settle each doubt before you rely on this result.")
        .append("\n");
    return TerminalText.printable(text.toString());
  }
}
