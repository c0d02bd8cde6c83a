package dev.waferscreen.internal.learn.weighted;

import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BoostedMethod;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.split.Split;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the weighted method, which fits intervals and their points by boosting.
 *
 * @param maxCics null for {@link #LEARNED_CICS}, with the Cics of any guards on top
 * @param maxTests the most distinct tests that the Cics may read
 */
public record WeightedMethod(
    @Nullable Integer maxCics,
    int maxTests,
    @Nullable SampleSize trainDefective,
    @Nullable SampleSize trainGood)
    implements BoostedMethod {
  public static final String NAME = "weighted";

  public static final int LEARNED_CICS = 100;
  public static final WeightedMethod DEFAULT = defaults(null, null);

  public WeightedMethod {
    if (maxCics != null) {
      Refusal.requireRange(Setting.MAX_CICS, maxCics, 1, SizeLimits.WEIGHTED_CICS);
    }
    Refusal.requireRange(Setting.MAX_TESTS, maxTests, 1, SizeLimits.TESTS);
  }

  public static WeightedMethod defaults(@Nullable SampleSize defective, @Nullable SampleSize good) {
    return new WeightedMethod(null, SizeLimits.WEIGHTED_CICS, defective, good);
  }

  WeightedMethod withMaxTests(int tests) {
    return new WeightedMethod(maxCics, tests, trainDefective, trainGood);
  }

  /** Whether a model with these Cics keeps within the caps that the user has set. */
  boolean allows(List<BinCondition> cics) {
    return cics.size() <= Objects.requireNonNullElse(maxCics, Integer.MAX_VALUE)
        && cics.stream().map(BinCondition::column).distinct().count() <= maxTests;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Learner start(Split split, FittedModel.Inputs inputs) {
    return new WeightedLearner(split, this, inputs);
  }
}
