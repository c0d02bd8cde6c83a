package dev.waferscreen.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.Aggregate;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Part;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Passes;
import dev.waferscreen.report.DieGrid;
import dev.waferscreen.report.Pictures;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** The maps of the report, as aggregates of the written predictions. */
final class WaferPictures implements Aggregate<Row, WaferPictures> {
  private static final long serialVersionUID = 1L;

  /** The wafers in the gallery. */
  private static final int GALLERY = 25;

  private final DieGrid stack = new DieGrid();
  private final HashMap<String, DieGrid> gallery = new HashMap<>();

  private WaferPictures(List<String> wafers) {
    wafers.forEach(wafer -> gallery.put(wafer, new DieGrid()));
  }

  /** The gallery has the wafers with the most errors, and then those with the most flags. */
  static Pictures.Maps of(Dataset<Row> predictions, DieKey key) {
    Column wafer = key.text(predictions.schema(), DieKey.waferAnd(List.of()));
    Column heldOut = col(Predictions.PART).equalTo(Predictions.word(Part.HOLDOUT));
    List<Row> ranked =
        predictions
            .groupBy(wafer.as("key"))
            .agg(
                functions
                    .count(when(col(Predictions.LABEL).notEqual(col(Predictions.PREDICTION)), 1))
                    .as("errors"),
                functions.sum(Predictions.PREDICTION).as("flagged"),
                functions.min(
                    when(
                        col(Predictions.LABEL).isNotNull().and(col(Predictions.SCORE).isNotNull()),
                        heldOut)))
            .orderBy(col("errors").desc(), col("flagged").desc(), col("key"))
            .takeAsList(GALLERY + 1);
    List<Row> shown = ranked.subList(0, Math.min(GALLERY, ranked.size()));
    List<String> keys = shown.stream().map(row -> row.getString(0)).toList();
    Dataset<Row> dies =
        predictions.select(
            wafer,
            number(key.x()),
            number(key.y()),
            col(Predictions.LABEL),
            col(Predictions.PREDICTION),
            col(Predictions.SCORE));
    WaferPictures maps = Passes.aggregate(dies.javaRDD(), () -> new WaferPictures(keys));
    return new Pictures.Maps(
        maps.stack,
        shown.stream()
            .sorted(Comparator.comparing(row -> row.getString(0), Keys.ORDER))
            .map(
                row ->
                    new Pictures.Wafer(
                        row.getString(0),
                        !row.isNullAt(3) && row.getBoolean(3),
                        Objects.requireNonNull(maps.gallery.get(row.getString(0)))))
            .toList(),
        ranked.size() == shown.size());
  }

  private static Column number(@Nullable String coordinate) {
    return functions.expr("try_cast(" + coordinate + " as double)");
  }

  @Override
  public void add(Row die) {
    if (die.isNullAt(1)
        || die.isNullAt(2)
        || !Double.isFinite(die.getDouble(1) + die.getDouble(2))) {
      return;
    }
    DieGrid.Outcome outcome =
        die.isNullAt(4)
            ? DieGrid.Outcome.NOT_MEASURED
            : DieGrid.Outcome.of(die.isNullAt(3) ? Label.UNKNOWN : die.getInt(3), die.getDouble(4));
    double score = die.isNullAt(5) ? 0 : die.getDouble(5);
    int x = (int) Math.round(die.getDouble(1));
    int y = (int) Math.round(die.getDouble(2));
    stack.add(x, y, outcome, score);
    DieGrid wafer = gallery.get(die.getString(0));
    if (wafer != null) {
      wafer.add(x, y, outcome, score);
    }
  }

  @Override
  public WaferPictures merge(WaferPictures other) {
    stack.merge(other.stack);
    gallery.forEach((key, grid) -> grid.merge(Objects.requireNonNull(other.gallery.get(key))));
    return this;
  }
}
