package dev.waferscreen.internal.text;

import java.util.Collection;
import java.util.List;

/**
 * Tests, wafers or the like that a message lists. Each reader is shown as many as suit it: three on
 * the terminal, eight in a file or a log, and all on the report's page.
 *
 * @param conjunction what stands before the count of those that are not shown
 */
public record Listing(List<String> items, String separator, String conjunction) {
  public static final int ON_TERMINAL = 3;
  public static final int IN_FILES = 8;

  /** Names, each in quotes. */
  public static Listing of(Collection<String> names) {
    return new Listing(names.stream().map(name -> "'" + name + "'").toList(), ", ", " and ");
  }

  /** Such as {@code 'vdd', 'idd' and 5 more}. */
  public String first(int count) {
    String shown = String.join(separator, items.subList(0, Math.min(count, items.size())));
    return items.size() > count ? shown + conjunction + (items.size() - count) + " more" : shown;
  }
}
