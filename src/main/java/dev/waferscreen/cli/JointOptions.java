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
          "Joint: whether Cics may read a die's place and its neighbours, where that helps (true).")
  @Nullable Boolean usePlaces;

  private final WeightedOptions caps;

  JointOptions(WeightedOptions caps) {
    this.caps = caps;
  }

  @Override
  String name() {
    return JointMethod.NAME;
  }

  @Override
  boolean takes(OneMethodOptions options) {
    return super.takes(options) || options.equals(caps);
  }

  @Override
  Method method(@Nullable SampleSize defective, @Nullable SampleSize good) {
    JointMethod usual = JointMethod.DEFAULT;
    return new JointMethod(
        Objects.requireNonNullElse(caps.maxCics, usual.maxCics()),
        Objects.requireNonNullElse(caps.maxTests, usual.maxTests()),
        Objects.requireNonNullElse(usePlaces, usual.usePlaces()),
        usual.useNearness(),
        defective,
        good);
  }
}
