package dev.waferscreen.ml;

import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.weighted.WeightedMethod;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.split.SampleSize;
import java.util.List;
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

  /** A stage with the default Params and a random uid. */
  public WeightedCicClassifier() {
    this(Identifiable.randomUID("weightedCicClassifier"));
  }

  /** A stage with the default Params and this uid. */
  public WeightedCicClassifier(String uid) {
    this.uid = uid;
    Stages.setDefaults(this);
    setDefault(maxCics(), WeightedMethod.LEARNED_CICS);
    setDefault(maxTests(), WeightedMethod.DEFAULT.maxTests());
  }

  /** The most Cics in the model. Unless it is set, there are at most 100 and any guards. */
  public IntParam maxCics() {
    return CheckedParams.range(
        this, "maxCics", "the most Cics in the model", 1, SizeLimits.WEIGHTED_CICS);
  }

  /** Gets {@link #maxCics()}. */
  public int getMaxCics() {
    return (int) getOrDefault(maxCics());
  }

  /**
   * Sets {@link #maxCics()}. The most Cics in the model. Unless it is set, there are at most 100
   * and any guards.
   */
  public WeightedCicClassifier setMaxCics(int value) {
    return Stages.set(this, maxCics(), value);
  }

  /** The most distinct tests that the Cics read; by default only {@code maxCics} bounds them. */
  public IntParam maxTests() {
    return CheckedParams.range(
        this, "maxTests", "the most distinct tests that the Cics read", 1, SizeLimits.TESTS);
  }

  /** Gets {@link #maxTests()}. */
  public int getMaxTests() {
    return (int) getOrDefault(maxTests());
  }

  /**
   * Sets {@link #maxTests()}. The most distinct tests that the Cics read; by default only {@code
   * maxCics} bounds them.
   */
  public WeightedCicClassifier setMaxTests(int value) {
    return Stages.set(this, maxTests(), value);
  }

  @Override
  public CicModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    return copyValues(
            new CicModel(uid, Estimation.fit(this, dataset, this::methods)), ParamMap.empty())
        .setParent(this);
  }

  private List<Method> methods() {
    SampleSize defective = Estimation.size(this, trainDefective());
    SampleSize good = Estimation.size(this, trainGood());
    return List.of(
        new WeightedMethod(isSet(maxCics()) ? getMaxCics() : null, getMaxTests(), defective, good));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Estimation.check(this, schema, this::methods);
    return CicModel.appendOutputs(this, schema, getProbabilityCol());
  }

  @Override
  public WeightedCicClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<WeightedCicClassifier> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static WeightedCicClassifier load(String path) {
    return read().load(path);
  }
}
