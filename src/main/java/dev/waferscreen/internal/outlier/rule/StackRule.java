package dev.waferscreen.internal.outlier.rule;

import dev.waferscreen.internal.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Stacked wafers (Z-axis PAT): the share of a lot's wafers that fail at a die's place. */
public final class StackRule implements FailRule {
  /** A place is judged only where this many wafers have a verdict. */
  public static final int FEWEST_WAFERS = 3;

  @Override
  public IntFunction<Rating> rate(FailMap lot, OutlierSettings settings) {
    double usual = lot.failShare();
    Map<List<Integer>, Rating> known = new HashMap<>();
    return i -> {
      int wafers = lot.wafers()[i];
      int fails = lot.fails()[i];
      double share = (double) fails / wafers;
      // The die itself has passed, so only the other wafers could have failed.
      return wafers < FEWEST_WAFERS
          ? Rating.NONE
          : known.computeIfAbsent(
              List.of(wafers, fails),
              unused -> Rating.binomial(share, fails, wafers - 1, usual, settings.badShare()));
    };
  }

  @Override
  public String reason(double share, int count) {
    return Numbers.percent(share) + " of its lot's wafers failed at its place";
  }

  @Override
  public boolean readsWholeLot() {
    return true;
  }
}
