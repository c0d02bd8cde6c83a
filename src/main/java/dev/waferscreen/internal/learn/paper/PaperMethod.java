package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.Indicator;
import dev.waferscreen.internal.numeric.Rounding;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.split.Sampling;
import dev.waferscreen.internal.split.Split;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings of Olschewski's distribution analysis (arXiv 2111.03727), which gives one point for
 * each chosen test's fullest bin of defective dies.
 *
 * @param trainPatterns the number of reference patterns (U+); null for a tenth of the defective
 *     dies
 */
public record PaperMethod(
    int bins,
    int digits,
    ScaleEstimator scale,
    RankBy rankBy,
    CicSelection selection,
    Indicator indicator,
    SampleSize trainDefective,
    SampleSize trainGood,
    @Nullable SampleSize trainPatterns)
    implements Method {
  public static final String NAME = "paper";

  public static final PaperMethod DEFAULT = defaults(null, null);

  public PaperMethod {
    Refusal.requireRange(Setting.BINS, bins, 3, SizeLimits.BINS);
    Refusal.requireRange(Setting.DIGITS, digits, 0, Rounding.MAX_DIGITS);
    if (trainPatterns != null && indicator == Indicator.COUNT) {
      throw Refusal.of(
          "Cannot use %s: only %s qmax and qmin have reference patterns.",
          Setting.TRAIN_PATTERNS, Setting.INDICATOR);
    }
  }

  /** The default settings, with any sample size that is given. */
  public static PaperMethod defaults(@Nullable SampleSize defective, @Nullable SampleSize good) {
    return new PaperMethod(
        1000,
        3,
        ScaleEstimator.POPULATION,
        RankBy.COUNT,
        new CicSelection.AutoCics(null),
        Indicator.COUNT,
        Objects.requireNonNullElse(defective, SampleSize.percent(50)),
        Objects.requireNonNullElse(good, SampleSize.percent(10)),
        null);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Learner start(Split split, FittedModel.Inputs inputs) {
    return new PaperLearner(split, this, inputs);
  }

  @Override
  public void check(List<String> tests) {
    SizeLimits.require(
        (long) tests.size() * bins,
        SizeLimits.HISTOGRAM_CELLS,
        "histogram cells (tests times bins)",
        Wording.of("Use fewer %s or %s.", Setting.BINS, Setting.FEATURES));
    selection.check(tests);
  }

  @Override
  public Sizes sizes(long defective, long good) {
    long training =
        Sampling.draw(Setting.TRAIN_DEFECTIVE, trainDefective, defective, Label.DEFECTIVE);
    return new Sizes(
        training,
        Sampling.draw(Setting.TRAIN_GOOD, trainGood, good, Label.GOOD),
        indicator == Indicator.COUNT ? 0 : patterns(defective, training));
  }

  private long patterns(long defective, long training) {
    long patterns =
        trainPatterns != null
            ? trainPatterns.of(defective)
            : Math.min(SampleSize.percent(10).of(defective), SizeLimits.PATTERNS);
    if (training + patterns > defective) {
      throw Refusal.of(
          "Cannot draw %d defective dies for %s: %s takes %d of the %d outside the holdout."
              + " Ask for fewer of either.",
          patterns, Setting.TRAIN_PATTERNS, Setting.TRAIN_DEFECTIVE, training, defective);
    }
    return patterns;
  }

  @Override
  public Pooling pooling() {
    return Pooling.NONE;
  }
}
