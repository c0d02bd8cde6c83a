package dev.waferscreen.report;

import dev.waferscreen.core.Indicator;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.core.Scorer;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.core.paper.Ranking;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** What the commands print. */
public final class Terminal {
  private static final int WIDTH = 100;
  private static final int WARNINGS = 6;
  private static final int CICS = 3;

  private Terminal() {}

  /** One screen. */
  public static String summary(Findings findings) {
    List<String> parts = new ArrayList<>();
    parts.add(
        wrap(Verdict.lot(findings))
            + "\n"
            + wrap(Verdict.model(findings))
            + "\n"
            + Grids.cics(
                    findings.screen(),
                    findings.screen().scorer().cics().stream().limit(CICS).toList())
                .text()
            + (findings.screen().scorer().cics().size() > CICS ? "\n  ..." : ""));
    parts.add(
        Stream.of(
                wrap(Verdict.sentence(findings)),
                findings.hasLabels() ? Grids.figures(findings).text() : "",
                wrap(Verdict.tuned(findings)),
                wrap(Verdict.standingOut(findings)))
            .filter(line -> !line.isEmpty())
            .collect(Collectors.joining("\n")));
    if (findings.contenders().size() > 1) {
      parts.add(
          Grids.methods(findings).text()
              + (findings.equalLosses().isEmpty()
                  ? ""
                  : "\n\n" + Grids.equalLoss(findings).text()));
    }
    if (findings.fewer() != null) {
      parts.add(wrap(Verdict.shortlist(findings.fewer())));
    }
    return printable(String.join("\n\n", parts) + "\n\n" + warnings(findings.warnings()))
        .stripTrailing();
  }

  /** A saved model as limits. */
  public static String model(Screen screen) {
    Scorer scorer = screen.scorer();
    Ranking ranking = screen.learned().ranking();
    String rule =
        scorer.indicator() == Indicator.COUNT
            ? "A die's score is the sum of the points of its active Cics."
            : "A die's score is the share of its active Cics that a reference pattern has too.";
    return printable(
            wrap(
                    Verdict.model(
                        screen,
                        screen.cutoffs().batches().stream().filter(Cutoffs.Batch::own).count()))
                + "\n"
                + wrap(
                    rule
                        + " It is flagged from the cutoff up. Hits count the "
                        + Numbers.count(ranking.defective())
                        + " defective and "
                        + Numbers.count(ranking.good())
                        + " good training dies.")
                + "\n\n"
                + Grids.cics(screen, scorer.cics()).text()
                + "\n\n"
                + warnings(screen.warnings()))
        .stripTrailing();
  }

  /** A line or a few for each, the last one ended too. */
  public static String warnings(List<String> warnings) {
    return printable(
        warnings.stream()
                .limit(WARNINGS)
                .map(warning -> wrap("Warning: " + warning) + "\n")
                .collect(Collectors.joining())
            + (warnings.size() > WARNINGS
                ? "And " + Numbers.of(warnings.size() - WARNINGS, "more warning") + ".\n"
                : ""));
  }

  private static String wrap(String text) {
    return WordUtils.wrap(text, WIDTH, "\n", false);
  }

  /** A name from a file must not steer the terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }
}
