package dev.waferscreen.cli;

import dev.waferscreen.internal.learn.joint.JointMethod;
import dev.waferscreen.internal.learn.method.Method;
import dev.waferscreen.internal.learn.weighted.WeightedMethod;
import dev.waferscreen.internal.split.SampleSize;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the weighted method, which the joint one has too. */
final class WeightedOptions extends OneMethodOptions {
  @Option(
      names = "--max-cics",
      paramLabel = "N",
      description =
          "Weighted and joint methods: the most Cics that the model may have, from 1 to 1000."
              + " Default: 100 and any guards for weighted, and 300 for joint.")
  @Nullable Integer maxCics;

  @Option(
      names = "--max-tests",
      paramLabel = "N",
      description =
          "Weighted and joint methods: the most distinct tests that the model may read, which for"
              + " joint is at most 256. Default: 1000 for weighted, and 64 for joint.")
  @Nullable Integer maxTests;

  @Override
  String methodName() {
    return WeightedMethod.NAME;
  }

  @Override
  boolean appliesTo(Method method) {
    return super.appliesTo(method) || method instanceof JointMethod;
  }

  @Override
  Method method(@Nullable SampleSize defective, @Nullable SampleSize good) {
    return new WeightedMethod(
        maxCics,
        Objects.requireNonNullElse(maxTests, WeightedMethod.DEFAULT.maxTests()),
        defective,
        good);
  }
}
