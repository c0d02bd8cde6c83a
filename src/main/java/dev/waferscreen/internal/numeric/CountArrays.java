package dev.waferscreen.internal.numeric;

/** Merges the counters of two passes, and fails rather than overflow. */
public final class CountArrays {
  private CountArrays() {}

  public static void add(long[] ours, long[] theirs) {
    for (int i = 0; i < ours.length; i++) {
      ours[i] = Math.addExact(ours[i], theirs[i]);
    }
  }
}
