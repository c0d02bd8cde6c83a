package dev.waferscreen.internal.score;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.cutoff.Cutoffs;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.ExtendedTests;
import dev.waferscreen.internal.engine.table.ScaledTests;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.ScoreExplainer;
import dev.waferscreen.internal.model.Scorer;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import scala.collection.Seq;

/**
 * A model applied to a table. Scoring reads the Cics' tests and the key, and never the label.
 *
 * @param dies the table, with {@link DieTable#SCORE} and {@link DieTable#PREDICTION}
 * @param ownCutoffs the batch cutoffs that hold for this table, by key
 */
public record Scoring(DieTable dies, Map<String, Double> ownCutoffs) {
  /** Scores dies that have their {@link DieTable#BATCH}. */
  public static Scoring of(DieTable given, FittedModel model) {
    DieTable dies = prepared(given, model);
    Map<String, Double> own = ownCutoffs(dies, model);
    double overall = model.cutoffs().overall();
    Column cutoff = lit(overall);
    if (!own.isEmpty()) {
      PassInput.Shared<Map<String, Double>> shared = BroadcastValue.of(dies.table(), own);
      UDF1<String, Double> lookUp = key -> shared.get().getOrDefault(key, overall);
      cutoff = udf(lookUp, DataTypes.DoubleType).apply(col(DieTable.BATCH));
    }
    return new Scoring(
        dies.with(DieTable.SCORE, score(dies, model.scorer()))
            .with(DieTable.PREDICTION, col(DieTable.SCORE).geq(cutoff).cast("double")),
        own);
  }

  /** The batch cutoffs that hold for dies as the model reads them, by key. */
  public static Map<String, Double> ownCutoffs(DieTable dies, FittedModel model) {
    Cutoffs cutoffs = model.cutoffs();
    boolean compare = cutoffs.fingerprint() != null && !dies.table().isStreaming();
    return cutoffs.own(compare ? fingerprint(dies, model.scorer()) : null);
  }

  /**
   * The dies with their tests as the model reads them: scaled, and with its place tests. What has
   * been done already is not done again.
   */
  public static DieTable prepared(DieTable dies, FittedModel model) {
    if (dies.tests() instanceof ExtendedTests) {
      return dies;
    }
    TestColumns scaled =
        dies.tests() instanceof ScaledTests
            ? dies.tests()
            : GroupScaling.scaled(dies, model.scorer().tests(), model.inputs().drift());
    return PlaceColumns.add(dies.withTests(scaled), model.scorer().derived().places());
  }

  /** Each die's active Cics with their points, as in {@code vdd >= 1.2 (+40)}. */
  public Column reasons(Scorer scorer) {
    PassInput.Shared<ScoreExplainer> shared =
        BroadcastValue.of(dies.table(), ScoreExplainer.of(scorer));
    UDF1<Seq<Double>, String> fired = values -> shared.get().text(DieTable.unbox(values));
    return udf(fired, DataTypes.StringType).apply(dies.tests().values(scorer.inputs()));
  }

  /** The probability of a defect at each die's score. */
  public static Column probability(Calibration calibration) {
    UDF1<Double, Double> probability = calibration::probability;
    return udf(probability, DataTypes.DoubleType).apply(col(DieTable.SCORE));
  }

  /** The model's batching, or none where this table cannot have it. */
  public static Batching batching(DieTable dies, FittedModel model) {
    Batching batching = model.cutoffs().settings().batching();
    boolean impossible =
        dies.keys().missing(batching.columns()).isPresent()
            || (batching.size() > 0 && dies.table().isStreaming());
    return impossible ? Batching.NONE : batching;
  }

  private static Column score(DieTable dies, Scorer scorer) {
    PassInput.Shared<Scorer> shared = BroadcastValue.of(dies.table(), scorer);
    UDF1<Seq<Double>, Double> score = values -> shared.get().score(DieTable.unbox(values));
    return udf(score, DataTypes.DoubleType)
        .asNonNullable()
        .apply(dies.tests().values(scorer.inputs()));
  }

  /**
   * A hash of all that scoring reads of a table, whatever the order of its rows. It tells whether a
   * table is the one that the cutoffs were tuned on.
   */
  public static String fingerprint(DieTable dies, Scorer scorer) {
    Column hash = xxhash64(col(DieTable.BATCH), dies.tests().values(scorer.tests()));
    Dataset<Row> sum = dies.table().agg(functions.sum(hash.cast("decimal(38,0)")));
    return dies.withJobDescription(
        "Recognizing the tuned table", () -> String.valueOf(sum.first().get(0)));
  }
}
