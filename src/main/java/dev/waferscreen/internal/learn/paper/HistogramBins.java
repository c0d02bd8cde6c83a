package dev.waferscreen.internal.learn.paper;

import java.io.Serializable;

/**
 * The paper's boundaries a* for one test: equally wide bins, numbered from 0, over the scaled
 * values of the defective training dies (T+). Its two outer bins hold no die of T+, so they can
 * never be a Cic and are left out.
 *
 * @param width of a bin, which is kept to save three divisions for each value
 */
record HistogramBins(Scale scale, double min, double max, int count, double width)
    implements Serializable {

  /** The bins of a test in which only overflow codes can be a Cic. */
  static final HistogramBins NONE =
      new HistogramBins(new Scale(0, 1, 0), Double.NaN, Double.NaN, 1, 0);

  /** The bins over the raw values from {@code min} to {@code max}. */
  static HistogramBins over(Scale scale, double min, double max, int withOuter) {
    double low = scale.apply(min);
    double high = scale.apply(max);
    int count = low == high ? 1 : withOuter - 2;
    return new HistogramBins(scale, low, high, count, (high - low) / count);
  }

  /** The scaled lower edge of a bin, which is the upper edge of the one before it. */
  double edge(int bin) {
    return bin == count ? Math.nextUp(max) : min + bin * width;
  }

  /** The bin of a raw value; -1 if it is missing or in an outer bin. */
  int of(double raw) {
    double value = scale.apply(raw);
    if (!(value >= min && value <= max)) {
      return -1;
    }
    // Division only guesses the bin. The edges decide, as they do in scoring.
    int bin = Math.min((int) ((value - min) / width), count - 1);
    while (value < edge(bin)) {
      bin--;
    }
    while (value >= edge(bin + 1)) {
      bin++;
    }
    return bin;
  }
}
