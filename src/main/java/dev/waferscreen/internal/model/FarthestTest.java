package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The largest deviation of any test from the good dies' median, as a multiple of how far they
 * reach.
 */
public record FarthestTest(String name, List<Reach> reaches) implements CombinedTest {
  /** Farther than this is no worse. */
  public static final double MOST = 100;

  /** One test's median, and the distances from it to the farthest good dies. */
  public record Reach(String test, double middle, double below, double above)
      implements Serializable {
    public double lowest() {
      return middle - MOST * below;
    }

    public double highest() {
      return middle + MOST * above;
    }

    double of(double value) {
      double near = Math.min(highest(), Math.max(lowest(), value));
      return Math.max((near - middle) / above, (middle - near) / below);
    }

    private void raise(double[] most, double[] values) {
      for (int die = 0; die < most.length; die++) {
        if (Double.isFinite(values[die])) {
          most[die] = Math.max(most[die], of(values[die]));
        }
      }
    }
  }

  @Override
  public List<String> tests() {
    return reaches.stream().map(Reach::test).toList();
  }

  @Override
  public double value(double[] values) {
    double most = -1;
    for (int test = 0; test < values.length; test++) {
      if (Double.isFinite(values[test])) {
        most = Math.max(most, reaches.get(test).of(values[test]));
      }
    }
    return most < 0 ? Double.NaN : most;
  }

  @Override
  public double[] values(Block block, Map<String, Integer> places) {
    double[] most = new double[block.size()];
    Arrays.fill(most, -1);
    reaches.forEach(
        reach -> reach.raise(most, block.values(Objects.requireNonNull(places.get(reach.test)))));
    Arrays.setAll(most, die -> most[die] < 0 ? Double.NaN : most[die]);
    return most;
  }

  /** Only the farthest counts. */
  @Override
  public double[] shares(double[] values) {
    double most = value(values);
    double[] shares = new double[values.length];
    Arrays.setAll(
        shares,
        test ->
            Double.isFinite(values[test]) && reaches.get(test).of(values[test]) == most ? most : 0);
    return shares;
  }
}
