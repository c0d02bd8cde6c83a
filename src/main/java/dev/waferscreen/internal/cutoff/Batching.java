package dev.waferscreen.internal.cutoff;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Says which dies form a batch, and so share a cutoff: those that agree in some {@code columns}, or
 * each run of {@code size} consecutive dies, or with neither, all. The names lot and wafer stand
 * for the key's columns, whatever a table calls them.
 */
public record Batching(List<String> columns, long size) implements Serializable {

  public static final Batching NONE = new Batching(List.of(), 0);

  public Batching {
    if (size < 0 || (size > 0 && !columns.isEmpty())) {
      throw Refusal.of(
          "Cannot form batches: give either columns or a number of dies that is at least 1.");
    }
    boolean byWafer = columns.contains(DieColumn.WAFER.column());
    columns = (byWafer ? DieKey.Scope.LOT : DieKey.Scope.NONE).names(columns);
  }

  /** Reads {@code none}, a number of dies, or names of columns with commas between. */
  public static Batching parse(String text) {
    String word = text.strip();
    if (word.equalsIgnoreCase("none")) {
      return NONE;
    }
    if (word.matches("-?\\d{1,18}")) {
      Refusal.requireRange(Setting.BATCH, Long.parseLong(word), 1, Integer.MAX_VALUE);
      return new Batching(List.of(), Long.parseLong(word));
    }
    return new Batching(
        Stream.of(word.split(",", -1))
            .map(name -> Names.find(name.strip(), DieKey.Scope.WAFER.names()).orElse(name.strip()))
            .toList(),
        0);
  }

  /** A batch for each wafer, or for each lot. */
  public static Batching of(DieKey.Scope scope) {
    return new Batching(scope.names(), 0);
  }

  public boolean isNone() {
    return equals(NONE);
  }

  /** The names of the values in a batch's key. */
  public List<String> keyNames() {
    return size > 0 ? List.of("batch") : columns;
  }

  /**
   * Whether a key means the same batch in every table, so that its cutoff may be used there. The
   * third run of N dies does not, and neither does wafer 3 of a lot without a name.
   */
  public boolean namesOneBatch(String key) {
    return size == 0 && !KeyText.values(key).contains("");
  }

  @Override
  public String toString() {
    return size > 0 ? Long.toString(size) : isNone() ? "none" : String.join(",", columns);
  }
}
