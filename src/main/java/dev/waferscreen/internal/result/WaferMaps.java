package dev.waferscreen.internal.result;

import dev.waferscreen.internal.check.BatchesApart;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.report.picture.DiePredictor;
import dev.waferscreen.internal.report.picture.InstrumentCodeCounts;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.report.picture.WaferPictures;
import dev.waferscreen.internal.report.picture.WaferStack;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers the wafer maps for the page of a model: all wafers stacked, and some in full. */
final class WaferMaps {
  private WaferMaps() {}

  /** Null where dies have neither wafers nor places. The same pass warns of instrument codes. */
  static ModelPictures.@Nullable Maps of(
      DieTable dies,
      FittedModel model,
      Map<String, Double> ownCutoffs,
      BatchesApart apart,
      Warnings warnings) {
    List<String> inputs = model.scorer().inputs();
    PassInput<LocatedBlock> blocks = Blocks.located(dies, inputs);
    PassInput.Shared<DiePredictor> predictor =
        blocks.broadcast(new DiePredictor(model.scorer(), ownCutoffs, model.cutoffs().overall()));
    WaferStack stack = blocks.aggregate(() -> new WaferStack(predictor.get()));
    // Located blocks have no unscaled values, so the codes of scaled tests need their own pass.
    InstrumentCodeCounts coded =
        model.inputs().drift().isNone()
            ? stack.coded()
            : Blocks.of(dies, inputs, Blocks.With.BATCHES)
                .aggregate(() -> new InstrumentCodeCounts(predictor.get()));
    coded.warn(model.scorer().tests(), warnings);
    if (!dies.key().hasCoordinates() && !dies.key().has(DieColumn.WAFER)) {
      return null;
    }
    List<String> drawn = stack.drawn(apart);
    Set<String> wanted = Set.copyOf(drawn);
    boolean complete = drawn.size() == stack.wafers();
    WaferPictures pictures =
        (complete ? blocks : Blocks.located(narrowed(dies, wanted), inputs))
            .aggregate(() -> new WaferPictures(predictor.get(), wanted));
    List<ModelPictures.Wafer> gallery =
        drawn.stream()
            .map(key -> new ModelPictures.Wafer(key, stack.isHeldOut(key), pictures.of(key)))
            .toList();
    return new ModelPictures.Maps(stack.grid(), gallery, complete);
  }

  /** Reads only some wafers, unless all dies are on the driver anyway. */
  private static DieTable narrowed(DieTable dies, Set<String> wafers) {
    return dies.onDriver() != null
        ? dies
        : dies.withTable(
            dies.inLotsOf(wafers).table().where(dies.keys().wafer().isInCollection(wafers)));
  }
}
