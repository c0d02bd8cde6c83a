package dev.waferscreen.internal.result;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.outlier.Outliers;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** The table in predictions/. A die that was not measured has no score and no prediction. */
public final class PredictionTable {

  private PredictionTable() {}

  static Dataset<Row> of(Scoring scoring, FittedModel model, boolean withReasons) {
    DieTable dies = scoring.dies();
    List<Column> columns = key(dies.key());
    Stream<Column> words =
        Stream.of(Subset.values()).map(subset -> lit(Names.lower(subset.name())));
    columns.add(
        functions.array(words.toArray(Column[]::new)).apply(col(DieTable.SUBSET)).as("part"));
    Column measured = col(DieTable.SUBSET).notEqual(Subset.NOT_MEASURED.code());
    columns.addAll(prediction(measured));
    Calibration calibration = model.calibration();
    if (calibration != null) {
      columns.add(when(measured, Scoring.probability(calibration)).as("probability"));
    }
    if (withReasons) {
      columns.add(when(measured, scoring.reasons(model.scorer())).as("reasons"));
    }
    return dies.table().select(columns.toArray(Column[]::new));
  }

  /** The table of {@code screen}. */
  public static Dataset<Row> ofScreened(DieTable dies) {
    List<Column> columns = key(dies.key());
    columns.addAll(prediction(lit(true)));
    columns.add(col(Outliers.REASONS).as("reasons"));
    Column passed = Objects.requireNonNullElse(dies.unfiltered().passed(), lit(null));
    columns.add(passed.cast("boolean").as("passed"));
    return dies.table().select(columns.toArray(Column[]::new));
  }

  private static List<Column> prediction(Column scored) {
    return List.of(
        when(col(DieTable.LABEL).notEqual(Label.UNKNOWN), col(DieTable.LABEL)).as("label"),
        when(scored, col(DieTable.SCORE)).as("score"),
        when(scored, col(DieTable.PREDICTION)).as("prediction"));
  }

  /** The columns that name a die, in a list that the caller may add to. */
  private static List<Column> key(DieKey key) {
    List<Column> columns = new ArrayList<>();
    Stream.of(DieColumn.LOT, DieColumn.WAFER, DieColumn.X, DieColumn.Y)
        .filter(key::has)
        .forEach(column -> columns.add(col(column.column())));
    key.order().stream()
        .filter(name -> !key.coordinates().contains(name))
        .forEach(name -> columns.add(col(name).as(name.replace(RawDies.PREFIX, ""))));
    return columns;
  }
}
