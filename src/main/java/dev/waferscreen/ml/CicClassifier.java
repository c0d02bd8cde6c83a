package dev.waferscreen.ml;

import dev.waferscreen.core.Indicator;
import dev.waferscreen.core.Method;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.SampleSize;
import dev.waferscreen.core.paper.CicSelection;
import dev.waferscreen.core.paper.PaperSettings;
import dev.waferscreen.core.paper.RankBy;
import dev.waferscreen.core.paper.ScaleEstimator;
import dev.waferscreen.ml.fit.Plan;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Olschewski's distribution analysis: for each test the fullest histogram bin of a sample of
 * defective dies, the best of those as Cics, and cutoffs tuned on the other labelled dies.
 *
 * <p>By default half of the defective and a tenth of the good dies train. Every Param has the name
 * of the command's option, so a message about {@code --max-good-share} is about {@code
 * maxGoodShare}.
 */
public final class CicClassifier extends Estimator<CicModel>
    implements SampleParams<CicClassifier>, OutputParams<CicClassifier>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public CicClassifier() {
    this(Identifiable.randomUID("cicClassifier"));
  }

  public CicClassifier(String uid) {
    this.uid = uid;
    Stages.setDefaults(this);
    PaperSettings defaults = PaperSettings.DEFAULT;
    setDefault(bins(), defaults.bins());
    setDefault(digits(), defaults.digits());
    setDefault(scale(), Names.word(defaults.scale()));
    setDefault(rankBy(), Names.word(defaults.rankBy()));
    setDefault(cics(), new String[0]);
    setDefault(indicator(), Names.word(defaults.indicator()));
    setDefault(trainDefective(), defaults.trainDefective().toString());
    setDefault(trainGood(), defaults.trainGood().toString());
  }

  /** The paper's nb: bins per histogram, the two outer ones included; 1000 by default. */
  public IntParam bins() {
    return new IntParam(this, "bins", "bins per histogram, at least 3");
  }

  public int getBins() {
    return (int) getOrDefault(bins());
  }

  public CicClassifier setBins(int value) {
    return Stages.set(this, bins(), value);
  }

  /** Significant digits of the scaled values; 3 by default. With 0, bins are cut on raw values. */
  public IntParam digits() {
    return new IntParam(this, "digits", "significant digits of scaled values; 0 for raw values");
  }

  public int getDigits() {
    return (int) getOrDefault(digits());
  }

  public CicClassifier setDigits(int value) {
    return Stages.set(this, digits(), value);
  }

  /**
   * Where mean and standard deviation come from: {@code population} (all dies, the default), {@code
   * sample} (the training dies, divisor n - 1) or {@code brugger} (the same with n - 1.5).
   */
  public Param<String> scale() {
    return new Param<>(this, "scale", "estimator of mean and sd: population, sample or brugger");
  }

  public String getScale() {
    return getOrDefault(scale());
  }

  public CicClassifier setScale(String value) {
    return Stages.set(this, scale(), value);
  }

  /** Ranks the tests by {@code count} (n_diff, the default) or by {@code share}. */
  public Param<String> rankBy() {
    return new Param<>(this, "rankBy", "ranks the tests by count (n_diff) or by share");
  }

  public String getRankBy() {
    return getOrDefault(rankBy());
  }

  public CicClassifier setRankBy(String value) {
    return Stages.set(this, rankBy(), value);
  }

  /** AutoCics' t: how many top ranks become Cics. Unset, it is a tenth of the tests. */
  public IntParam top() {
    return new IntParam(this, "top", "top ranks that become Cics; unset for a tenth of the tests");
  }

  public int getTop() {
    return (int) getOrDefault(top());
  }

  public CicClassifier setTop(int value) {
    return Stages.set(this, top(), value);
  }

  /** Tests to use as Cics, in place of any selection. Their intervals are still learned. */
  public StringArrayParam cics() {
    return new StringArrayParam(this, "cics", "tests to use as Cics, in place of any selection");
  }

  public String[] getCics() {
    return getOrDefault(cics());
  }

  public CicClassifier setCics(String... value) {
    return Stages.set(this, cics(), value);
  }

  /**
   * FindCics' b+. Setting it or {@code maxGoodShare} selects FindCics, where it is 0.3 if unset.
   */
  public DoubleParam minDefectiveShare() {
    return new DoubleParam(this, "minDefectiveShare", "b+: a Cic's bin holds more of T+ than this");
  }

  public double getMinDefectiveShare() {
    return (double) getOrDefault(minDefectiveShare());
  }

  public CicClassifier setMinDefectiveShare(double value) {
    return Stages.set(this, minDefectiveShare(), value);
  }

  /** FindCics' b-, where it is 0.01 if unset. */
  public DoubleParam maxGoodShare() {
    return new DoubleParam(this, "maxGoodShare", "b-: a Cic's bin holds less of T- than this");
  }

  public double getMaxGoodShare() {
    return (double) getOrDefault(maxGoodShare());
  }

  public CicClassifier setMaxGoodShare(double value) {
    return Stages.set(this, maxGoodShare(), value);
  }

  /** {@code count} (S_C, the default), {@code qmax} or {@code qmin}. */
  public Param<String> indicator() {
    return new Param<>(this, "indicator", "count, qmax or qmin");
  }

  public String getIndicator() {
    return getOrDefault(indicator());
  }

  public CicClassifier setIndicator(String value) {
    return Stages.set(this, indicator(), value);
  }

  /** How many defective dies give Qmax or Qmin its reference patterns. Unset, it is 10%. */
  public Param<String> trainPatterns() {
    return new Param<>(this, "trainPatterns", "defective dies for reference patterns, such as 10%");
  }

  public String getTrainPatterns() {
    return getOrDefault(trainPatterns());
  }

  public CicClassifier setTrainPatterns(String value) {
    return Stages.set(this, trainPatterns(), value);
  }

  @Override
  public CicModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    return copyValues(new CicModel(uid, Estimation.screen(this, dataset, plan())), ParamMap.empty())
        .setParent(this);
  }

  private Plan plan() {
    return new Plan(settings(), null, Stages.drift(this), Stages.tuning(this));
  }

  private PaperSettings settings() {
    return new PaperSettings(
        getBins(),
        getDigits(),
        Names.choice("--scale", getScale(), ScaleEstimator.class),
        Names.choice("--rank-by", getRankBy(), RankBy.class),
        CicSelection.of(
            (Integer) Stages.ifSet(this, top()),
            List.of(getCics()),
            (Double) Stages.ifSet(this, minDefectiveShare()),
            (Double) Stages.ifSet(this, maxGoodShare())),
        Names.choice("--indicator", getIndicator(), Indicator.class),
        SampleSize.parse("--train-defective", getTrainDefective()),
        SampleSize.parse("--train-good", getTrainGood()),
        Estimation.size(this, trainPatterns(), "--train-patterns"));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Estimation.check(this, schema, plan());
    return CicModel.appendOutputs(this, schema, Method.PAPER);
  }

  @Override
  public CicClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  public static MLReader<CicClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static CicClassifier load(String path) {
    return read().load(path);
  }
}
