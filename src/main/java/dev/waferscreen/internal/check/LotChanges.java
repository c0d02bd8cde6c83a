package dev.waferscreen.internal.check;

import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.TrainingLot;
import dev.waferscreen.internal.split.Split;
import java.util.List;
import java.util.Map;

/**
 * Finds how a later lot differs from the one that a model was fitted to: tests that have shifted,
 * and coordinates whose origin has moved. For that, a model keeps a {@link TrainingLot}.
 */
public final class LotChanges {
  private LotChanges() {}

  /** Adds to a model a summary of its training dies, and the pass bins that the user named. */
  public static FittedModel withTrainingLot(
      FittedModel model, Split split, List<Integer> passBins) {
    DieTable dies = split.dies();
    // A model that scales within wafers or lots is made for tests that move.
    List<String> tests = model.inputs().drift().isNone() ? model.scorer().tests() : List.of();
    boolean readsCoordinates =
        model.scorer().derived().places().stream().anyMatch(place -> !place.needsWafer());
    return dies.withJobDescription(
        "Summing up the model's tests",
        () ->
            model.withTrainingLot(
                new TrainingLot(
                    tests.isEmpty() ? Map.of() : MovedTests.levels(split, tests),
                    readsCoordinates ? MovedOrigin.outline(dies) : null,
                    passBins)));
  }

  /** Compares a lot, which must have the model's tests, with the training lot. */
  public static List<Warning> of(DieTable dies, FittedModel model) {
    return dies.withJobDescription(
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
