package dev.waferscreen.core.cutoff;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Keys;
import dev.waferscreen.core.Names;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which dies share a cutoff: those with the same values in some columns, or runs of {@code size}
 * consecutive dies, or all. The words {@link #LOT} and {@link #WAFER} stand for the key's columns,
 * whatever a table calls them.
 */
public record Batching(List<String> columns, long size) implements Serializable {
  public static final String LOT = "lot";
  public static final String WAFER = "wafer";
  public static final Batching NONE = new Batching(List.of(), 0);

  public Batching {
    if (size < 0 || (size > 0 && !columns.isEmpty())) {
      throw new InputException(
          "Cannot form batches: give either columns or a number of dies that is at least 1.");
    }
    // Wafer 3 of two lots is two wafers.
    Stream<String> lot = columns.contains(WAFER) ? Stream.of(LOT) : Stream.empty();
    columns = Stream.concat(lot, columns.stream()).distinct().toList();
  }

  /** Reads {@code none}, a number of dies, or names of columns with commas between. */
  public static Batching parse(String text) {
    String word = text.strip();
    if (word.equalsIgnoreCase("none")) {
      return NONE;
    }
    if (word.matches("-?\\d{1,18}")) {
      InputException.requireRange("--batch", Long.parseLong(word), 1, Integer.MAX_VALUE);
      return new Batching(List.of(), Long.parseLong(word));
    }
    return new Batching(
        Stream.of(word.split(",", -1))
            .map(name -> Names.find(name.strip(), List.of(LOT, WAFER)).orElse(name.strip()))
            .toList(),
        0);
  }

  public boolean isNone() {
    return equals(NONE);
  }

  /** The names of the values in a batch's key. */
  public List<String> keyNames() {
    return size > 0 ? List.of("batch") : columns;
  }

  /**
   * Whether a key names its batch in every table. The 3rd run of N dies does not, and neither does
   * wafer 3 of a lot without a name.
   */
  public boolean namesOneBatch(String key) {
    return size == 0 && !Keys.values(key).contains("");
  }

  @Override
  public String toString() {
    return size > 0 ? Long.toString(size) : isNone() ? "none" : String.join(",", columns);
  }
}
