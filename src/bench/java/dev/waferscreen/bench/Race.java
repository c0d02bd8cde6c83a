package dev.waferscreen.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Times contenders in turns, so that a slow minute of the machine hits them alike, and prints their
 * medians.
 */
final class Race {
  private static final int ROUNDS = 3;

  /** What is timed. */
  interface Work {
    void run() throws Exception;
  }

  private final Map<String, Work> contenders = new LinkedHashMap<>();
  private final Map<String, Double> medians = new HashMap<>();

  Race add(String name, Work work) {
    contenders.put(name, work);
    return this;
  }

  /** Runs each {@code warmUps} times untimed first. */
  Race run(String title, int warmUps) throws Exception {
    Map<String, List<Double>> seconds = new LinkedHashMap<>();
    for (int round = -warmUps; round < ROUNDS; round++) {
      for (var contender : contenders.entrySet()) {
        long start = System.nanoTime();
        contender.getValue().run();
        if (round >= 0) {
          seconds
              .computeIfAbsent(contender.getKey(), name -> new ArrayList<>())
              .add((System.nanoTime() - start) / 1e9);
        }
      }
    }
    System.out.printf("%n| %s | median s | range |%n|---|---|---|%n", title);
    seconds.forEach(
        (name, times) -> {
          Collections.sort(times);
          medians.put(name, times.get(ROUNDS / 2));
          System.out.printf(
              Locale.ROOT,
              "| %s | %.2f | %.2f to %.2f |%n",
              name,
              times.get(ROUNDS / 2),
              times.get(0),
              times.get(ROUNDS - 1));
        });
    return this;
  }

  Race ratio(String slower, String faster) {
    System.out.printf(
        Locale.ROOT, "%s / %s = %.2f%n", slower, faster, medians.get(slower) / medians.get(faster));
    return this;
  }
}
