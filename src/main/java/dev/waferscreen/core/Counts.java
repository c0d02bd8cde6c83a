package dev.waferscreen.core;

/** Arrays of counters. */
public final class Counts {
  private Counts() {}

  public static void add(long[] ours, long[] theirs) {
    for (int i = 0; i < ours.length; i++) {
      ours[i] = Math.addExact(ours[i], theirs[i]);
    }
  }
}
