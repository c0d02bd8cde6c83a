package dev.waferscreen.internal.report;

import static dev.waferscreen.internal.report.ScoredLot.key;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.testing.ArrayBlock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WaferMapsTest {
  private static final double HIGH = 40e-9;
  private static final double LOW = 10e-9;

  /** Wafer 2 has a cutoff of its own, which no die reaches. */
  private final DieOutcomes outcomes =
      new DieOutcomes(new Scorer(List.of(ScoredLot.LEAK)), Map.of(key(2), 10.0), ScoredLot.CUTOFF);

  private final ArrayBlock dies =
      new ArrayBlock()
          .onWafer(key(1))
          .die(Subset.HOLDOUT, Label.DEFECTIVE, HIGH)
          .die(Subset.HOLDOUT, Label.DEFECTIVE, LOW)
          .die(Subset.HOLDOUT, Label.GOOD, HIGH)
          .die(Subset.HOLDOUT, Label.GOOD, LOW)
          .die(Subset.UNLABELLED, Label.UNKNOWN, HIGH)
          .die(Subset.UNLABELLED, Label.UNKNOWN, LOW)
          .die(Subset.NOT_MEASURED, Label.GOOD, Double.NaN)
          .onWafer(key(2))
          .die(Subset.TUNE, Label.GOOD, HIGH);

  @Test
  void eachDieIsJudgedByItsLabelAndItsWafersCutoff() {
    double[] scores = outcomes.scores(dies);

    assertThat(
            IntStream.range(0, dies.size())
                .mapToObj(die -> outcomes.of(dies, die, scores[die]).name()))
        .containsExactly(
            "CAUGHT", "ESCAPE", "OVERKILL", "GOOD", "FLAGGED", "PASSED", "NOT_MEASURED", "GOOD");
  }

  @Test
  void wafersAreRankedByTheirErrorsUnlessOneStandsApart() {
    Stream<Gallery.Candidate> wafers =
        Stream.of(
            new Gallery.Candidate("flags", 100, 0, 9),
            new Gallery.Candidate("errors", 100, 2, 0),
            new Gallery.Candidate("apart", 100, 0, 0));

    assertThat(Gallery.shown(Gallery.ranked(wafers, Set.of("apart"))))
        .containsExactly("apart", "errors", "flags");
  }

  @Test
  void aWaferIsHeldOutIfAllItsLabelledDiesAre() {
    WaferStack stack = new WaferStack(outcomes);
    stack.add(dies);

    assertThat(stack.shown(Set.of())).isEqualTo(Map.of(key(1), true, key(2), false));
  }

  @Test
  void aFlaggedDieOnTheMapHasItsReasonInRealUnits() {
    WaferGallery gallery = new WaferGallery(outcomes, Set.of(key(1)));
    gallery.add(dies);
    Pictures.Wafer wafer = new Pictures.Wafer(key(1), true, gallery.of(key(1)));

    JsonNode data =
        WaferData.of(
            new ScoredLot().heldOut(1, ScoredLot.USUAL).findings(),
            new Pictures.Maps(new DieGrid(), List.of(wafer), true));

    // A cell is x, y, the score, the outcome, and then the count of reasons and each with its
    // value.
    assertThat(data.at("/gallery/0/map/cells/0")).hasToString("[0,0,9,3,[1,0,\"40 nA\"]]");
    assertThat(data.at("/gallery/0/map/cells/3")).hasToString("[3,0,0,1]");
    assertThat(data.get("cics")).hasToString("{\"0\":[\"leak >= 34 nA\",9]}");
    assertThat(data.at("/gallery/0/facts").asText())
        .isEqualTo("Overall cutoff 5. Yield 90.0%. 10 flagged (10.0%).");
    assertThat(gallery.of(key(2)).grid().isEmpty()).isTrue();
  }

  @Test
  void noBinOfAWafersScoresStraddlesItsCutoff() {
    WaferPicture wafer = new WaferPicture();
    wafer.add(0, Label.GOOD, 50);
    wafer.add(49, Label.GOOD, 50);
    wafer.add(50, Label.DEFECTIVE, 50);
    wafer.add(120, Label.UNKNOWN, 50);

    // Each is its lower end, and its unlabelled, good and defective dies.
    assertThat(wafer.distribution(true).get("bins"))
        .hasToString("[[-1.0,0,1,0],[47.0,0,1,0],[50.0,0,0,1],[119.0,1,0,0]]");
  }

  @Test
  void aWideWaferSharesCellsAndLosesNoDieHoweverItIsMerged() {
    DieGrid whole = new DieGrid();
    DieGrid left = new DieGrid();
    DieGrid right = new DieGrid();
    for (int x = -50; x < 250; x++) {
      whole.add(x, 0, DieGrid.Outcome.GOOD, x, DieGrid.Reasons.NONE);
      (x < 0 ? left : right).add(x, 0, DieGrid.Outcome.GOOD, x, DieGrid.Reasons.NONE);
    }
    left.merge(right);

    assertThat(drawn(left)).isEqualTo(drawn(whole));
    assertThat(drawn(whole).get("size").asInt()).isEqualTo(4);
    assertThat(
            Json.list(drawn(whole), "cells", cell -> cell.get(3).asInt()).stream()
                .mapToInt(count -> count)
                .sum())
        .isEqualTo(300);
  }

  private static JsonNode drawn(DieGrid grid) {
    return grid.toJson(dies -> new long[] {LongStream.of(dies).sum()}, reasons -> Json.object());
  }
}
