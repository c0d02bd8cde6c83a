package dev.waferscreen.internal.report.text;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** A model itself as people read it: its size, its scorecard and its Cics. */
public final class CicText {
  /** The room on a line of the terminal, after the indent and the points. */
  private static final int ROOM = TerminalText.WIDTH - 12;

  /** A guard or a test, with the ranges that give points there. */
  private record ScorecardRow(String name, String ranges, long mostPoints) {
    boolean flagsAlone(FittedModel model) {
      return mostPoints >= model.cutoffs().overall();
    }
  }

  private CicText() {}

  /** What {@code inspect} prints of a saved model. */
  public static String inspected(FittedModel model) {
    String score =
        model.scorer().indicator() == Indicator.COUNT
            ? "A die's score is the sum of the points of its active Cics."
            : "A die's score is the share of its active Cics that a reference pattern has too.";
    String note = model.calibration() == null ? hits(model) : "A range includes its lower end.";
    long ownCutoffs = model.cutoffs().batches().stream().filter(Cutoffs.Batch::own).count();
    StringBuilder text = new StringBuilder(TerminalText.wrap(headline(model, ownCutoffs)));
    text.append(TerminalText.wrap(score + " It is flagged from the cutoff up. " + note));
    derivedTests(model).forEach(sentence -> text.append(TerminalText.wrap(sentence)));
    text.append("\n")
        .append(lines(model))
        .append("\n")
        .append(TerminalText.warnings(model.warnings()));
    return TerminalText.printable(text.toString()).stripTrailing();
  }

  /** Such as {@code Method weighted: 20 Cics on 14 tests, overall cutoff 133.} */
  static String headline(FittedModel model, long ownCutoffs) {
    Scorer scorer = model.scorer();
    DriftScaling drift = model.inputs().drift();
    Batching batching = model.cutoffs().settings().batching();
    String patterns = Numbers.of(scorer.patterns().size(), "pattern");
    return Numbers.format(
        "Method %s: %s%s, overall cutoff %s%s.%s",
        model.method(),
        size(scorer),
        scorer.indicator() == Indicator.COUNT
            ? ""
            : ", " + Names.word(scorer.indicator()) + " with " + patterns,
        Numbers.cutoff(model.cutoffs().overall()),
        ownCutoffs == 0 ? "" : ", own cutoff on " + BatchText.count(ownCutoffs, batching),
        drift.isNone() ? "" : " Limits are in " + drift.meaning() + ".");
  }

  /** Such as {@code 2 Cics on 2 tests and a guard on 70 tests}. */
  private static String size(Scorer scorer) {
    List<Scorecard.Guard> guards = Scorecard.guards(scorer);
    List<Cic> plain = scorer.cics().stream().filter(cic -> cic.guard() == null).toList();
    StringJoiner size = new StringJoiner(" and ");
    if (!plain.isEmpty() || guards.isEmpty()) {
      int tests = (guards.isEmpty() ? scorer : new Scorer(plain)).tests().size();
      size.add(Numbers.of(plain.size(), "Cic") + " on " + Numbers.of(tests, "test"));
    }
    guards.forEach(guard -> size.add("a guard on " + Numbers.of(guard.tests(), "test")));
    return size.toString();
  }

  public static String hits(FittedModel model) {
    Ranking training = model.learned().ranking();
    return Numbers.format(
        "Hits count the %,d defective and %,d good training dies.",
        training.defective(), training.good());
  }

  public static DisplayTable cics(FittedModel model, int count) {
    return DisplayTable.ofFirst(count, model.scorer().cics())
        .text("Active where", model::describe)
        .count("Points", Cic::points)
        .count("Defective hit", Cic::nPos)
        .count("Good hit", Cic::nNeg)
        .build();
  }

  public static DisplayTable scorecard(FittedModel model) {
    return DisplayTable.of(scorecardRows(model))
        .text("Test", ScorecardRow::name)
        .text("Ranges and their points", ScorecardRow::ranges)
        .count("Most points", ScorecardRow::mostPoints)
        .text("Can flag alone", row -> row.flagsAlone(model) ? "yes" : "")
        .build();
  }

  private static List<ScorecardRow> scorecardRows(FittedModel model) {
    return Stream.concat(
            Scorecard.guards(model.scorer()).stream()
                .map(guard -> new ScorecardRow(guard.name(), guard.describe(), guard.points())),
            Scorecard.of(model).stream()
                .map(row -> new ScorecardRow(row.test().name(), row.describe(), row.most())))
        .toList();
  }

  /** The scorecard where that suits the model, and otherwise its Cics. */
  private static String lines(FittedModel model) {
    StringBuilder lines = new StringBuilder();
    if (Scorecard.appliesTo(model)) {
      for (ScorecardRow row : scorecardRows(model)) {
        String alone = row.flagsAlone(model) ? " (can flag alone)" : "";
        lines.append("  " + row.name + alone + "\n    " + wrap(row.ranges, "[;,]") + "\n");
      }
    } else if (model.scorer().isPlain()) {
      lines.append(cics(model, Integer.MAX_VALUE).lines());
    } else {
      for (Cic cic : model.scorer().cics()) {
        lines.append("  +" + cic.points() + " where " + wrap(model.describe(cic), " and") + "\n");
      }
    }
    return lines.toString();
  }

  /** Breaks lines only after a separator, so that no limit is parted from its unit. */
  private static String wrap(String text, String separator) {
    return WordUtils.wrap(text, ROOM, "\n    ", false, "(?<=" + separator + ") ");
  }

  /** A sentence for each combined test, and one for what the model reads of a die's place. */
  public static List<String> derivedTests(FittedModel model) {
    DerivedTests derived = model.scorer().derived();
    List<String> sentences = new ArrayList<>();
    for (CombinedTest test : derived.combined()) {
      sentences.add(test.name() + " combines " + Names.list(test.tests()) + ".");
    }
    if (!derived.places().isEmpty()) {
      String reads =
          derived.needsWafers() ? "needs whole wafers, since it reads" : "reads the die's";
      List<String> names = derived.places().stream().map(PlaceTest::name).toList();
      sentences.add("The model " + reads + " " + Names.list(names) + ".");
    }
    return sentences;
  }
}
