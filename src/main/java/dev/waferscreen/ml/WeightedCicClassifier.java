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
    StageParams.setDefaults(this);
    setDefault(maxCics(), WeightedMethod.LEARNED_CICS);
    setDefault(maxTests(), WeightedMethod.DEFAULT.maxTests());
  }

  /** The most Cics in the model. Unset, there are at most 100 and any guards. */
  public IntParam maxCics() {
    return CheckedParams.range(
        this,
        "maxCics",
        "The most Cics that the model may have, from 1 to 1,000. The limits of guards count only if"
            + " you set it, and otherwise come on top.",
        1,
        SizeLimits.WEIGHTED_CICS);
  }

  /** Gets {@link #maxCics()}. */
  public int getMaxCics() {
    return (int) getOrDefault(maxCics());
  }

  /** Sets {@link #maxCics()}. */
  public WeightedCicClassifier setMaxCics(int value) {
    return StageParams.set(this, maxCics(), value);
  }

  /** The most distinct tests that the Cics read; 1000 by default. */
  public IntParam maxTests() {
    return CheckedParams.range(
        this,
        "maxTests",
        "The most distinct tests that the model may read, from 1 to 20,000.",
        1,
        SizeLimits.TESTS);
  }

  /** Gets {@link #maxTests()}. */
  public int getMaxTests() {
    return (int) getOrDefault(maxTests());
  }

  /** Sets {@link #maxTests()}. */
  public WeightedCicClassifier setMaxTests(int value) {
    return StageParams.set(this, maxTests(), value);
  }

  @Override
  public CicModel fit(Dataset<?> dataset) {
    return Fitting.fit(this, dataset, this::methods);
  }

  private List<Method> methods() {
    SampleSize defective = StageParams.size(this, trainDefective());
    SampleSize good = StageParams.size(this, trainGood());
    return List.of(
        new WeightedMethod(isSet(maxCics()) ? getMaxCics() : null, getMaxTests(), defective, good));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    new Fitting(this, this::methods).check(schema);
    return StageOutput.scored(this, schema, /* hasProbability= */ true);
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
