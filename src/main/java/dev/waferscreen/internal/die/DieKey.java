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
 * The columns that name a die: its lot and wafer, and within those its place or else its part id. A
 * table may lack any of them. Readers, joins, batches, scaling, imports and ink maps all use this.
 *
 * @param columns the table's name for each of the {@link #COLUMNS} that it has
 * @param order the columns that put the dies of a wafer in test order
 */
public record DieKey(Map<DieColumn, String> columns, List<String> order) implements Serializable {
  public static final List<DieColumn> COLUMNS =
      List.of(DieColumn.LOT, DieColumn.WAFER, DieColumn.X, DieColumn.Y, DieColumn.PART_ID);

  /** How dies are grouped. Wafer 3 of two lots is two wafers, so that scope has the lot too. */
  public enum Scope {
    NONE,
    WAFER,
    LOT;

    /** The key columns that the dies of a group share. */
    public List<String> names() {
      return switch (this) {
        case NONE -> List.of();
        case WAFER -> List.of(DieColumn.LOT.column(), DieColumn.WAFER.column());
        case LOT -> List.of(DieColumn.LOT.column());
      };
    }

    public List<String> names(List<String> more) {
      return Stream.concat(names().stream(), more.stream()).distinct().toList();
    }
  }

  /** The key of a table whose columns have their standard names. */
  public static DieKey of(Collection<DieColumn> present) {
    Map<DieColumn, String> columns = new EnumMap<>(DieColumn.class);
    COLUMNS.stream().filter(present::contains).forEach(role -> columns.put(role, role.column()));
    return new DieKey(columns, List.of());
  }

  public boolean has(DieColumn role) {
    return columns.containsKey(role);
  }

  public boolean hasCoordinates() {
    return has(DieColumn.X) && has(DieColumn.Y);
  }

  /** The names of y and then x, which is the order of a prober that goes row by row. */
  public List<String> coordinates() {
    return hasCoordinates()
        ? Stream.of(DieColumn.Y, DieColumn.X).map(columns::get).toList()
        : List.of();
  }

  /** The columns that tell one die from another. The part id counts only without coordinates. */
  public List<DieColumn> identity() {
    return COLUMNS.stream()
        .filter(role -> has(role) && (role != DieColumn.PART_ID || !hasCoordinates()))
        .toList();
  }

  /** Whether the key names single dies, and not just wafers or lots. */
  public boolean namesDies() {
    return hasCoordinates() || has(DieColumn.PART_ID);
  }

  /** The key by which the dies of two tables can be matched. */
  public DieKey sharedWith(DieKey other) {
    return of(COLUMNS.stream().filter(role -> has(role) && other.has(role)).toList());
  }

  /**
   * The table's column for a name in a batch or a scope. The words lot and wafer stand for the
   * key's columns, whatever the table calls them.
   */
  public Optional<String> find(String name, List<String> tableColumns) {
    return Scope.WAFER.names().contains(name)
        ? Optional.ofNullable(columns.get(COLUMNS.get(Scope.WAFER.names().indexOf(name))))
        : Names.find(name, tableColumns);
  }

  /** Whether 03 and 3.0 mean 3 in this column. They do in a wafer id, but not in a lot id. */
  public boolean isNumbered(String column) {
    return Stream.of(DieColumn.WAFER, DieColumn.X, DieColumn.Y)
        .anyMatch(role -> column.equals(columns.get(role)));
  }
}
