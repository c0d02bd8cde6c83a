package dev.waferscreen.internal.simulate;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.simulate.Simulation.Defects;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** A round wafer with its own drift, a weak edge, and perhaps a cluster of defects. */
final class SimulatedWafer {
  private static final int WAFERS_PER_LOT = 25;
  private static final double BASE_RATE = 0.02;
  private static final double EDGE_RATE = 0.08;
  private static final double EDGE_FROM = 0.92;
  private static final double CLUSTER_RATE = 0.7;
  private static final double CLUSTER_RADIUS = 0.17;

  /** The shares of mixed defects that clamp tests or lie in tails. The rest show in no test. */
  private static final double CLAMPING = 0.45;

  private static final double IN_TAILS = 0.4;

  /** A die's coordinates, and its position in radii from the center. */
  record Place(int x, int y, double east, double south) {}

  private final Simulation simulation;
  private final SimulatedProduct product;
  private final String lot;
  private final int number;
  private final SplittableRandom random;
  private final double[] drift = new double[SimulatedProduct.FACTORS];
  private final double clusterEast;
  private final double clusterSouth;
  private final double edgeRate;
  private final double[] levels;
  private final double rateFactor;

  SimulatedWafer(Simulation simulation, SimulatedProduct product, long index) {
    this.simulation = simulation;
    this.product = product;
    lot = Numbers.format("SIM%d-%03d", simulation.seed(), index / WAFERS_PER_LOT + 1);
    number = (int) (index % WAFERS_PER_LOT) + 1;
    random =
        new SplittableRandom(new SplittableRandom(simulation.seed()).nextLong() + index).split();
    Arrays.setAll(drift, factor -> 0.35 * random.nextGaussian());
    // Many centers fall off the wafer, which then has no cluster.
    clusterEast = random.nextDouble(-1.1, 1.1);
    clusterSouth = random.nextDouble(-1.1, 1.1);
    edgeRate = EDGE_RATE * random.nextDouble(2);
    double variation = simulation.variation();
    levels = new double[simulation.tests()];
    Arrays.setAll(
        levels,
        test -> simulation.shift() + (variation == 0 ? 0 : variation * random.nextGaussian()));
    double scatter = variation / 2;
    rateFactor =
        variation == 0 ? 1 : StrictMath.exp(scatter * (random.nextGaussian() - scatter / 2));
  }

  /** The places nearest to the center, row by row. */
  static List<Place> places(int dies) {
    double radius = Math.sqrt(dies / Math.PI);
    int half = (int) radius + 2;
    List<Place> square = new ArrayList<>();
    for (int y = 0; y < 2 * half; y++) {
      for (int x = 0; x < 2 * half; x++) {
        square.add(new Place(x, y, (x - half + 0.5) / radius, (y - half + 0.5) / radius));
      }
    }
    return square.stream()
        .sorted(Comparator.comparingDouble(at -> at.east * at.east + at.south * at.south))
        .limit(dies)
        .sorted(Comparator.comparingInt(Place::y).thenComparingInt(Place::x))
        .toList();
  }

  Simulation.Die next(Place place) {
    double radius = Math.hypot(place.east, place.south);
    double[] factors = new double[drift.length];
    Arrays.setAll(
        factors,
        factor -> drift[factor] + (factor == 0 ? radius - 0.67 : 0) + 0.9 * random.nextGaussian());
    float[] values = product.measure(factors, levels, random);
    boolean inCluster =
        Math.hypot(place.east - clusterEast, place.south - clusterSouth) < CLUSTER_RADIUS;
    double usualRate = rateFactor * (BASE_RATE + (radius > EDGE_FROM ? edgeRate : 0));
    boolean defective = random.nextDouble() < (inCluster ? CLUSTER_RATE : usualRate);
    double kind = random.nextDouble();
    Defects defects = simulation.defects();
    boolean clamps = defects == Defects.MIXED ? kind < CLAMPING : defects == Defects.CLAMP;
    if (defective && clamps) {
      product.clamp(values, simulation.shift(), random);
    } else if (defective && (kind < CLAMPING + IN_TAILS || defects == Defects.TAILS)) {
      product.pushIntoTail(values, random);
    }
    return new Simulation.Die(
        lot, number, place.x, place.y, defective ? Label.DEFECTIVE : Label.GOOD, values);
  }
}
