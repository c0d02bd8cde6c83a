package dev.waferscreen.internal.message;

import dev.waferscreen.internal.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects warnings, each once. No doubt is ever dropped, however many notices there are. */
public final class Warnings implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Further notices of one kind are only counted. */
  private static final int NOTICES_OF_A_KIND = 20;

  private final Map<Warning.Kind, Set<Warning>> byKind = new EnumMap<>(Warning.Kind.class);

  /** Adds a warning whose text is formatted alike in every locale. */
  public void add(Warning.Kind kind, String format, @Nullable Object... values) {
    add(new Warning(kind, Numbers.format(format, values)));
  }

  public synchronized void add(Warning warning) {
    byKind.computeIfAbsent(warning.kind(), kind -> new LinkedHashSet<>()).add(warning);
  }

  /** Every warning, the doubts first. */
  public synchronized List<Warning> all() {
    return byKind.values().stream().flatMap(Set::stream).toList();
  }

  /** The doubts first, and within a kind in the order in which they arose. */
  public synchronized List<Warning> list() {
    List<Warning> shown = new ArrayList<>();
    byKind.forEach(
        (kind, all) -> {
          int most = kind.weight() == Warning.Weight.DOUBT ? all.size() : NOTICES_OF_A_KIND;
          all.stream().limit(most).forEach(shown::add);
          if (all.size() > most) {
            shown.add(new Warning(kind, "And " + (all.size() - most) + " more like the last."));
          }
        });
    return shown;
  }
}
