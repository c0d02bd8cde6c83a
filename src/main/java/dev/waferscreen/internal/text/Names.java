package dev.waferscreen.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds, quotes and lists the names that users give to columns and choices. */
public final class Names {

  private Names() {}

  /** The candidate spelled like {@code name}, else the one that differs only in letter case. */
  public static Optional<String> find(String name, Collection<String> candidates) {
    return candidates.contains(name)
        ? Optional.of(name)
        : candidates.stream().filter(name::equalsIgnoreCase).findFirst();
  }

  /** A sentence naming the nearest candidate, with a leading space; empty if there is none. */
  public static String suggestion(String name, Collection<String> candidates) {
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    return candidates.stream()
        .min(Comparator.comparingInt(candidate -> distance.apply(lower(name), lower(candidate))))
        .map(nearest -> " The nearest name is '" + nearest + "'.")
        .orElse("");
  }

  /** The name as an SQL identifier, so that its dots, spaces and backticks are plain text. */
  public static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /** The first few names in quotes, and how many more there are. */
  public static String list(Collection<String> names) {
    return Listing.of(names).first(Listing.IN_FILES);
  }

  /** A constant as options, Params and files spell it: {@code EDGE_RING} is {@code edge-ring}. */
  public static String word(Enum<?> choice) {
    return lower(choice.name()).replace('_', '-');
  }

  public static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  /** The index of each name. */
  public static Map<String, Integer> indexes(List<String> names) {
    Map<String, Integer> indexes = new HashMap<>();
    names.forEach(name -> indexes.put(name, indexes.size()));
    return indexes;
  }
}
