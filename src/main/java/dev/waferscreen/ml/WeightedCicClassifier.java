package dev.waferscreen.ml;

import dev.waferscreen.core.Method;
import dev.waferscreen.core.weighted.WeightedSettings;
import dev.waferscreen.ml.fit.Plan;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Weighted Cics: intervals in real units, each with its points, fitted by logistic boosting. They
 * find defects in tails and broad ranges as well as in spikes, and the model adds a probability.
 *
 * <p>By default every labelled die trains, and the cutoff comes from five folds. With 1,000 or more
 * dies in each class, 80% train and the others tune.
 */
public final class WeightedCicClassifier extends Estimator<CicModel>
    implements SampleParams<WeightedCicClassifier>,
        OutputParams<WeightedCicClassifier>,
        DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public WeightedCicClassifier() {
    this(Identifiable.randomUID("weightedCicClassifier"));
  }

  public WeightedCicClassifier(String uid) {
    this.uid = uid;
    Stages.setDefaults(this);
    setDefault(maxCics(), WeightedSettings.DEFAULT.maxCics());
    setDefault(maxTests(), WeightedSettings.DEFAULT.maxTests());
  }

  /** The most Cics in the model; 100 by default. */
  public IntParam maxCics() {
    return new IntParam(this, "maxCics", "the most Cics in the model");
  }

  public int getMaxCics() {
    return (int) getOrDefault(maxCics());
  }

  public WeightedCicClassifier setMaxCics(int value) {
    return Stages.set(this, maxCics(), value);
  }

  /** The most distinct tests that the Cics read; by default only {@code maxCics} bounds them. */
  public IntParam maxTests() {
    return new IntParam(this, "maxTests", "the most distinct tests that the Cics read");
  }

  public int getMaxTests() {
    return (int) getOrDefault(maxTests());
  }

  public WeightedCicClassifier setMaxTests(int value) {
    return Stages.set(this, maxTests(), value);
  }

  @Override
  public CicModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    return copyValues(new CicModel(uid, Estimation.screen(this, dataset, plan())), ParamMap.empty())
        .setParent(this);
  }

  private Plan plan() {
    WeightedSettings settings =
        new WeightedSettings(
            getMaxCics(),
            getMaxTests(),
            Estimation.size(this, trainDefective(), "--train-defective"),
            Estimation.size(this, trainGood(), "--train-good"));
    return new Plan(null, settings, Stages.drift(this), Stages.tuning(this));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Estimation.check(this, schema, plan());
    return CicModel.appendOutputs(this, schema, Method.WEIGHTED);
  }

  @Override
  public WeightedCicClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  public static MLReader<WeightedCicClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static WeightedCicClassifier load(String path) {
    return read().load(path);
  }
}
