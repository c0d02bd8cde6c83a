package dev.waferscreen.internal.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class HistogramBinsTest {
  @Property(seed = "1", tries = 50)
  void aBinBeginsExactlyAtItsRawEdge(@ForAll long seed) {
    Random random = new Random(seed);
    Scale scale =
        new Scale(random.nextGaussian(), 0.5 + random.nextDouble(), random.nextBoolean() ? 0 : 6);
    HistogramBins bins =
        HistogramBins.over(scale, -1 - random.nextDouble(), 1 + random.nextDouble(), 22);

    for (int bin = 0; bin <= 20; bin++) {
      double edge = scale.rawEdge(bins.edge(bin));
      assertThat(bins.of(edge)).isEqualTo(bin < 20 ? bin : -1);
      assertThat(bins.of(Math.nextDown(edge))).isEqualTo(bin - 1);
    }
  }
}
