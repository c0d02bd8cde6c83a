package dev.waferscreen.internal.command;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.domain.DieColumn;
import dev.waferscreen.internal.domain.KeyText;
import dev.waferscreen.internal.domain.Warnings;
import dev.waferscreen.internal.engine.Blocks;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.engine.Items;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.report.DieOutcomes;
import dev.waferscreen.internal.report.Pictures;
import dev.waferscreen.internal.report.WaferGallery;
import dev.waferscreen.internal.report.WaferStack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/** The wafers of the report: all of them stacked, and some in full. */
final class WaferMaps {
  /** A lot's worth is always shown. More are, while the page stays light. */
  private static final int FEWEST = 25;

  private static final int MOST = 100;
  private static final long DIES = 100_000;

  private WaferMaps() {}

  /**
   * The wafers that stand {@code apart} come first, then those with the most errors and flags. The
   * same pass finds the dies with codes. Null where dies have neither wafers nor places.
   */
  static Pictures.@Nullable Maps of(
      DieTable split,
      Screen screen,
      Map<String, Double> ownCutoffs,
      Set<String> apart,
      Warnings warnings) {
    List<String> inputs = screen.scorer().inputs();
    Items<LocatedBlock> blocks = Blocks.located(split, inputs);
    Items.Shared<DieOutcomes> outcomes =
        blocks.share(new DieOutcomes(screen.scorer(), ownCutoffs, screen.cutoffs().overall()));
    WaferStack stack = blocks.aggregate(() -> new WaferStack(outcomes.get()));
    stack.coded().warn(screen.scorer().tests(), warnings);
    if (!split.key().hasCoordinates() && !split.key().has(DieColumn.WAFER)) {
      return null;
    }
    Map<String, Boolean> shown = new TreeMap<>(KeyText.ORDER);
    long dies = 0;
    for (Map.Entry<String, WaferStack.Counts> wafer : stack.ranked(apart)) {
      dies += wafer.getValue().dies();
      if (shown.size() < FEWEST || (shown.size() < MOST && dies <= DIES)) {
        shown.put(wafer.getKey(), wafer.getValue().isHeldOut());
      }
    }
    Set<String> wanted = Set.copyOf(shown.keySet());
    boolean whole = shown.size() == stack.wafers();
    WaferGallery pictures =
        (whole ? blocks : Blocks.located(only(split, wanted), inputs))
            .aggregate(() -> new WaferGallery(outcomes.get(), wanted));
    List<Pictures.Wafer> gallery = new ArrayList<>();
    shown.forEach((name, held) -> gallery.add(new Pictures.Wafer(name, held, pictures.of(name))));
    return new Pictures.Maps(stack.grid(), gallery, whole);
  }

  /** At least the dies of some wafers. */
  private static DieTable only(DieTable dies, Set<String> wafers) {
    if (dies.held() != null) {
      return dies;
    }
    Dataset<Row> table = dies.table();
    List<String> lots = wafers.stream().map(one -> KeyText.values(one).get(0)).distinct().toList();
    if (!lots.contains("")
        && table.schema().apply(DieColumn.LOT.column()).dataType() instanceof StringType) {
      // This much a Parquet scan can use.
      table = table.where(col(DieColumn.LOT.column()).isInCollection(lots));
    }
    return dies.on(table.where(dies.keys().wafer().isInCollection(wafers)));
  }
}
