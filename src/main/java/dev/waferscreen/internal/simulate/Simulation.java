package dev.waferscreen.internal.simulate;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.TestDefinition;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The settings of a simulated lot, and the source of its dies. A die depends only on the seed and
 * its number, so any task can make any wafer. Lots with the same number of tests are of one
 * product, so a model carries over from one seed to another.
 *
 * @param shift moves every test by this many standard deviations, as a drifting process would
 * @param variation how much wafers differ: the standard deviation of a wafer's level in each test,
 *     and twice that of the logarithm of its defect rate
 */
public record Simulation(
    long dies,
    int tests,
    int diesPerWafer,
    Defects defects,
    double shift,
    long seed,
    double variation)
    implements Serializable {

  private static final long MAX_DIES = 100_000_000_000L;
  private static final int MAX_DIES_PER_WAFER = 1_000_000;

  /** How defects show in the tests. */
  public enum Defects {
    /** Some clamp, some sit in tails, and some show in no test. */
    MIXED,
    /** All clamp some tests to a value inside their usual range, as in the paper. */
    CLAMP,
    /** All sit in the tails of some tests, where the cutoff decides which are caught. */
    TAILS
  }

  public Simulation {
    InputException.requireRange("--dies", dies, 1, MAX_DIES);
    InputException.requireRange("--tests", tests, 1, SizeLimits.TESTS);
    InputException.requireRange("--dies-per-wafer", diesPerWafer, 1, MAX_DIES_PER_WAFER);
    if (!(variation >= 0 && variation <= 3)) {
      throw Refusal.of("Cannot use --wafer-variation %s: give a number from 0 to 3.", variation);
    }
    if (!Double.isFinite(shift)) {
      throw Refusal.of("Cannot use --shift %s: give a number of standard deviations.", shift);
    }
  }

  public record Die(String lot, int wafer, int x, int y, int label, float[] values) {}

  public long wafers() {
    return (dies + diesPerWafer - 1) / diesPerWafer;
  }

  public List<TestDefinition> program() {
    return new SimulatedProduct(tests).program();
  }

  /** The dies of the wafers {@code [from, to)}, made as they are read. */
  public Iterator<Die> dies(long from, long to) {
    SimulatedProduct product = new SimulatedProduct(tests);
    List<SimulatedWafer.Place> places = SimulatedWafer.places(diesPerWafer);
    SimulatedWafer[] wafer = new SimulatedWafer[1];
    return LongStream.range(from * diesPerWafer, Math.min(dies, to * diesPerWafer))
        .mapToObj(
            die -> {
              int index = (int) (die % diesPerWafer);
              wafer[0] =
                  index > 0 ? wafer[0] : new SimulatedWafer(this, product, die / diesPerWafer);
              return wafer[0].next(places.get(index));
            })
        .iterator();
  }
}
