package dev.waferscreen.internal.learn.boost;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.split.Sampling;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A method that learns by boosting. All of these choose their training dies in the same way. */
public interface BoostedMethod extends Method {
  /** With fewer dies in a class, none can be spared to tune, and folds give the cutoff. */
  int SCARCE = 1000;

  /** How many defective dies train; null for 80%, or for all where a class is scarce. */
  @Nullable SampleSize trainDefective();

  @Nullable SampleSize trainGood();

  @Override
  default Sizes sizes(long defective, long good) {
    SampleSize usual = SampleSize.percent(Math.min(defective, good) < SCARCE ? 100 : 80);
    SampleSize ofDefective = Objects.requireNonNullElse(trainDefective(), usual);
    SampleSize ofGood = Objects.requireNonNullElse(trainGood(), usual);
    return new Sizes(
        Sampling.draw(Setting.TRAIN_DEFECTIVE, ofDefective, defective, Label.DEFECTIVE),
        Sampling.draw(Setting.TRAIN_GOOD, ofGood, good, Label.GOOD),
        0);
  }
}
