package dev.waferscreen.internal.metrics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * The 95% intervals of a confusion matrix's figures. Each spans two estimates: Jeffreys' interval,
 * which holds for few dies, and from five batches on a bootstrap over batches, which sees that
 * wafers differ.
 */
public record ConfidenceIntervals(Range kappa, Range caught, Range yieldLoss, Range dppm) {
  private static final int DRAWS = 2000;
  private static final int BOOTSTRAP_FROM = 5;

  /** Beyond this many batches, consecutive ones are pooled, which bounds the bootstrap's work. */
  private static final int POOLS = 2000;

  /** The posterior has fractions of dies, so its matrices count in units of this share of a die. */
  private static final double GRAIN = 1e-4;

  /** Both ends are NaN where the figure is undefined. */
  public record Range(double low, double high) implements Serializable {
    public static final Range UNKNOWN = new Range(Double.NaN, Double.NaN);
  }

  static ConfidenceIntervals of(Confusion all, List<Confusion> batches) {
    List<List<Confusion>> samples =
        batches.size() < BOOTSTRAP_FROM
            ? List.of(posterior(all))
            : List.of(posterior(all), bootstrap(pooled(batches)));
    return new ConfidenceIntervals(
        range(all, samples, Confusion::kappa),
        range(all, samples, Confusion::tpRate),
        range(all, samples, Confusion::yieldLoss),
        range(all, samples, Confusion::dppm));
  }

  /** Whether flagging dies at random could well have given this result. */
  public boolean includesChance() {
    return !(kappa.low() > 0);
  }

  /** Draws from the Dirichlet posterior. Jeffreys' prior adds half a die to each cell. */
  private static List<Confusion> posterior(Confusion all) {
    Well19937c random = new Well19937c(1);
    List<GammaDistribution> cells =
        LongStream.of(all.tp(), all.fp(), all.tn(), all.fn())
            .mapToObj(dies -> new GammaDistribution(random, dies + 0.5, 1 / GRAIN))
            .toList();
    List<Confusion> sample = new ArrayList<>();
    for (int draw = 0; draw < DRAWS; draw++) {
      long[] dies = cells.stream().mapToLong(cell -> (long) Math.ceil(cell.sample())).toArray();
      sample.add(new Confusion(dies[0], dies[1], dies[2], dies[3]));
    }
    return sample;
  }

  private static List<Confusion> pooled(List<Confusion> batches) {
    Confusion[] pools = new Confusion[Math.min(POOLS, batches.size())];
    Arrays.fill(pools, Confusion.EMPTY);
    for (int batch = 0; batch < batches.size(); batch++) {
      int pool = (int) ((long) batch * pools.length / batches.size());
      pools[pool] = pools[pool].plus(batches.get(batch));
    }
    return List.of(pools);
  }

  private static List<Confusion> bootstrap(List<Confusion> batches) {
    SplittableRandom random = new SplittableRandom(1);
    List<Confusion> sample = new ArrayList<>();
    for (int draw = 0; draw < DRAWS; draw++) {
      Confusion sum = Confusion.EMPTY;
      for (int i = 0; i < batches.size(); i++) {
        sum = sum.plus(batches.get(random.nextInt(batches.size())));
      }
      sample.add(sum);
    }
    return sample;
  }

  private static Range range(
      Confusion all, List<List<Confusion>> samples, ToDoubleFunction<Confusion> figure) {
    double low = figure.applyAsDouble(all);
    double high = low;
    for (List<Confusion> sample : samples) {
      double[] values =
          sample.stream().mapToDouble(figure).filter(Double::isFinite).sorted().toArray();
      if (values.length > 0) {
        int tail = values.length / 40;
        low = Math.min(low, values[tail]);
        high = Math.max(high, values[values.length - 1 - tail]);
      }
    }
    return new Range(low, high);
  }
}
