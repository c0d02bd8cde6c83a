package dev.waferscreen.internal.simulate;

import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A simulated product: what each test measures, and how defects show in it. It depends only on the
 * number of tests.
 */
final class SimulatedProduct {
  /** The hidden process variables through which tests are correlated. */
  static final int FACTORS = 6;

  private static final int TAIL_MECHANISMS = 3;
  private static final int TESTS_PER_TAIL = 3;
  private static final double CLAMP_CHANCE = 0.7;

  private record Quantity(String name, String units, double typical) {}

  private static final List<Quantity> QUANTITIES =
      List.of(
          new Quantity("vth", "V", 0.45),
          new Quantity("idd", "mA", 38),
          new Quantity("leak", "nA", 12),
          new Quantity("freq", "MHz", 820),
          new Quantity("res", "Ohm", 140),
          new Quantity("delay", "ns", 3.1));

  /**
   * One test. A good die reads {@code mean + sd * (level + loading * factor + own * noise)}.
   *
   * @param factor the index of its process variable
   * @param rail the value to which a defect clamps it, in standard deviations from the mean
   */
  private record Parameter(
      double mean, double sd, int factor, double loading, double own, double rail) {}

  private final List<Parameter> tests = new ArrayList<>();

  /**
   * The tests in random order. Defects clamp the first tenth, and push the last ones into their
   * tails.
   */
  private final List<Integer> affected;

  SimulatedProduct(int count) {
    Random random = new Random(count);
    for (int test = 0; test < count; test++) {
      double mean = QUANTITIES.get(test % QUANTITIES.size()).typical * (0.6 + random.nextDouble());
      double loading = 0.3 + 0.5 * random.nextDouble();
      tests.add(
          new Parameter(
              mean,
              mean * (0.02 + 0.04 * random.nextDouble()),
              random.nextInt(FACTORS),
              loading,
              Math.sqrt(1 - loading * loading),
              3 * random.nextDouble() - 1.5));
    }
    affected = IntStream.range(0, count).boxed().collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(affected, random);
  }

  List<TestDefinition> program() {
    List<TestDefinition> program = new ArrayList<>();
    for (int test = 0; test < tests.size(); test++) {
      Quantity quantity = QUANTITIES.get(test % QUANTITIES.size());
      int step = 2 * test < tests.size() ? 1 : 2;
      String name = Numbers.format("S%d_%03d_%s", step, test + 1, quantity.name);
      program.add(TestDefinition.of(name, quantity.units));
    }
    return program;
  }

  /** A good die whose process variables are {@code factors}, on a wafer with these levels. */
  float[] measure(double[] factors, double[] levels, SplittableRandom random) {
    float[] values = new float[tests.size()];
    for (int i = 0; i < values.length; i++) {
      Parameter test = tests.get(i);
      double sigmas =
          levels[i] + test.loading * factors[test.factor] + test.own * random.nextGaussian();
      values[i] = (float) (test.mean + test.sd * sigmas);
    }
    return values;
  }

  void clamp(float[] values, double shift, SplittableRandom random) {
    for (int i : affected.subList(0, (affected.size() + 9) / 10)) {
      if (random.nextDouble() < CLAMP_CHANCE) {
        values[i] = (float) (tests.get(i).mean + tests.get(i).sd * (shift + tests.get(i).rail));
      }
    }
  }

  void pushIntoTail(float[] values, SplittableRandom random) {
    int mechanism = random.nextInt(TAIL_MECHANISMS);
    double sigmas = (mechanism == 1 ? -1 : 1) * random.nextDouble(2, 6);
    for (int k = 0; k < TESTS_PER_TAIL; k++) {
      int i = affected.get(Math.floorMod(-1 - mechanism * TESTS_PER_TAIL - k, affected.size()));
      values[i] += (float) (sigmas * tests.get(i).sd);
    }
  }
}
