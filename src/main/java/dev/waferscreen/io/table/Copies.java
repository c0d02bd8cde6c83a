package dev.waferscreen.io.table;

import dev.waferscreen.io.file.Source;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Remembers the content of each file, so that a copy under another name does not double its dies.
 */
public final class Copies {
  private final Consumer<String> warnings;
  private final Map<String, String> byContent = new HashMap<>();
  private final Map<String, Lot.Origin> origins = new HashMap<>();

  public Copies(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Whether this content is new. */
  public boolean add(Source source, String fingerprint, long testedAt) {
    String earlier = byContent.putIfAbsent(fingerprint, source.name());
    if (earlier != null) {
      warnings.accept(source.name() + " has the same content as " + earlier + ", and is left out.");
      return false;
    }
    origins.put(source.name(), new Lot.Origin(source.stem(), fingerprint, testedAt));
    return true;
  }

  public Map<String, Lot.Origin> origins() {
    return Map.copyOf(origins);
  }
}
