package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.pattern.NamedPattern.Unnamed;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The pattern of each wafer, by its key. */
public record WaferPatterns(Map<String, NamedPattern> byWafer) {
  public NamedPattern on(String wafer) {
    return byWafer.getOrDefault(wafer, NamedPattern.NO_MAP);
  }

  /** Whether some wafer has a map. */
  public boolean hasMaps() {
    return byWafer.values().stream().anyMatch(named -> named.unnamed() != Unnamed.NO_MAP);
  }

  /** How many wafers have a pattern, or with null how many have no name. */
  public long count(@Nullable WaferPattern pattern) {
    return byWafer.values().stream().filter(named -> named.pattern() == pattern).count();
  }

  public Map<String, WaferPatterns> byLot() {
    Map<String, WaferPatterns> lots = new TreeMap<>(KeyText.ORDER);
    for (String wafer : byWafer.keySet()) {
      String lot = WaferKey.of(wafer).lot();
      WaferPatterns own = lots.computeIfAbsent(lot, key -> new WaferPatterns(new HashMap<>()));
      own.byWafer.put(wafer, on(wafer));
    }
    return lots;
  }
}
