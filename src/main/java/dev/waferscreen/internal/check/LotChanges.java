package dev.waferscreen.internal.check;

import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.TrainingLot;
import dev.waferscreen.internal.split.Split;
import java.util.List;
import java.util.Map;

/** What a model remembers of its dies, and how later ones differ from those. */
public final class LotChanges {
  private LotChanges() {}

  /** Takes the dies that the model was fitted to, and the pass bins that the user named. */
  public static FittedModel remembering(FittedModel model, Split split, List<Integer> passBins) {
    DieTable dies = split.dies();
    // A model that scales within wafers or lots is made for tests that move.
    List<String> tests = model.inputs().drift().isNone() ? model.scorer().tests() : List.of();
    boolean placed =
        model.scorer().derived().places().stream().anyMatch(place -> !place.needsWafer());
    return dies.described(
        "Summing up the model's tests",
        () ->
            model.remembering(
                new TrainingLot(
                    tests.isEmpty() ? Map.of() : MovedTests.levels(split, tests),
                    placed ? MovedOrigin.outline(dies) : null,
                    passBins)));
  }

  /** The warnings about dies that have the model's tests. */
  public static List<Warning> of(DieTable dies, FittedModel model) {
    return dies.described(
        "Looking for moved tests",
        () -> {
          Warnings warnings = new Warnings();
          MovedTests.warn(dies, model, warnings);
          TrainingLot.Extent outline = model.learned().lot().outline();
          if (outline != null) {
            MovedOrigin.warn(dies, outline, warnings);
          }
          return warnings.all();
        });
  }
}
