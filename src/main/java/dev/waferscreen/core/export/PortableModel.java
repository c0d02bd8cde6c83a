package dev.waferscreen.core.export;

import dev.waferscreen.internal.cutoff.Calibration;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.model.format.ExportedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A model that scores one die at a time, with no Spark on the class path: only this jar and
 * Jackson. It reads what {@code waferscreen inspect --format json} writes.
 */
public final class PortableModel {
  private final ExportedModel model;

  private PortableModel(ExportedModel model) {
    this.model = model;
  }

  /**
   * Reads an exported model.
   *
   * @throws IllegalArgumentException if the text is no such model, or one of a newer version
   */
  public static PortableModel fromJson(String json) {
    return new PortableModel(ExportedModel.fromJson(json));
  }

  /** The tests that a score reads. */
  public List<String> tests() {
    return model.scorer().inputs();
  }

  /** The names of the values that {@link #flags} takes for a die's batch, such as lot and wafer. */
  public List<String> batchColumns() {
    return model.batchColumns();
  }

  /**
   * A die's score. Null, NaN and infinity are missing values, which never make a Cic active.
   *
   * @param values by test; a float must come as a Float, which widens as it does in Spark
   * @throws IllegalArgumentException if one of the {@link #tests} is not a key of the map
   */
  public double score(Map<String, ? extends @Nullable Number> values) {
    return model
        .scorer()
        .score(tests().stream().mapToDouble(test -> value(values, test)).toArray());
  }

  private static double value(Map<String, ? extends @Nullable Number> values, String test) {
    Number value = values.get(test);
    if (value == null && !values.containsKey(test)) {
      throw Refusal.of(
          "Cannot score a die without the test '%s': give null for a missing value.", test);
    }
    return value == null ? Double.NaN : value.doubleValue();
  }

  /**
   * Whether a die is flagged: at its batch's own cutoff where there is one, else at the overall
   * one.
   *
   * @param batch a value for each of the {@link #batchColumns}, or none for the overall cutoff;
   *     each as Spark casts its column to a text, so 25.0 for a double
   */
  public boolean flags(Map<String, ? extends @Nullable Number> values, String... batch) {
    if (batch.length > 0 && batch.length != batchColumns().size()) {
      throw Refusal.of(
          "Cannot find a batch by %s values: its key is %s.", batch.length, batchColumns());
    }
    List<String> key = new ArrayList<>();
    for (int i = 0; i < batch.length; i++) {
      key.add(
          ExportedModel.isNumbered(batchColumns().get(i)) ? KeyText.number(batch[i]) : batch[i]);
    }
    // The key as given comes first, since a column named x need not have been a coordinate.
    Map<String, Double> own = model.batchCutoffs();
    double otherwise = own.getOrDefault(KeyText.of(key), model.overall());
    return score(values) >= own.getOrDefault(KeyText.of(List.of(batch)), otherwise);
  }

  /** The probability of a defect at a score; empty for the paper's method, which gives none. */
  public OptionalDouble probability(double score) {
    Calibration calibration = model.calibration();
    return calibration == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(calibration.probability(score));
  }
}
