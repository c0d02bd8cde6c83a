package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BoostedMethod;
import dev.waferscreen.internal.learn.method.Learner;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.split.Split;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the joint method, which finds defects that show only in a combination of tests.
 *
 * @param maxTests the most distinct tests that the Cics may read, also through combined ones
 * @param usePlaces whether Cics may read a die's place and its neighbours
 * @param useNearness false only in benchmarks, to measure what the nearness gains
 */
public record JointMethod(
    int maxCics,
    int maxTests,
    boolean usePlaces,
    boolean useNearness,
    @Nullable SampleSize trainDefective,
    @Nullable SampleSize trainGood)
    implements BoostedMethod {
  public static final String NAME = "joint";

  /** The cost of the combined tests grows with the square of this. */
  public static final int MOST_TESTS = 256;

  public static final JointMethod DEFAULT = defaults(null, null);

  public JointMethod {
    Refusal.requireRange(Setting.MAX_CICS, maxCics, 1, SizeLimits.WEIGHTED_CICS);
    Refusal.requireRange(Setting.MAX_TESTS, maxTests, 1, MOST_TESTS);
  }

  public static JointMethod defaults(@Nullable SampleSize defective, @Nullable SampleSize good) {
    return new JointMethod(300, 64, true, true, defective, good);
  }

  @Override
  public boolean givesPlainLimits() {
    return false;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void check(List<String> tests) {
    for (String name : CombinedTestFitter.NAMES) {
      if (tests.contains(name)) {
        throw Refusal.of(
            "Cannot use '%s' as a test: a combined test has that name. Rename it.", name);
      }
    }
  }

  @Override
  public Learner start(Split split, FittedModel.Inputs inputs) {
    return new JointLearner(split, this, inputs);
  }
}
