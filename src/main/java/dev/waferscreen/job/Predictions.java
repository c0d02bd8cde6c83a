package dev.waferscreen.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.Label;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Calibration;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.ml.fit.Scoring;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Dies;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * The table in {@code predictions/}. A die that was not measured has no score and no prediction.
 */
final class Predictions {
  static final String PART = "part";
  static final String LABEL = "label";
  static final String SCORE = "score";
  static final String PREDICTION = "prediction";

  private Predictions() {}

  static Dataset<Row> of(Scoring scoring, Screen screen, @Nullable Column reasons) {
    Dies dies = scoring.dies();
    DieKey key = dies.key();
    List<Column> columns =
        Stream.of(key.lot(), key.wafer(), key.x(), key.y())
            .filter(Objects::nonNull)
            .map(functions::col)
            .collect(Collectors.toCollection(ArrayList::new));
    key.order().stream()
        .filter(name -> !key.coordinates().contains(name))
        .forEach(name -> columns.add(col(name).as(name.replace(Lot.PREFIX, ""))));
    Column words =
        functions.array(
            Stream.of(Part.values()).map(part -> lit(word(part))).toArray(Column[]::new));
    columns.add(words.apply(col(Dies.PART)).as(PART));
    columns.add(when(col(Dies.LABEL).notEqual(Label.UNKNOWN), col(Dies.LABEL)).as(LABEL));
    Column measured = col(Dies.PART).notEqual(Part.NOT_MEASURED.code());
    columns.add(when(measured, col(Dies.SCORE)).as(SCORE));
    columns.add(when(measured, col(Dies.PREDICTION)).as(PREDICTION));
    Calibration calibration = screen.calibration();
    if (calibration != null) {
      columns.add(when(measured, Scoring.probability(calibration)).as("probability"));
    }
    if (reasons != null) {
      columns.add(when(measured, reasons).as("reasons"));
    }
    return dies.table().select(columns.toArray(Column[]::new));
  }

  static String word(Part part) {
    return Names.lower(part.name());
  }
}
