package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.read.column.ColumnNames;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Divides a file's dies into blocks, and finds the lot, wafer and other fields of each. A new block
 * begins wherever notes state a field, as they do in files that were joined end to end.
 */
final class DieBlocks {
  private final CsvHeader header;
  private final boolean hasPlaces;

  /** What is stated above each block. */
  private final List<StatedFields> above = new ArrayList<>();

  /** The column of a lot or a wafer. In the blocks where it has values, it wins over the notes. */
  private record KeyColumn(int index, BitSet filledBlocks) {}

  private final Map<DatalogField, KeyColumn> columns = new EnumMap<>(DatalogField.class);

  DieBlocks(CsvHeader header) {
    this.header = header;
    hasPlaces = header.roles().containsKey(DieColumn.X);
    above.add(header.title());
    for (DatalogField field : DatalogField.KEYS) {
      if (header.roles().containsKey(field.role())) {
        columns.put(field, new KeyColumn(header.names().indexOf(field.column()), new BitSet()));
      }
    }
  }

  int current() {
    return above.size() - 1;
  }

  /** Begins a block, unless the notes mention no field. */
  void begin(StatedFields fields) {
    if (Stream.of(DatalogField.values()).anyMatch(fields::mentions)) {
      above.add(fields);
    }
  }

  void add(CsvRow die) {
    for (KeyColumn column : columns.values()) {
      if (!column.filledBlocks.get(current()) && !die.isMissing(column.index)) {
        column.filledBlocks.set(current());
      }
    }
  }

  /**
   * The fields of each block. A value holds for the dies below it, unless the file states that
   * field at its end and not at its top: then it holds for the dies above.
   *
   * @param end what the notes below the last die state
   * @param named the user's choices of columns, where {@code none} turns the field off too
   */
  List<Map<DatalogField, String>> fields(StatedFields end, Map<DieColumn, String> named) {
    List<Map<DatalogField, String>> blocks = new ArrayList<>();
    above.forEach(block -> blocks.add(new EnumMap<>(DatalogField.class)));
    for (DatalogField field : DatalogField.values()) {
      if (DatalogField.KEYS.contains(field) && !isWanted(field, named)) {
        continue;
      }
      boolean statedBelow =
          header.title().value(field, true, hasPlaces).isEmpty()
              && end.value(field, false, hasPlaces).isPresent();
      Optional<String> value = Optional.empty();
      for (int i = 0; i < above.size(); i++) {
        int block = statedBelow ? current() - i : i;
        StatedFields stated = !statedBelow ? above.get(block) : i == 0 ? end : above.get(block + 1);
        value = carriesOver(field, stated) ? value : stated.value(field, !statedBelow, hasPlaces);
        if (value.isPresent()
            && !(columns.containsKey(field) && columns.get(field).filledBlocks.get(block))) {
          blocks.get(block).put(field, value.get());
        }
      }
    }
    return blocks;
  }

  private boolean isWanted(DatalogField key, Map<DieColumn, String> named) {
    return !ColumnNames.isNone(named.get(key.role()))
        && (columns.containsKey(key)
            || header.names().stream().noneMatch(key.column()::equalsIgnoreCase));
  }

  /** A value that is not stated again holds until another lot begins. A start time never does. */
  private static boolean carriesOver(DatalogField field, StatedFields stated) {
    return field != DatalogField.TIME
        && !stated.mentions(field)
        && !stated.mentions(DatalogField.LOT);
  }
}
