package dev.waferscreen.internal.report;

import dev.waferscreen.internal.die.WaferLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The small aggregates that the page draws.
 *
 * @param maps null where dies have neither a wafer nor coordinates
 */
public record Pictures(List<TestHistogram> tests, @Nullable Maps maps, WaferLayout layout) {
  /** All wafers stacked, and a gallery of some; {@code whole} if those are all. */
  public record Maps(DieGrid stack, List<Wafer> gallery, boolean whole) {}

  /** It is {@code heldOut} if all its labelled dies are. */
  public record Wafer(String key, boolean heldOut, WaferPicture picture) {}
}
