package dev.waferscreen.ml.fit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.core.Numbers;
import dev.waferscreen.core.Scorer;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.Batching;
import dev.waferscreen.core.cutoff.Calibration;
import dev.waferscreen.core.cutoff.Cutoffs;
import dev.waferscreen.ml.pass.Batches;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.ScaledTests;
import dev.waferscreen.ml.pass.Tests;
import dev.waferscreen.spark.Parcel;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import scala.collection.Seq;

/**
 * A model applied to a table. It reads the Cics' tests and the key, and never the label.
 *
 * @param dies with {@link Dies#SCORE} and {@link Dies#PREDICTION}
 * @param ownCutoffs the batch cutoffs that hold for this table, by key
 */
public record Scoring(Dies dies, Map<String, Double> ownCutoffs) {

  /** Scores dies that have their {@link Dies#BATCH}. */
  public static Scoring of(Dies given, Screen screen) {
    Dies dies = given.reading(tests(given, screen));
    Cutoffs cutoffs = screen.cutoffs();
    boolean compare = cutoffs.fingerprint() != null && !dies.table().isStreaming();
    Map<String, Double> own = cutoffs.own(compare ? fingerprint(dies, screen.scorer()) : null);
    double overall = cutoffs.overall();
    Column cutoff = lit(overall);
    if (!own.isEmpty()) {
      Broadcast<Parcel<Map<String, Double>>> shared = Parcel.broadcast(dies.table(), own);
      UDF1<String, Double> lookUp = key -> shared.value().get().getOrDefault(key, overall);
      cutoff = udf(lookUp, DataTypes.DoubleType).apply(col(Dies.BATCH));
    }
    return new Scoring(
        dies.with(Dies.SCORE, score(dies, screen.scorer()))
            .with(Dies.PREDICTION, col(Dies.SCORE).geq(cutoff).cast("double")),
        own);
  }

  /** The tests as the model reads them: scaled, if it was fitted so and they are not yet. */
  static Tests tests(Dies dies, Screen screen) {
    return dies.tests() instanceof ScaledTests
        ? dies.tests()
        : Norms.scaled(dies, screen.scorer().tests(), screen.inputs().drift());
  }

  /**
   * The Cics that are active for each die, each with its points, as in {@code vdd >= 1.2 (+40)}.
   */
  public Column reasons(Scorer scorer) {
    List<String> texts =
        scorer.cics().stream()
            .map(cic -> cic.condition(Numbers.limits(cic)) + " (+" + cic.points() + ")")
            .toList();
    Broadcast<Parcel<Scorer>> shared = Parcel.broadcast(dies.table(), scorer);
    UDF1<Seq<Double>, String> fired =
        values ->
            shared.value().get().activity(Dies.unbox(values)).stream()
                .mapToObj(texts::get)
                .collect(Collectors.joining("; "));
    return udf(fired, DataTypes.StringType).apply(dies.tests().values(scorer.tests()));
  }

  /** The probability of a defect at each die's score. */
  public static Column probability(Calibration calibration) {
    UDF1<Double, Double> probability = calibration::probability;
    return udf(probability, DataTypes.DoubleType).apply(col(Dies.SCORE));
  }

  /** The model's batching, or none where this table cannot have it. */
  public static Batching batching(Dies dies, Screen screen) {
    Batching batching = screen.cutoffs().settings().batching();
    boolean impossible =
        Batches.missingColumn(dies.table().schema(), dies.key(), batching).isPresent()
            || (batching.size() > 0 && dies.table().isStreaming());
    return impossible ? Batching.NONE : batching;
  }

  private static Column score(Dies dies, Scorer scorer) {
    Broadcast<Parcel<Scorer>> shared = Parcel.broadcast(dies.table(), scorer);
    UDF1<Seq<Double>, Double> score = values -> shared.value().get().score(Dies.unbox(values));
    return udf(score, DataTypes.DoubleType)
        .asNonNullable()
        .apply(dies.tests().values(scorer.tests()));
  }

  /** Tells one table from another by what scoring reads of it, in any order of the rows. */
  static String fingerprint(Dies dies, Scorer scorer) {
    Column hash = xxhash64(col(Dies.BATCH), dies.tests().values(scorer.tests()));
    return String.valueOf(
        dies.table().agg(functions.sum(hash.cast("decimal(38,0)"))).collectAsList().get(0).get(0));
  }
}
