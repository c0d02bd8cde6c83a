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
 * The method of T. Olschewski's paper, for defects that pile up on one value of a test. It finds
 * each test's fullest histogram bin in a sample of defective dies, and takes the bins that few good
 * dies share as Cics (candidate indicator columns). The other labelled dies tune the cutoffs.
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
    StageParams.setDefaults(this);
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

  /** The bins of each histogram, which the paper calls nb; 1000 by default. */
  public IntParam bins() {
    return CheckedParams.range(
        this,
        "bins",
        "The number of bins in each test's histogram, from 3 to 100,000, with the two outer ones."
            + " Fewer bins give wider Cics. The paper calls it nb.",
        3,
        SizeLimits.BINS);
  }

  /** Gets {@link #bins()}. */
  public int getBins() {
    return (int) getOrDefault(bins());
  }

  /** Sets {@link #bins()}. */
  public CicClassifier setBins(int value) {
    return StageParams.set(this, bins(), value);
  }

  /** The significant digits of scaled values; 3 by default. */
  public IntParam digits() {
    return CheckedParams.range(
        this,
        "digits",
        "How many significant digits a scaled value keeps before it is binned. With 0, the bins are"
            + " cut on the raw values.",
        0,
        Rounding.MAX_DIGITS);
  }

  /** Gets {@link #digits()}. */
  public int getDigits() {
    return (int) getOrDefault(digits());
  }

  /** Sets {@link #digits()}. */
  public CicClassifier setDigits(int value) {
    return StageParams.set(this, digits(), value);
  }

  /** The estimator that scales the tests; {@code population} by default. */
  public Param<String> scale() {
    return CheckedParams.choice(
        this,
        "scale",
        "Where a test's mean and standard deviation come from. population takes all dies outside"
            + " the holdout. sample takes the training dies with the divisor n - 1, and brugger"
            + " with n - 1.5.",
        ScaleEstimator.class);
  }

  /** Gets {@link #scale()}. */
  public String getScale() {
    return getOrDefault(scale());
  }

  /** Sets {@link #scale()}. */
  public CicClassifier setScale(String value) {
    return StageParams.set(this, scale(), value);
  }

  /** What ranks the tests: {@code count} (the default) or {@code share}. */
  public Param<String> rankBy() {
    return CheckedParams.choice(
        this,
        "rankBy",
        "What ranks the tests. count is the paper's n_diff: the defective training dies in a test's"
            + " fullest bin, less the good ones there. share is the same difference in shares of"
            + " each class, which suits samples of unequal size.",
        RankBy.class);
  }

  /** Gets {@link #rankBy()}. */
  public String getRankBy() {
    return getOrDefault(rankBy());
  }

  /** Sets {@link #rankBy()}. */
  public CicClassifier setRankBy(String value) {
    return StageParams.set(this, rankBy(), value);
  }

  /** How many of the best tests become Cics. Unset, a tenth of them do. */
  public IntParam top() {
    return CheckedParams.range(
        this,
        "top",
        "How many of the best-ranked tests become Cics (the paper's AutoCics). Unless it is set, a"
            + " tenth of the tests do. It excludes cics, minDefectiveShare and maxGoodShare.",
        1,
        SizeLimits.TESTS);
  }

  /** Gets {@link #top()}. */
  public int getTop() {
    return (int) getOrDefault(top());
  }

  /** Sets {@link #top()}. */
  public CicClassifier setTop(int value) {
    return StageParams.set(this, top(), value);
  }

  /** The tests that become Cics, in place of any selection; none by default. */
  public StringArrayParam cics() {
    return new StringArrayParam(
        this,
        "cics",
        "The tests that become Cics, whatever their rank. Their ranges are still learned.");
  }

  /** Gets {@link #cics()}. */
  public String[] getCics() {
    return getOrDefault(cics());
  }

  /** Sets {@link #cics()}. */
  public CicClassifier setCics(String... value) {
    return StageParams.set(this, cics(), value);
  }

  /** The paper's b+: the share of defective training dies that a Cic must exceed. */
  public DoubleParam minDefectiveShare() {
    return CheckedParams.real(
        this,
        "minDefectiveShare",
        "Takes a test as a Cic only if its fullest bin holds more than this share of the defective"
            + " training dies (b+ of the paper's FindCics). It is at least 0 and below 1, and is"
            + " 0.3 if only maxGoodShare is set.",
        share -> new CicSelection.FindCics(share, 1));
  }

  /** Gets {@link #minDefectiveShare()}. */
  public double getMinDefectiveShare() {
    return (double) getOrDefault(minDefectiveShare());
  }

  /** Sets {@link #minDefectiveShare()}. */
  public CicClassifier setMinDefectiveShare(double value) {
    return StageParams.set(this, minDefectiveShare(), value);
  }

  /** The paper's b-: the share of good training dies that a Cic must stay below. */
  public DoubleParam maxGoodShare() {
    return CheckedParams.real(
        this,
        "maxGoodShare",
        "Takes a test as a Cic only if its fullest bin holds less than this share of the good"
            + " training dies (b- of the paper's FindCics). It is above 0 and at most 1, and is"
            + " 0.01 if only minDefectiveShare is set.",
        share -> new CicSelection.FindCics(0, share));
  }

  /** Gets {@link #maxGoodShare()}. */
  public double getMaxGoodShare() {
    return (double) getOrDefault(maxGoodShare());
  }

  /** Sets {@link #maxGoodShare()}. */
  public CicClassifier setMaxGoodShare(double value) {
    return StageParams.set(this, maxGoodShare(), value);
  }

  /** How a die's active Cics become its score; {@code count} by default. */
  public Param<String> indicator() {
    return CheckedParams.choice(
        this,
        "indicator",
        "How a die's active Cics become its score. count is their number. qmax is the largest share"
            + " of them that any one reference die has too, and qmin is the smallest.",
        Indicator.class);
  }

  /** Gets {@link #indicator()}. */
  public String getIndicator() {
    return getOrDefault(indicator());
  }

  /** Sets {@link #indicator()}. */
  public CicClassifier setIndicator(String value) {
    return StageParams.set(this, indicator(), value);
  }

  /** How many defective dies are the reference for qmax and qmin. Unset, it is 10%. */
  public Param<String> trainPatterns() {
    return CheckedParams.size(
        this,
        "trainPatterns",
        "How many defective dies are the reference dies of the indicators qmax and qmin, as a count"
            + " or a share. Unless it is set, 10% are.");
  }

  /** Gets {@link #trainPatterns()}. */
  public String getTrainPatterns() {
    return getOrDefault(trainPatterns());
  }

  /** Sets {@link #trainPatterns()}. */
  public CicClassifier setTrainPatterns(String value) {
    return StageParams.set(this, trainPatterns(), value);
  }

  @Override
  public CicModel fit(Dataset<?> dataset) {
    return Fitting.fit(this, dataset, this::methods);
  }

  private List<Method> methods() {
    return List.of(
        new PaperMethod(
            getBins(),
            getDigits(),
            Choices.parse(Setting.SCALE, getScale(), ScaleEstimator.class),
            Choices.parse(Setting.RANK_BY, getRankBy(), RankBy.class),
            CicSelection.of(
                (Integer) StageParams.ifSet(this, top()),
                List.of(getCics()),
                (Double) StageParams.ifSet(this, minDefectiveShare()),
                (Double) StageParams.ifSet(this, maxGoodShare())),
            Choices.parse(Setting.INDICATOR, getIndicator(), Indicator.class),
            SampleSize.parse(Setting.TRAIN_DEFECTIVE, getTrainDefective()),
            SampleSize.parse(Setting.TRAIN_GOOD, getTrainGood()),
            StageParams.size(this, trainPatterns())));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    new Fitting(this, this::methods).check(schema);
    return StageOutput.scored(this, schema, /* hasProbability= */ false);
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
