package dev.waferscreen.ml;

import dev.waferscreen.internal.learn.joint.JointMethod;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.split.SampleSize;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Cics of up to three conditions, for defects that show only in a combination of tests. A condition
 * may read a combined test, such as the distance from the good dies, and where dies have places,
 * the place and the neighbours.
 *
 * <p>The dies train and tune as for {@link WeightedCicClassifier}. A model that reads the
 * neighbours needs whole wafers, with their failed dies, both to fit and to score.
 */
public final class JointCicClassifier extends Estimator<CicModel>
    implements SampleParams<JointCicClassifier>,
        OutputParams<JointCicClassifier>,
        DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** A stage with the default Params and a random uid. */
  public JointCicClassifier() {
    this(Identifiable.randomUID("jointCicClassifier"));
  }

  /** A stage with the default Params and this uid. */
  public JointCicClassifier(String uid) {
    this.uid = uid;
    StageParams.setDefaults(this);
    setDefault(maxCics(), JointMethod.DEFAULT.maxCics());
    setDefault(maxTests(), JointMethod.DEFAULT.maxTests());
    setDefault(usePlaces(), JointMethod.DEFAULT.usePlaces());
  }

  /** The most Cics in the model; 300 by default. */
  public IntParam maxCics() {
    return CheckedParams.range(
        this,
        "maxCics",
        "The most Cics that the model may have, from 1 to 1,000.",
        1,
        SizeLimits.WEIGHTED_CICS);
  }

  /** Gets {@link #maxCics()}. */
  public int getMaxCics() {
    return (int) getOrDefault(maxCics());
  }

  /** Sets {@link #maxCics()}. */
  public JointCicClassifier setMaxCics(int value) {
    return StageParams.set(this, maxCics(), value);
  }

  /** The most distinct tests that the Cics read; 64 by default. */
  public IntParam maxTests() {
    return CheckedParams.range(
        this,
        "maxTests",
        "The most distinct tests that the model may read, also through combined tests, from 1 to"
            + " 256.",
        1,
        JointMethod.MOST_TESTS);
  }

  /** Gets {@link #maxTests()}. */
  public int getMaxTests() {
    return (int) getOrDefault(maxTests());
  }

  /** Sets {@link #maxTests()}. */
  public JointCicClassifier setMaxTests(int value) {
    return StageParams.set(this, maxTests(), value);
  }

  /** Whether Cics may read a die's place and its neighbours; true by default. */
  public BooleanParam usePlaces() {
    return new BooleanParam(
        this,
        "usePlaces",
        "Whether the model may read a die's coordinates and its neighbours, where that clearly"
            + " helps. A model that reads the neighbours needs whole wafers, so it can neither be"
            + " exported nor score a stream.");
  }

  /** Gets {@link #usePlaces()}. */
  public boolean getUsePlaces() {
    return (boolean) getOrDefault(usePlaces());
  }

  /** Sets {@link #usePlaces()}. */
  public JointCicClassifier setUsePlaces(boolean value) {
    return StageParams.set(this, usePlaces(), value);
  }

  @Override
  public CicModel fit(Dataset<?> dataset) {
    return Fitting.fit(this, dataset, this::methods);
  }

  private List<Method> methods() {
    SampleSize defective = StageParams.size(this, trainDefective());
    SampleSize good = StageParams.size(this, trainGood());
    return List.of(
        new JointMethod(
            getMaxCics(), getMaxTests(), getUsePlaces(), /* useNearness= */ true, defective, good));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    new Fitting(this, this::methods).check(schema);
    return StageOutput.scored(this, schema, /* hasProbability= */ true);
  }

  @Override
  public JointCicClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<JointCicClassifier> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static JointCicClassifier load(String path) {
    return read().load(path);
  }
}
