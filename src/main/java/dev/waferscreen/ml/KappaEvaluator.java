package dev.waferscreen.ml;

import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.metrics.ScoreTable;
import java.util.List;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Cohen's kappa of 0/1 predictions, for {@code CrossValidator} and the like. Dies without a label
 * are left out. Where both columns hold one and the same class kappa is undefined, and the result
 * is 0. Every model then gets 0 on a fold without a defective die, and the other folds decide.
 */
public final class KappaEvaluator extends Evaluator implements DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** A stage with the default Params and a random uid. */
  public KappaEvaluator() {
    this(Identifiable.randomUID("kappaEvaluator"));
  }

  /** A stage with the default Params and this uid. */
  public KappaEvaluator(String uid) {
    this.uid = uid;
    setDefault(labelCol(), "label");
    setDefault(predictionCol(), "prediction");
  }

  /** The column with 1 for defective, 0 for good and null for unknown; {@code label} by default. */
  public Param<String> labelCol() {
    return new Param<>(
        this,
        "labelCol",
        "The numeric or boolean column that is 1 for a defective die, 0 for a good one, and null"
            + " where that is not known.");
  }

  /** Gets {@link #labelCol()}. */
  public String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /** Sets {@link #labelCol()}. */
  public KappaEvaluator setLabelCol(String value) {
    return StageParams.set(this, labelCol(), value);
  }

  /** The column with 1 for a flagged die, else 0; {@code prediction} by default. */
  public Param<String> predictionCol() {
    return new Param<>(
        this, "predictionCol", "The column that is 1 for a flagged die, and otherwise 0.");
  }

  /** Gets {@link #predictionCol()}. */
  public String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** Sets {@link #predictionCol()}. */
  public KappaEvaluator setPredictionCol(String value) {
    return StageParams.set(this, predictionCol(), value);
  }

  @Override
  public double evaluate(Dataset<?> dataset) {
    Column label = StageInput.binary(dataset.schema(), "label", getLabelCol()).cast("double");
    Column prediction =
        StageInput.binary(dataset.schema(), "prediction", getPredictionCol()).cast("double");
    // Valid columns form at most four groups, so a fifth is enough to find a wrong value.
    Dataset<Row> counts =
        dataset
            .where(functions.not(label.isNaN()).and(label.isNotNull()))
            .groupBy(label, prediction)
            .count();
    List<Row> groups =
        JobDescription.during(
            dataset.sparkSession(), "Computing kappa", () -> counts.takeAsList(5));
    ScoreTable scores = new ScoreTable();
    for (Row group : groups) {
      scores.add(bit(group, 1, getPredictionCol()), bit(group, 0, getLabelCol()), group.getLong(2));
    }
    double kappa = scores.at(1).kappa();
    return Double.isNaN(kappa) ? 0 : kappa;
  }

  private static int bit(Row group, int index, String column) {
    if (group.isNullAt(index) || (group.getDouble(index) != 0 && group.getDouble(index) != 1)) {
      throw Refusal.of(
          "Cannot compute kappa: '%s' holds %s, not 0 or 1.", column, group.get(index));
    }
    return (int) group.getDouble(index);
  }

  @Override
  public KappaEvaluator copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<KappaEvaluator> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static KappaEvaluator load(String path) {
    return read().load(path);
  }
}
