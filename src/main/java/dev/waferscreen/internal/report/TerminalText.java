package dev.waferscreen.internal.report;

import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;

/** What the commands print. */
public final class TerminalText {
  private static final int WIDTH = 100;
  private static final int NOTICES = 4;
  private static final int CICS = 3;

  private TerminalText() {}

  /** One screen. */
  public static String summary(Findings findings) {
    StringBuilder text = new StringBuilder(wrap(SummaryText.lot(findings)));
    text.append(wrap(SummaryText.model(findings)));
    text.append(ModelText.first(findings.model(), CICS)).append("\n\n");
    text.append(wrap(SummaryText.sentence(findings)));
    text.append(findings.hasLabels() ? DisplayTables.figures(findings).text() + "\n" : "");
    text.append(wrap(SummaryText.tuned(findings))).append(wrap(BatchText.gain(findings)));
    text.append(wrap(BatchText.standingOut(findings)));
    if (findings.contenders().size() > 1) {
      text.append("\n").append(DisplayTables.methods(findings).text()).append("\n");
      if (!findings.equalLosses().isEmpty()) {
        text.append("\n").append(DisplayTables.equalLoss(findings).text()).append("\n");
      }
    }
    text.append(wrap(SummaryText.otherMethod(findings)));
    if (findings.fewer() != null) {
      text.append("\n").append(wrap(SummaryText.shortlist(findings.fewer())));
    }
    return printable(text + "\n" + warnings(findings.run().warnings())).stripTrailing();
  }

  /** A saved model as limits. */
  public static String model(FittedModel screen) {
    String rule =
        screen.scorer().indicator() == Indicator.COUNT
            ? "A die's score is the sum of the points of its active Cics."
            : "A die's score is the share of its active Cics that a reference pattern has too.";
    long own = screen.cutoffs().batches().stream().filter(Cutoffs.Batch::own).count();
    String hits =
        screen.calibration() == null
            ? " Hits count the " + SummaryText.training(screen.learned().ranking()) + "."
            : " A range includes its lower end.";
    String head =
        wrap(SummaryText.model(screen, own))
            + wrap(rule + " It is flagged from the cutoff up." + hits)
            + ModelText.derived(screen).stream()
                .map(TerminalText::wrap)
                .collect(Collectors.joining());
    String cics = ModelText.first(screen, Integer.MAX_VALUE);
    return printable(head + "\n" + cics + "\n\n" + warnings(screen.warnings())).stripTrailing();
  }

  /** Every doubt and the first notices, with a line end after each. */
  public static String warnings(List<Warning> warnings) {
    long shown =
        Math.min(warnings.size(), warnings.stream().filter(Warning::isDoubt).count() + NOTICES);
    String more = "And " + Numbers.of(warnings.size() - shown, "more warning") + ".\n";
    return printable(
        warnings.stream()
            .limit(shown)
            .map(warning -> wrap("Warning: " + warning.text()))
            .collect(Collectors.joining("", "", shown < warnings.size() ? more : "")));
  }

  /** Whole lines, and none for an empty text. */
  static String wrap(String text) {
    return text.isEmpty() ? "" : WordUtils.wrap(text, WIDTH, "\n", false) + "\n";
  }

  /** A name from a file must not steer the terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }
}
