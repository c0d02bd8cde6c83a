package dev.waferscreen.ml;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Limits;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.SampleSize;
import dev.waferscreen.core.paper.PaperSettings;
import dev.waferscreen.core.weighted.WeightedSettings;
import dev.waferscreen.ml.fit.Fitted;
import dev.waferscreen.ml.fit.Learner;
import dev.waferscreen.ml.fit.Means;
import dev.waferscreen.ml.fit.Plan;
import dev.waferscreen.ml.fit.Shortlist;
import dev.waferscreen.ml.fit.Training;
import dev.waferscreen.ml.pass.Dies;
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

  public CicSelector() {
    this(Identifiable.randomUID("cicSelector"));
  }

  public CicSelector(String uid) {
    this.uid = uid;
    Stages.setDefaults(this);
    setDefault(method(), Names.word(Plan.Methods.AUTO));
    setDefault(tolerance(), Shortlist.TOLERANCE);
  }

  /**
   * Whose Cics select: {@code paper}, {@code weighted}, or {@code auto} (the default) for the
   * better.
   */
  public Param<String> method() {
    return new Param<>(this, "method", "paper, weighted or auto");
  }

  public String getMethod() {
    return getOrDefault(method());
  }

  public CicSelector setMethod(String value) {
    return Stages.set(this, method(), value);
  }

  /** The kappa that fewer tests may cost; 0.02 by default. */
  public DoubleParam tolerance() {
    return new DoubleParam(this, "tolerance", "the kappa that fewer tests may cost");
  }

  public double getTolerance() {
    return (double) getOrDefault(tolerance());
  }

  public CicSelector setTolerance(double value) {
    return Stages.set(this, tolerance(), value);
  }

  /** Where it is set, the best tests up to this number are kept, whatever the tolerance. */
  public IntParam maxTests() {
    return new IntParam(
        this, "maxTests", "keeps the best tests up to this number; unset to go by the tolerance");
  }

  public int getMaxTests() {
    return (int) getOrDefault(maxTests());
  }

  public CicSelector setMaxTests(int value) {
    return Stages.set(this, maxTests(), value);
  }

  @Override
  public CicSelectorModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Plan plan = plan();
    try (Training training = Estimation.training(this, dataset, plan)) {
      Fitted full = training.fit().get(0);
      Learner learner = training.learner(full.screen().method());
      Fitted chosen =
          isSet(maxTests())
              ? learner.fit(plan.tuning(), getMaxTests())
              : Shortlist.smallest(learner, full, getTolerance());
      List<String> selected = chosen.screen().scorer().tests();
      Dies dies = chosen.split().dies();
      CicSelectorModel model =
          new CicSelectorModel(
              uid,
              full.screen().inputs().tests(),
              selected,
              Means.of(dies.reading(dies.tests().unscaled()), selected));
      return copyValues(model, ParamMap.empty()).setParent(this);
    }
  }

  private Plan plan() {
    Shortlist.checkTolerance(getTolerance());
    if (isSet(maxTests())) {
      InputException.requireRange("--max-tests", getMaxTests(), 1, Limits.TESTS);
    }
    SampleSize defective = Estimation.size(this, trainDefective(), "--train-defective");
    SampleSize good = Estimation.size(this, trainGood(), "--train-good");
    WeightedSettings weighted = WeightedSettings.DEFAULT;
    return Plan.of(
        Names.choice("--method", getMethod(), Plan.Methods.class),
        PaperSettings.DEFAULT.training(defective, good),
        new WeightedSettings(weighted.maxCics(), weighted.maxTests(), defective, good),
        Stages.drift(this),
        Stages.tuning(this));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Estimation.check(this, schema, plan());
    return Stages.append(schema, getOutputCol(), SQLDataTypes.VectorType());
  }

  @Override
  public CicSelector copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  public static MLReader<CicSelector> read() {
    return new DefaultParamsReader<>();
  }

  public static CicSelector load(String path) {
    return read().load(path);
  }
}
