package dev.waferscreen.bench;

import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Times contenders in turns, so that a slow minute of the machine hits them alike. */
final class Race {
  /** What is timed. */
  interface Work {
    void run() throws Exception;
  }

  private final Map<String, Work> contenders = new LinkedHashMap<>();
  private final Set<String> single = new HashSet<>();
  private final Map<String, List<Double>> times = new LinkedHashMap<>();

  Race add(String name, Work work) {
    contenders.put(name, work);
    return this;
  }

  /** For what takes minutes: it is not warmed up, and is timed in the first round only. */
  Race addOnce(String name, Work work) {
    single.add(name);
    return add(name, work);
  }

  /** The first {@code warmUps} rounds are not timed. */
  Race run(int warmUps, int rounds) throws Exception {
    for (int round = -warmUps; round < rounds; round++) {
      for (Map.Entry<String, Work> contender : contenders.entrySet()) {
        if (round != 0 && single.contains(contender.getKey())) {
          continue;
        }
        long start = System.nanoTime();
        contender.getValue().run();
        double seconds = (System.nanoTime() - start) / 1e9;
        if (round >= 0) {
          times.computeIfAbsent(contender.getKey(), name -> new ArrayList<>()).add(seconds);
        }
        Processes.awaitSharedClasses();
      }
    }
    return this;
  }

  List<String> names() {
    return List.copyOf(contenders.keySet());
  }

  double median(String name) {
    List<Double> sorted = times.get(name).stream().sorted().toList();
    return sorted.get(sorted.size() / 2);
  }

  /** The median, and the range where there were several rounds. */
  String seconds(String name) {
    List<Double> all = times.get(name);
    return all.size() == 1
        ? Numbers.format("%.1f", median(name))
        : Numbers.format(
            "%.1f (%.1f to %.1f)", median(name), Collections.min(all), Collections.max(all));
  }

  String ratio(String name, String other) {
    return Numbers.format("%.2f", median(name) / median(other));
  }

  /** A table of how many times as fast as a peer each contender is. */
  void speeds(Markdown page, String title, String peer) {
    page.table(title, "Seconds", "Times as fast as " + peer);
    names().forEach(name -> page.row(name, seconds(name), ratio(peer, name)));
  }

  /** A table of how many times as long as the first each contender takes. */
  void costs(Markdown page, String title) {
    page.table(title, "Seconds", "Times as long as the first");
    names().forEach(name -> page.row(name, seconds(name), ratio(name, names().get(0))));
  }
}
