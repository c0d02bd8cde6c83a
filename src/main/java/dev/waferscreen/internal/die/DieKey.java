package dev.waferscreen.internal.die;

import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What names a die: its lot and wafer, and within those its place or else its part id. A table may
 * lack any of these. Readers, joins, batches, scaling, imports and ink maps all ask this class.
 *
 * @param columns the table's column for each of the {@link #PARTS} that it has
 * @param order the columns that put the dies of a wafer in test order
 */
public record DieKey(Map<DieColumn, String> columns, List<String> order) implements Serializable {
  public static final List<DieColumn> PARTS =
      List.of(DieColumn.LOT, DieColumn.WAFER, DieColumn.X, DieColumn.Y, DieColumn.PART_ID);

  /** The dies that belong together. Wafer 3 of two lots is two wafers. */
  public enum Scope {
    NONE,
    WAFER,
    LOT;

    /** The parts of the key that such dies share, followed by further columns. */
    public List<String> names(List<String> more) {
      Stream<DieColumn> shared = PARTS.stream().limit(this == WAFER ? 2 : this == LOT ? 1 : 0);
      return Stream.concat(shared.map(DieColumn::column), more.stream()).distinct().toList();
    }

    public List<String> names() {
      return names(List.of());
    }
  }

  /** The key of a lot, whose columns have their own names. */
  public static DieKey of(Collection<DieColumn> present) {
    Map<DieColumn, String> columns = new EnumMap<>(DieColumn.class);
    PARTS.stream().filter(present::contains).forEach(part -> columns.put(part, part.column()));
    return new DieKey(columns, List.of());
  }

  public boolean has(DieColumn part) {
    return columns.containsKey(part);
  }

  public boolean hasCoordinates() {
    return has(DieColumn.X) && has(DieColumn.Y);
  }

  /** Row before column, which is the order of a prober that goes row by row. */
  public List<String> coordinates() {
    return hasCoordinates()
        ? Stream.of(DieColumn.Y, DieColumn.X).map(columns::get).toList()
        : List.of();
  }

  /** The parts that tell one die from another: the part id counts only where there is no place. */
  public List<DieColumn> identity() {
    return PARTS.stream()
        .filter(part -> has(part) && (part != DieColumn.PART_ID || !hasCoordinates()))
        .toList();
  }

  /** Whether the key names single dies, and not just wafers or lots. */
  public boolean namesDies() {
    return hasCoordinates() || has(DieColumn.PART_ID);
  }

  /** The key by which the dies of two lots can be matched. */
  public DieKey sharedWith(DieKey other) {
    return of(PARTS.stream().filter(part -> has(part) && other.has(part)).toList());
  }

  /**
   * The table's column for a name in a batch or a scope. The words lot and wafer stand for the
   * key's columns, whatever the table calls them.
   */
  public Optional<String> find(String name, List<String> tableColumns) {
    return Scope.WAFER.names().contains(name)
        ? Optional.ofNullable(columns.get(PARTS.get(Scope.WAFER.names().indexOf(name))))
        : Names.find(name, tableColumns);
  }

  /** Whether a column's 03 and 3.0 are 3; see {@link KeyText#number}. A lot keeps its zeros. */
  public boolean isNumbered(String column) {
    return Stream.of(DieColumn.WAFER, DieColumn.X, DieColumn.Y)
        .anyMatch(part -> column.equals(columns.get(part)));
  }
}
