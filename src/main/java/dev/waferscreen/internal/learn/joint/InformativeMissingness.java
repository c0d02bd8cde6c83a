package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.stats.DieSample;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the tests that defective dies have more often than good ones. Any range of those would flag
 * dies for having a value.
 */
final class InformativeMissingness {
  private static final double SIGMAS = 3;

  private InformativeMissingness() {}

  static Set<String> of(List<DieSample.Die> sample, List<String> names) {
    int[] all = IntStream.range(0, names.size()).toArray();
    Map<Boolean, List<Integer>> alone =
        IntStream.of(all)
            .boxed()
            .collect(Collectors.partitioningBy(test -> tell(sample, new int[] {test})));
    int[] rest =
        alone.getOrDefault(false, List.of()).stream().mapToInt(Integer::intValue).toArray();
    // Gaps that are too few to show in any one test may add up over many.
    IntStream together =
        tell(sample, rest)
            ? IntStream.of(rest)
                .filter(
                    test ->
                        sample.stream()
                            .anyMatch(
                                die ->
                                    die.label() == Label.GOOD
                                        && !Double.isFinite(die.values()[test])))
            : IntStream.empty();
    return Stream.concat(alone.getOrDefault(true, List.of()).stream(), together.boxed())
        .map(names::get)
        .collect(Collectors.toSet());
  }

  /** Whether good dies lack clearly more of some tests than defective ones do. */
  private static boolean tell(List<DieSample.Die> sample, int[] tests) {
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
