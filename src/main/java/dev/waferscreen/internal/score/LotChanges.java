package dev.waferscreen.internal.score;

import dev.waferscreen.internal.domain.Warning;
import dev.waferscreen.internal.domain.Warnings;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.model.TrainingLot;
import dev.waferscreen.internal.split.Split;
import java.util.List;
import java.util.Map;

/** What a model remembers of its dies, and how later ones differ from those. */
public final class LotChanges {
  private LotChanges() {}

  /** Takes the dies that the model was fitted to, and the pass bins that the user named. */
  public static Screen remembering(Screen screen, Split split, List<Integer> passBins) {
    DieTable dies = split.dies();
    // A model that scales within wafers or lots is made for tests that move.
    List<String> tests = screen.inputs().drift().isNone() ? screen.scorer().tests() : List.of();
    boolean placed =
        screen.scorer().derived().places().stream().anyMatch(place -> !place.needsWafer());
    return dies.described(
        "Summing up the model's tests",
        () ->
            screen.remembering(
                new TrainingLot(
                    tests.isEmpty() ? Map.of() : MovedTests.levels(split, tests),
                    placed ? MovedOrigin.outline(dies) : null,
                    passBins)));
  }

  /** The warnings about dies that have the model's tests. */
  public static List<Warning> of(DieTable dies, Screen screen) {
    return dies.described(
        "Looking for moved tests",
        () -> {
          Warnings warnings = new Warnings();
          MovedTests.warn(dies, screen, warnings);
          TrainingLot.Extent outline = screen.learned().lot().outline();
          if (outline != null) {
            MovedOrigin.warn(dies, outline, warnings);
          }
          return warnings.all();
        });
  }
}
