package dev.waferscreen.ml;

import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.learn.Methods;
import dev.waferscreen.internal.learn.Shortlist;
import dev.waferscreen.internal.learn.TrainingMeans;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.split.SampleSize;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Selects tests for any MLlib classifier, as the {@code rank} command does: the fewest whose Cics
 * come within a tolerance of the full model, on the dies that tuned the cutoff.
 */
public final class CicSelector extends Estimator<CicSelectorModel>
    implements SampleParams<CicSelector>, SelectorParams<CicSelector>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** A stage with the default Params and a random uid. */
  public CicSelector() {
    this(Identifiable.randomUID("cicSelector"));
  }

  /** A stage with the default Params and this uid. */
  public CicSelector(String uid) {
    this.uid = uid;
    StageParams.setDefaults(this);
    setDefault(method(), Methods.AUTO);
    setDefault(tolerance(), Shortlist.TOLERANCE);
  }

  /** The method whose Cics select the tests; {@code auto} by default. */
  public Param<String> method() {
    return CheckedParams.text(
        this,
        "method",
        "The method whose Cics select the tests: paper, weighted, joint, or auto for the better of"
            + " the first two.",
        word -> Methods.named(word, Methods.all(null, null)));
  }

  /** Gets {@link #method()}. */
  public String getMethod() {
    return getOrDefault(method());
  }

  /** Sets {@link #method()}. */
  public CicSelector setMethod(String value) {
    return StageParams.set(this, method(), value);
  }

  /** The kappa that fewer tests may cost; 0.02 by default. */
  public DoubleParam tolerance() {
    return CheckedParams.real(
        this,
        "tolerance",
        "How much kappa the selection may lose against the full model, from 0 to 1. The fewest"
            + " tests within it are selected.",
        Shortlist::checkTolerance);
  }

  /** Gets {@link #tolerance()}. */
  public double getTolerance() {
    return (double) getOrDefault(tolerance());
  }

  /** Sets {@link #tolerance()}. */
  public CicSelector setTolerance(double value) {
    return StageParams.set(this, tolerance(), value);
  }

  /** The most tests to select, whatever the tolerance; unset by default. */
  public IntParam maxTests() {
    return CheckedParams.range(
        this,
        "maxTests",
        "Selects the best tests up to this number, whatever kappa that costs. Unless it is set,"
            + " tolerance decides.",
        1,
        SizeLimits.TESTS);
  }

  /** Gets {@link #maxTests()}. */
  public int getMaxTests() {
    return (int) getOrDefault(maxTests());
  }

  /** Sets {@link #maxTests()}. */
  public CicSelector setMaxTests(int value) {
    return StageParams.set(this, maxTests(), value);
  }

  @Override
  public CicSelectorModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    return new Fitting(this, this::methods).train(dataset, this::select);
  }

  private CicSelectorModel select(Learner learner, TunedModel full) {
    TunedModel chosen =
        isSet(maxTests())
            ? learner.fit(StageParams.tuning(this), getMaxTests()).fitted()
            : Shortlist.smallest(learner, full, getTolerance());
    List<String> selected = chosen.model().scorer().tests();
    DieTable dies = chosen.split().dies();
    List<Double> means = TrainingMeans.of(dies.withTests(dies.tests().unscaled()), selected);
    CicSelectorModel model =
        new CicSelectorModel(uid, full.model().inputs().tests(), selected, means);
    return copyValues(model, ParamMap.empty()).setParent(this);
  }

  private List<Method> methods() {
    SampleSize defective = StageParams.size(this, trainDefective());
    return Methods.named(getMethod(), Methods.all(defective, StageParams.size(this, trainGood())));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    new Fitting(this, this::methods).check(schema);
    return StageOutput.append(schema, getOutputCol(), SQLDataTypes.VectorType());
  }

  @Override
  public CicSelector copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<CicSelector> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static CicSelector load(String path) {
    return read().load(path);
  }
}
