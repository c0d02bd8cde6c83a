package dev.waferscreen.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Condition;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.lot.ColumnRole;
import dev.waferscreen.internal.text.Json;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TerminalTextTest {
  private final ScoredLot lot = new ScoredLot().heldOut(1, ScoredLot.USUAL);

  @Test
  void theSummaryGoesFromTheLotOverTheModelToTheVerdict() {
    assertThat(TerminalText.summary(lot.findings()).replaceAll(" +", " "))
        .containsSubsequence(
            "100 dies, 2 tests, 1 wafer.",
            "Method paper: 1 Cic on 1 test, overall cutoff 5.",
            "leak >= 34 nA",
            "the model catches 8 of 10",
            "Kappa 0.778");
  }

  @Test
  void everyDoubtIsShownButOnlyFourNotices() {
    Warnings warnings = new Warnings();
    for (int i = 1; i <= 6; i++) {
      warnings.add(Warning.Kind.ENCODING, "notice %d", i);
      warnings.add(Warning.Kind.LEAK, "doubt %d", i);
    }

    assertThat(TerminalText.warnings(warnings.list()).lines())
        .hasSize(11)
        .containsSubsequence("Warning: doubt 6", "Warning: notice 4", "And 2 more warnings.");
  }

  @Test
  void aNameCannotSteerTheTerminal() {
    assertThat(TerminalText.printable("a\u001b[2Jb\r\nc")).isEqualTo("a?[2Jb?\nc");
  }

  @Test
  void aCicWithSeveralConditionsIsShownWithItsPoints() {
    Condition low = new Condition("vdd", Double.NEGATIVE_INFINITY, 0.9, true);
    FittedModel model = lot.model(new Cic(List.of(ScoredLot.LEAK.first(), low), 7, 4, 0));

    assertThat(TerminalText.model(model)).contains("+7 where (leak >= 34 nA) and (vdd < 900 mV)");
  }

  @Test
  void theScorecardSaysWhichTestCanFlagADieAlone() {
    FittedModel model = lot.model(ScoredLot.LEAK, new Cic("vdd", 1, 2, true, 4, 1, 1));

    assertThat(ModelText.scorecard(model).rows())
        .extracting(row -> row.get(0), row -> row.get(2), row -> row.get(3))
        .containsExactly(tuple("leak", "9", "yes"), tuple("vdd", "4", ""));
  }

  @Test
  void inspectShowsTheYieldTheBinsTheTestsAndWhatIsNoTest() {
    LotText read =
        new LotText(
            ScoredLot.input(),
            List.of(new TestDefinition("vdd", "V", 1, 2)),
            Map.of("Bin#", ColumnRole.HARD_BIN),
            List.of());

    assertThat(read.text().replaceAll("\\s+", " "))
        .containsSubsequence(
            "Read 1 file with 1 lot, 1 wafer and 100 dies, after 3 retests.",
            "90 passed (90.0%) and 8 failed, with 2 left without a verdict.",
            "L / 1 100 3 90 8 90.0%",
            "5 fail 8 8.0%",
            "Bin# hard_bin",
            "vdd V 1 2",
            "No test (it is not numeric): operator.");
    assertThat(Json.parse(read.json()).at("/by_wafer/0"))
        .hasToString(
            "{\"lot\":\"L\",\"wafer\":\"1\",\"dies\":100,\"retests\":3,\"passed\":90,\"failed\":8}");
  }
}
