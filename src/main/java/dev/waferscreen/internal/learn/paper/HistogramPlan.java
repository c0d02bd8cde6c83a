package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import java.io.Serializable;
import java.util.List;

/** What the first pass hands to the second: the bins of each test that can be a Cic. */
record HistogramPlan(List<Usable> usable, List<Ranking.Skipped> skipped) implements Serializable {
  record Usable(String test, int column, HistogramBins bins, InstrumentCodes codes, long missing)
      implements Serializable {
    Cic cic(double low, double high, long defective, long good) {
      return new Cic(test, low, high, true, 1, defective, good);
    }
  }
}
