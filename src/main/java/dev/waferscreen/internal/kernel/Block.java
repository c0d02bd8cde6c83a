package dev.waferscreen.internal.kernel;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.Subset;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Some thousand dies in columns, one for each test. NaN and infinity are missing values. A block is
 * valid only until its source gives the next one, since its arrays may be reused.
 */
public interface Block {
  int size();

  /** One test in the first {@link #size} entries of an array that is valid until the next call. */
  double[] values(int test);

  /** As {@link #values}, but only the entries of some dies need be right. */
  default double[] values(int test, int[] dies) {
    return values(test);
  }

  /** As {@link #values}, but as the tester logged them, before any scaling for drift. */
  default double[] unscaledValues(int test) {
    return values(test);
  }

  /** A code of {@link Label}. */
  int label(int die);

  Subset subset(int die);

  /** The number that the pass asked for with each die, such as its fold or its draw. */
  long number(int die);

  /** The key that the pass asked for with each die, such as its batch. */
  String key(int die);

  /** The dies that meet a condition, in order. */
  default int[] dies(IntPredicate condition) {
    int[] dies = new int[size()];
    int count = 0;
    for (int die = 0; die < dies.length; die++) {
      if (condition.test(die)) {
        dies[count++] = die;
      }
    }
    return Arrays.copyOf(dies, count);
  }

  /** The training dies of one class: the paper's T+ or T-. */
  default int[] training(int label) {
    return dies(die -> subset(die) == Subset.TRAIN && label(die) == label);
  }

  /** Some of the dies, as a block of their own. */
  default Block only(int[] dies) {
    return new BlockView(this) {
      private final double[] kept = new double[dies.length];

      @Override
      public int size() {
        return dies.length;
      }

      @Override
      protected int sourceIndex(int die) {
        return dies[die];
      }

      @Override
      public double[] values(int test) {
        double[] all = source().values(test, dies);
        for (int die = 0; die < kept.length; die++) {
          kept[die] = all[dies[die]];
        }
        return kept;
      }
    };
  }

  /** For each of some dies, its values in the tests from 0 to {@code tests - 1}. */
  default double[][] rows(int[] dies, int tests) {
    double[][] rows = new double[dies.length][tests];
    for (int test = 0; test < tests && dies.length > 0; test++) {
      double[] values = values(test);
      for (int i = 0; i < dies.length; i++) {
        rows[i][test] = values[dies[i]];
      }
    }
    return rows;
  }
}
