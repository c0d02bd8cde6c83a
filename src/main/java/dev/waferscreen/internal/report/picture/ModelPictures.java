package dev.waferscreen.internal.report.picture;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a model's page draws. It has no maps where dies have neither a wafer nor coordinates. */
public record ModelPictures(List<TestHistogram> tests, @Nullable Maps maps) {
  /** All wafers stacked, and a gallery of some in full. It is {@code complete} if those are all. */
  public record Maps(DieGrid stack, List<Wafer> gallery, boolean complete) {}

  /** It is {@code heldOut} if all its labelled dies are. */
  public record Wafer(String key, boolean heldOut, WaferPicture picture) {}
}
