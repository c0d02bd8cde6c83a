package dev.waferscreen.internal.model;

import dev.waferscreen.internal.kernel.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The largest deviation of any test from the good dies' median, as a multiple of the farthest good
 * die's on that side. Above 1, a die is outside all good dies in some test.
 */
public record FarthestTest(String name, List<Reach> reaches) implements CombinedTest {
  /** A larger deviation counts as this. */
  public static final double CLIP = 100;

  /** One test's median, and the distances from it to the farthest good dies. */
  public record Reach(String test, double middle, double below, double above)
      implements Serializable {
    public double lowest() {
      return middle - CLIP * below;
    }

    public double highest() {
      return middle + CLIP * above;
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
  public double[] values(Block block, Map<String, Integer> indexes) {
    double[] most = new double[block.size()];
    Arrays.fill(most, -1);
    reaches.forEach(
        reach -> reach.raise(most, block.values(Objects.requireNonNull(indexes.get(reach.test)))));
    Arrays.setAll(most, die -> most[die] < 0 ? Double.NaN : most[die]);
    return most;
  }

  /** Only the farthest test contributes. */
  @Override
  public double[] contributions(double[] values) {
    double most = value(values);
    double[] contributions = new double[values.length];
    Arrays.setAll(
        contributions,
        test ->
            Double.isFinite(values[test]) && reaches.get(test).of(values[test]) == most ? most : 0);
    return contributions;
  }
}
