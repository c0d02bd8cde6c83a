package dev.waferscreen.cli;

import dev.waferscreen.internal.learn.joint.JointMethod;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.split.SampleSize;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the joint method, besides the caps that it shares with the weighted one. */
final class JointOptions extends OneMethodOptions {
  @Option(
      names = "--use-places",
      arity = "1",
      paramLabel = "true|false",
      description =
          "Joint method: whether the model may read a die's coordinates and its neighbours, where"
              + " that clearly helps. A model that reads the neighbours cannot be exported."
              + " Default: true.")
  @Nullable Boolean usePlaces;

  private final WeightedOptions caps;

  JointOptions(WeightedOptions caps) {
    this.caps = caps;
  }

  @Override
  String methodName() {
    return JointMethod.NAME;
  }

  @Override
  Method method(@Nullable SampleSize defective, @Nullable SampleSize good) {
    JointMethod defaults = JointMethod.DEFAULT;
    return new JointMethod(
        Objects.requireNonNullElse(caps.maxCics, defaults.maxCics()),
        Objects.requireNonNullElse(caps.maxTests, defaults.maxTests()),
        Objects.requireNonNullElse(usePlaces, defaults.usePlaces()),
        defaults.useNearness(),
        defective,
        good);
  }
}
