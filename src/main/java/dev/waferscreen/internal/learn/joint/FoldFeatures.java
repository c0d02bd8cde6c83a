package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.model.CombinedTest;
import dev.waferscreen.internal.stats.DieSample;
import java.io.Serializable;
import java.util.List;

/**
 * The tests that some training dies select, and the combined tests fitted to those dies. Each fold
 * has its own, made without it, so that no die is judged by a feature that it helped to shape.
 */
record FoldFeatures(List<String> tests, List<CombinedTest> combined) implements Serializable {
  static FoldFeatures of(List<DieSample.Die> dies, List<SampledTest> tests, int references) {
    return new FoldFeatures(
        tests.stream().map(SampledTest::name).toList(),
        CombinedTestFitter.fit(ScaledSample.of(dies, tests), references));
  }
}
