package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.stats.DieSample;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the tests that defective dies have more often than good ones. Having a result then gives
 * the label away, and any range of such a test would flag dies just for having a value.
 */
final class InformativeMissingness {
  private static final double SIGMAS = 3;

  private InformativeMissingness() {}

  static Set<String> of(List<DieSample.Die> sample, List<String> names) {
    int[] rest = IntStream.range(0, names.size()).filter(test -> !differ(sample, test)).toArray();
    Set<String> informative = new HashSet<>(names);
    // Gaps that are too few to show in any one test may add up over many.
    boolean together = differ(sample, rest);
    for (int test : rest) {
      Stream<DieSample.Die> good = sample.stream().filter(die -> die.label() == Label.GOOD);
      if (!together || good.allMatch(die -> Double.isFinite(die.values()[test]))) {
        informative.remove(names.get(test));
      }
    }
    return informative;
  }

  /** Whether good dies lack clearly more of these tests than defective ones do, by a z-test. */
  private static boolean differ(List<DieSample.Die> sample, int... tests) {
    double[] dies = new double[2];
    double[] gaps = new double[2];
    double squares = 0;
    for (DieSample.Die die : sample) {
      int lacking = 0;
      for (int test : tests) {
        lacking += Double.isFinite(die.values()[test]) ? 0 : 1;
      }
      dies[die.label()]++;
      gaps[die.label()] += lacking;
      squares += (double) lacking * lacking;
    }
    double mean = (gaps[0] + gaps[1]) / sample.size();
    double lead =
        gaps[Label.GOOD] / dies[Label.GOOD] - gaps[Label.DEFECTIVE] / dies[Label.DEFECTIVE];
    return lead
        > SIGMAS * Math.sqrt((squares / sample.size() - mean * mean) * (1 / dies[0] + 1 / dies[1]));
  }
}
