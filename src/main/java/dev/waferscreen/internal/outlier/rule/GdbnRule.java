package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.stats.Neighbourhood;
import dev.waferscreen.internal.text.Numbers;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Good die in a bad neighbourhood: the share of fails in the 3 x 3 or 5 x 5 around a die. */
final class GdbnRule implements FailRule {
  @Override
  public IntFunction<Rating> rate(FailMap wafer, OutlierSettings settings) {
    // Farther neighbours weigh less, so the 24 of the larger square vary as 15 equal ones would.
    int dies = settings.window() == 3 ? 8 : 15;
    // Only the tester's fails count, and no flagged die, so ink never spreads.
    double[] fails = IntStream.of(wafer.fails()).asDoubleStream().toArray();
    double[] shares = new Neighbourhood(wafer.x(), wafer.y()).shares(fails, settings.window() / 2);
    double usual = wafer.failShare();
    Map<Double, Rating> known = new HashMap<>();
    return i ->
        known.computeIfAbsent(
            shares[i],
            share -> Rating.binomial(share, share * dies, dies, usual, settings.badShare()));
  }

  @Override
  public String reason(double share, int count) {
    return Numbers.percent(share) + " of its neighbours failed";
  }
}
