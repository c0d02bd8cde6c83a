package dev.waferscreen.internal.numeric;

import java.util.Map;

/** Adds up counts, and fails rather than overflow. */
public final class Counters {
  private Counters() {}

  public static long sum(Map<?, Long> counts) {
    return counts.values().stream().reduce(0L, Math::addExact);
  }

  public static void add(long[] ours, long[] theirs) {
    for (int i = 0; i < ours.length; i++) {
      ours[i] = Math.addExact(ours[i], theirs[i]);
    }
  }
}
