package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.pattern.NamedPattern;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.data.RunInfo;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * What a command prints of its result: the verdict and whether it is in doubt, a few figures, the
 * warnings in short, and what to do next. All else is left to the report.
 */
public final class TerminalSummary {
  private final RunInfo run;
  private final StringBuilder text = new StringBuilder();

  private TerminalSummary(RunInfo run, String verdict, DisplayTable figures) {
    this.run = run;
    int doubts = run.doubts().size();
    String inDoubt =
        "This result is in doubt, for " + Numbers.of(doubts, "reason") + " given below.";
    say(verdict);
    say(doubts == 0 ? "No check raised a doubt." : inDoubt);
    text.append("\n").append(figures.rows().isEmpty() ? "" : figures.lines() + "\n");
  }

  /** Of the commands with a model, only {@code fit} has no page. */
  public static String of(ModelFindings findings, boolean hasPage) {
    boolean heldOut = findings.kept().hasHoldout();
    DisplayTable figures =
        DisplayTable.of(findings.hasLabels() ? Figure.of(findings.kept()) : List.of())
            .text(heldOut ? "Holdout" : "Best-case", Figure::name)
            .text("", Figure::value)
            .text("", Figure::meaning)
            .text(heldOut ? "95% interval" : "", Figure::interval)
            .build();
    TerminalSummary summary =
        new TerminalSummary(findings.run(), ModelText.verdict(findings), figures);
    summary.say(ModelText.sizes(findings));
    if (findings.gain() != null
        && findings.gain().conclusion() == BatchCutoffGain.Conclusion.HARMS) {
      summary.say(BatchText.gain(findings));
    }
    summary.say(BatchText.apart(findings, Listing.ON_TERMINAL));
    if (findings.shortlist() != null) {
      summary.say(ModelText.shortlist(findings.shortlist(), Listing.ON_TERMINAL));
    }
    String details = hasPage ? "the report" : "summary.json";
    if (!findings.kept().isTunedHere()) {
      return summary.end(details, summary.afterFlagging());
    }
    String next =
        "read " + details + ", and apply the model to a new lot with 'waferscreen score'.";
    boolean byDefault = findings.methods().size() > 2 && !findings.run().hasOption("method");
    if (byDefault && findings.model().scorer().isPlain()) {
      next += "\n--method joint also finds defects that show only in a combination of tests.";
    }
    return summary.end(details, next);
  }

  public static String of(ScreenFindings findings) {
    List<ScreenFindings.RuleCost> costs =
        new ArrayList<>(findings.costs(findings.settings().policy()));
    costs.removeIf(cost -> cost.rule() == null || cost.flagged() == 0);
    DisplayTable rules =
        DisplayTable.of(costs)
            .text("Rule", cost -> ScreenText.name(cost.rule()))
            .count("Flagged", ScreenFindings.RuleCost::flagged)
            .percent("Yield loss", cost -> findings.yieldLoss(cost.flagged()))
            .count("Beyond the others", ScreenFindings.RuleCost::alone)
            .build();
    StringJoiner skipped = new StringJoiner(", ", " Skipped ", ".").setEmptyValue("");
    findings.skipped().keySet().forEach(rule -> skipped.add(rule.word()));
    TerminalSummary summary =
        new TerminalSummary(findings.run(), ScreenText.verdict(findings), rules);
    summary.say(ScreenText.sizes(findings) + skipped);
    summary.say(ScreenText.knownDefects(findings));
    if (findings.patterns().byWafer().values().stream().anyMatch(NamedPattern::isMarked)) {
      summary.say(ScreenText.patterns(findings.patterns()));
    }
    ScreenText.apart(findings, Listing.ON_TERMINAL).forEach(summary::say);
    return summary.end("the report", summary.afterFlagging());
  }

  private void say(String sentences) {
    text.append(TerminalText.wrap(sentences));
  }

  private String afterFlagging() {
    boolean canInk = run.input().key().contains(DieColumn.X.column()) && !run.hasInkMaps();
    return "see in the report why each die is flagged."
        + (canInk ? " To ink those dies, add --ink-maps." : "");
  }

  /** Adds the warnings, of which {@code details} has the rest, and what to do next. */
  private String end(String details, String next) {
    if (!run.warnings().isEmpty()) {
      text.append("\n").append(TerminalText.briefly(run.warnings(), details)).append("\n");
    }
    String advice =
        run.doubts().isEmpty() ? next : "settle each doubt before you rely on this result.";
    return TerminalText.printable(text + "Next: " + advice + "\n");
  }
}
