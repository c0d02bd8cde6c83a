package dev.waferscreen.ml;

import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.paper.CicSelection;
import dev.waferscreen.internal.learn.paper.PaperMethod;
import dev.waferscreen.internal.learn.paper.RankBy;
import dev.waferscreen.internal.learn.paper.ScaleEstimator;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.text.Names;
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
 * <p>By default half of the defective and a tenth of the good dies train. Every Param is named
 * after the command's option, as {@code maxGoodShare} is after {@code --max-good-share}.
 */
public final class CicClassifier extends Estimator<CicModel>
    implements SampleParams<CicClassifier>, OutputParams<CicClassifier>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** A stage with the default Params and a random uid. */
  public CicClassifier() {
    this(Identifiable.randomUID("cicClassifier"));
  }

  /** A stage with the default Params and this uid. */
  public CicClassifier(String uid) {
    this.uid = uid;
    Stages.setDefaults(this);
    PaperMethod defaults = PaperMethod.DEFAULT;
    setDefault(pooling(), Names.word(defaults.pooling()));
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
    return CheckedParams.range(this, "bins", "bins per histogram, at least 3", 3, SizeLimits.BINS);
  }

  /** Gets {@link #bins()}. */
  public int getBins() {
    return (int) getOrDefault(bins());
  }

  /**
   * Sets {@link #bins()}. The paper's nb: bins per histogram, the two outer ones included; 1000 by
   * default.
   */
  public CicClassifier setBins(int value) {
    return Stages.set(this, bins(), value);
  }

  /** Significant digits of the scaled values; 3 by default. With 0, bins are cut on raw values. */
  public IntParam digits() {
    return CheckedParams.range(
        this,
        "digits",
        "significant digits of scaled values; 0 for raw values",
        0,
        Rounding.MAX_DIGITS);
  }

  /** Gets {@link #digits()}. */
  public int getDigits() {
    return (int) getOrDefault(digits());
  }

  /**
   * Sets {@link #digits()}. Significant digits of the scaled values; 3 by default. With 0, bins are
   * cut on raw values.
   */
  public CicClassifier setDigits(int value) {
    return Stages.set(this, digits(), value);
  }

  /**
   * Where mean and standard deviation come from: {@code population} (all dies, the default), {@code
   * sample} (the training dies, divisor n - 1) or {@code brugger} (the same with n - 1.5).
   */
  public Param<String> scale() {
    return CheckedParams.choice(
        this,
        "scale",
        "estimator of mean and sd: population, sample or brugger",
        ScaleEstimator.class);
  }

  /** Gets {@link #scale()}. */
  public String getScale() {
    return getOrDefault(scale());
  }

  /**
   * Sets {@link #scale()}. Where mean and standard deviation come from: {@code population} (all
   * dies, the default), {@code sample} (the training dies, divisor n - 1) or {@code brugger} (the
   * same with n - 1.5).
   */
  public CicClassifier setScale(String value) {
    return Stages.set(this, scale(), value);
  }

  /** Ranks the tests by {@code count} (n_diff, the default) or by {@code share}. */
  public Param<String> rankBy() {
    return CheckedParams.choice(
        this, "rankBy", "ranks the tests by count (n_diff) or by share", RankBy.class);
  }

  /** Gets {@link #rankBy()}. */
  public String getRankBy() {
    return getOrDefault(rankBy());
  }

  /**
   * Sets {@link #rankBy()}. Ranks the tests by {@code count} (n_diff, the default) or by {@code
   * share}.
   */
  public CicClassifier setRankBy(String value) {
    return Stages.set(this, rankBy(), value);
  }

  /** AutoCics' t: how many top ranks become Cics. Unset, it is a tenth of the tests. */
  public IntParam top() {
    return CheckedParams.range(
        this,
        "top",
        "top ranks that become Cics; unset for a tenth of the tests",
        1,
        SizeLimits.TESTS);
  }

  /** Gets {@link #top()}. */
  public int getTop() {
    return (int) getOrDefault(top());
  }

  /**
   * Sets {@link #top()}. AutoCics' t: how many top ranks become Cics. Unset, it is a tenth of the
   * tests.
   */
  public CicClassifier setTop(int value) {
    return Stages.set(this, top(), value);
  }

  /**
   * Tests to use as Cics, in place of any selection; none by default. Their intervals are still
   * learned.
   */
  public StringArrayParam cics() {
    return new StringArrayParam(this, "cics", "tests to use as Cics, in place of any selection");
  }

  /** Gets {@link #cics()}. */
  public String[] getCics() {
    return getOrDefault(cics());
  }

  /**
   * Sets {@link #cics()}. Tests to use as Cics, in place of any selection; none by default. Their
   * intervals are still learned.
   */
  public CicClassifier setCics(String... value) {
    return Stages.set(this, cics(), value);
  }

  /**
   * The share of the defective training dies that a Cic's bin must exceed: the paper's b+. Setting
   * this or {@code maxGoodShare} selects the paper's FindCics, and the default is then 0.3.
   */
  public DoubleParam minDefectiveShare() {
    return CheckedParams.real(
        this,
        "minDefectiveShare",
        "b+: a Cic's bin holds more of T+ than this",
        share -> new CicSelection.FindCics(share, 1));
  }

  /** Gets {@link #minDefectiveShare()}. */
  public double getMinDefectiveShare() {
    return (double) getOrDefault(minDefectiveShare());
  }

  /**
   * Sets {@link #minDefectiveShare()}. The share of the defective training dies that a Cic's bin
   * must exceed: the paper's b+. Setting this or {@code maxGoodShare} selects the paper's FindCics,
   * and the default is then 0.3.
   */
  public CicClassifier setMinDefectiveShare(double value) {
    return Stages.set(this, minDefectiveShare(), value);
  }

  /**
   * The share of the good training dies that a Cic's bin must stay below: the paper's b-. Setting
   * this or {@code minDefectiveShare} selects the paper's FindCics, and the default is then 0.01.
   */
  public DoubleParam maxGoodShare() {
    return CheckedParams.real(
        this,
        "maxGoodShare",
        "b-: a Cic's bin holds less of T- than this",
        share -> new CicSelection.FindCics(0, share));
  }

  /** Gets {@link #maxGoodShare()}. */
  public double getMaxGoodShare() {
    return (double) getOrDefault(maxGoodShare());
  }

  /**
   * Sets {@link #maxGoodShare()}. The share of the good training dies that a Cic's bin must stay
   * below: the paper's b-. Setting this or {@code minDefectiveShare} selects the paper's FindCics,
   * and the default is then 0.01.
   */
  public CicClassifier setMaxGoodShare(double value) {
    return Stages.set(this, maxGoodShare(), value);
  }

  /**
   * How a die's active Cics become its score: their {@code count} (the default), or the largest
   * ({@code qmax}) or smallest ({@code qmin}) share of them that a known defective die has too.
   */
  public Param<String> indicator() {
    return CheckedParams.choice(this, "indicator", "count, qmax or qmin", Indicator.class);
  }

  /** Gets {@link #indicator()}. */
  public String getIndicator() {
    return getOrDefault(indicator());
  }

  /**
   * Sets {@link #indicator()}. How a die's active Cics become its score: their {@code count} (the
   * default), or the largest ({@code qmax}) or smallest ({@code qmin}) share of them that a known
   * defective die has too.
   */
  public CicClassifier setIndicator(String value) {
    return Stages.set(this, indicator(), value);
  }

  /** How many defective dies give Qmax or Qmin its reference patterns. Unset, it is 10%. */
  public Param<String> trainPatterns() {
    return CheckedParams.size(
        this, "trainPatterns", "defective dies for reference patterns, such as 10%");
  }

  /** Gets {@link #trainPatterns()}. */
  public String getTrainPatterns() {
    return getOrDefault(trainPatterns());
  }

  /**
   * Sets {@link #trainPatterns()}. How many defective dies give Qmax or Qmin its reference
   * patterns. Unset, it is 10%.
   */
  public CicClassifier setTrainPatterns(String value) {
    return Stages.set(this, trainPatterns(), value);
  }

  @Override
  public CicModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    return copyValues(
            new CicModel(uid, Estimation.fit(this, dataset, this::methods)), ParamMap.empty())
        .setParent(this);
  }

  private List<Method> methods() {
    return List.of(paper());
  }

  private Method paper() {
    return new PaperMethod(
        getBins(),
        getDigits(),
        Choices.parse(Setting.SCALE, getScale(), ScaleEstimator.class),
        Choices.parse(Setting.RANK_BY, getRankBy(), RankBy.class),
        CicSelection.of(
            (Integer) Stages.ifSet(this, top()),
            List.of(getCics()),
            (Double) Stages.ifSet(this, minDefectiveShare()),
            (Double) Stages.ifSet(this, maxGoodShare())),
        Choices.parse(Setting.INDICATOR, getIndicator(), Indicator.class),
        SampleSize.parse(Setting.TRAIN_DEFECTIVE, getTrainDefective()),
        SampleSize.parse(Setting.TRAIN_GOOD, getTrainGood()),
        Estimation.size(this, trainPatterns()));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Estimation.check(this, schema, this::methods);
    return CicModel.appendOutputs(this, schema, "");
  }

  @Override
  public CicClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The reader through which MLlib loads a saved stage of this class. */
  public static MLReader<CicClassifier> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a stage that {@code save} wrote. */
  public static CicClassifier load(String path) {
    return read().load(path);
  }
}
