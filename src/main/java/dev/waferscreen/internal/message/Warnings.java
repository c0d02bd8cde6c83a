package dev.waferscreen.internal.message;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the warnings of a job, each text once. No doubt is ever dropped. */
public final class Warnings implements Serializable {

  /** Further notices of one kind are only counted, since every file of a thousand may have one. */
  private static final int NOTICES_OF_A_KIND = 20;

  private final Map<Warning.Kind, Map<String, Warning>> byKindAndText =
      new EnumMap<>(Warning.Kind.class);

  /** Takes a format and its values, as {@link Warning#of} does. */
  public void add(Warning.Kind kind, String format, @Nullable Object... values) {
    add(Warning.of(kind, format, values));
  }

  public synchronized void add(Warning warning) {
    byKindAndText
        .computeIfAbsent(warning.kind(), kind -> new LinkedHashMap<>())
        .putIfAbsent(warning.text(), warning);
  }

  /** Every warning: the doubts first, and within a kind in the order in which they arose. */
  public synchronized List<Warning> all() {
    return byKindAndText.values().stream().flatMap(ofKind -> ofKind.values().stream()).toList();
  }

  /** Like {@link #all}, but with only the first notices of each kind and a count of the rest. */
  public synchronized List<Warning> list() {
    List<Warning> shown = new ArrayList<>();
    byKindAndText.forEach(
        (kind, all) -> {
          int most = kind.weight() == Warning.Weight.DOUBT ? all.size() : NOTICES_OF_A_KIND;
          all.values().stream().limit(most).forEach(shown::add);
          if (all.size() > most) {
            shown.add(new Warning(kind, "And " + (all.size() - most) + " more like the last."));
          }
        });
    return shown;
  }
}
