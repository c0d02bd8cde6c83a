package dev.waferscreen.internal.learn;

import dev.waferscreen.internal.learn.joint.JointMethod;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.paper.PaperMethod;
import dev.waferscreen.internal.learn.weighted.WeightedMethod;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.split.SampleSize;
import java.util.List;
import java.util.function.Predicate;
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
        PaperMethod.defaults(defective, good),
        WeightedMethod.defaults(defective, good),
        JointMethod.defaults(defective, good));
  }

  /** The method with this name, or all those that {@link #AUTO} stands for. */
  public static List<Method> named(String word, List<Method> all) {
    Predicate<Method> meant =
        word.equalsIgnoreCase(AUTO)
            ? Method::givesPlainLimits
            : method -> word.equalsIgnoreCase(method.name());
    List<Method> chosen = all.stream().filter(meant).toList();
    if (chosen.isEmpty()) {
      String names = all.stream().map(Method::name).collect(Collectors.joining(", "));
      throw Refusal.of(
          "Cannot use %s '%s': choose from %s, %s.", Setting.METHOD, word, names, AUTO);
    }
    return chosen;
  }
}
