package dev.waferscreen.internal.result;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.report.CodedDies;
import dev.waferscreen.internal.report.DieOutcomes;
import dev.waferscreen.internal.report.Pictures;
import dev.waferscreen.internal.report.WaferGallery;
import dev.waferscreen.internal.report.WaferStack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The wafers of the report: all of them stacked, and some in full. */
final class WaferMaps {
  private WaferMaps() {}

  /**
   * The wafers that stand {@code apart} come first, then those with the most errors and flags. The
   * same pass finds the dies with codes. Null where dies have neither wafers nor places.
   */
  static Pictures.@Nullable Maps of(
      DieTable split,
      FittedModel model,
      Map<String, Double> ownCutoffs,
      Set<String> apart,
      Warnings warnings) {
    List<String> inputs = model.scorer().inputs();
    PassInput<LocatedBlock> blocks = Blocks.located(split, inputs);
    PassInput.Shared<DieOutcomes> outcomes =
        blocks.share(new DieOutcomes(model.scorer(), ownCutoffs, model.cutoffs().overall()));
    WaferStack stack = blocks.aggregate(() -> new WaferStack(outcomes.get()));
    CodedDies coded =
        model.inputs().drift().isNone() ? stack.coded() : unscaledCodes(split, outcomes, inputs);
    coded.warn(model.scorer().tests(), warnings);
    if (!split.key().hasCoordinates() && !split.key().has(DieColumn.WAFER)) {
      return null;
    }
    Map<String, Boolean> shown = stack.shown(apart);
    Set<String> wanted = Set.copyOf(shown.keySet());
    boolean whole = shown.size() == stack.wafers();
    WaferGallery pictures =
        (whole ? blocks : Blocks.located(only(split, wanted), inputs))
            .aggregate(() -> new WaferGallery(outcomes.get(), wanted));
    List<Pictures.Wafer> gallery = new ArrayList<>();
    shown.forEach((name, held) -> gallery.add(new Pictures.Wafer(name, held, pictures.of(name))));
    return new Pictures.Maps(stack.grid(), gallery, whole);
  }

  /** The blocks that have places have no unscaled values, so this takes a pass of its own. */
  private static CodedDies unscaledCodes(
      DieTable split, PassInput.Shared<DieOutcomes> outcomes, List<String> inputs) {
    return Blocks.of(split, inputs, Blocks.With.BATCHES)
        .aggregate(() -> new CodedDies(outcomes.get()));
  }

  /** At least the dies of some wafers. */
  private static DieTable only(DieTable dies, Set<String> wafers) {
    if (dies.held() != null) {
      return dies;
    }
    return dies.on(dies.inLotsOf(wafers).table().where(dies.keys().wafer().isInCollection(wafers)));
  }
}
