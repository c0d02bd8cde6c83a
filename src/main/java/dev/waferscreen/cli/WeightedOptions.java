package dev.waferscreen.cli;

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
      description = "The most Cics (weighted: 100, and any guards; joint: 300).")
  @Nullable Integer maxCics;

  @Option(
      names = "--max-tests",
      paramLabel = "N",
      description = "The most distinct tests (weighted: 1000; joint: 64).")
  @Nullable Integer maxTests;

  @Override
  String name() {
    return WeightedMethod.NAME;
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
