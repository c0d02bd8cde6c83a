package dev.waferscreen.internal.pattern;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.WaferKey;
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
    return !byWafer.values().stream().allMatch(NamedPattern.NO_MAP::equals);
  }

  /** The wafers with a pattern, or with null those without a name. */
  public long count(@Nullable WaferPattern pattern) {
    return byWafer.values().stream().filter(one -> one.pattern() == pattern).count();
  }

  public Map<String, WaferPatterns> byLot() {
    Map<String, WaferPatterns> lots = new TreeMap<>(KeyText.ORDER);
    byWafer.forEach(
        (wafer, named) ->
            lots.computeIfAbsent(
                    WaferKey.of(wafer).lot(), unused -> new WaferPatterns(new HashMap<>()))
                .byWafer
                .put(wafer, named));
    return lots;
  }
}
