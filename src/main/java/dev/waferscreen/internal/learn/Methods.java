package dev.waferscreen.internal.learn;

import dev.waferscreen.internal.learn.joint.JointMethod;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.paper.PaperMethod;
import dev.waferscreen.internal.learn.weighted.WeightedMethod;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.split.SampleSize;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The list of all learning methods, and how {@code --method} chooses among them. */
public final class Methods {
  /** Fits every method that gives limits on single tests, and keeps the best. */
  public static final String AUTO = "auto";

  private Methods() {}

  /** Every method with its default settings. A sample size that is not null replaces its own. */
  public static List<Method> all(@Nullable SampleSize defective, @Nullable SampleSize good) {
    return List.of(
        PaperMethod.DEFAULT.withSampleSizes(defective, good),
        WeightedMethod.DEFAULT.withSampleSizes(defective, good),
        JointMethod.DEFAULT.withSampleSizes(defective, good));
  }

  /** The method with this name, or all those that {@link #AUTO} stands for. */
  public static List<Method> named(String word, List<Method> all) {
    List<Method> chosen =
        all.stream()
            .filter(
                method ->
                    word.equalsIgnoreCase(AUTO)
                        ? method.givesPlainLimits()
                        : word.equalsIgnoreCase(method.name()))
            .toList();
    if (chosen.isEmpty()) {
      String names = all.stream().map(Method::name).collect(Collectors.joining(", "));
      throw Refusal.of(
          "Cannot use %s '%s': choose from %s, %s.", Setting.METHOD, word, names, AUTO);
    }
    return chosen;
  }
}
