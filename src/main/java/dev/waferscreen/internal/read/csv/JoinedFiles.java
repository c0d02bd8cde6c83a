package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The runs of dies between rows that state facts, and which facts hold for each. */
final class JoinedFiles {
  private final CsvHeader header;
  private final boolean placed;

  /** What is stated above each block. */
  private final List<StatedFacts> above = new ArrayList<>();

  /** For a fact that has a column, that column and the blocks in which it has values. */
  private record Own(int column, BitSet blocks) {}

  private final Map<Fact, Own> own = new EnumMap<>(Fact.class);

  JoinedFiles(CsvHeader header) {
    this.header = header;
    placed = header.roles().containsKey(DieColumn.X);
    above.add(header.title());
    for (Fact fact : Fact.KEYS) {
      if (header.roles().containsKey(fact.role())) {
        own.put(fact, new Own(header.names().indexOf(fact.column()), new BitSet()));
      }
    }
  }

  int current() {
    return above.size() - 1;
  }

  /** Rows between dies begin a block only if they name a fact. */
  void begin(StatedFacts facts) {
    if (Stream.of(Fact.values()).anyMatch(facts::names)) {
      above.add(facts);
    }
  }

  void add(CsvFile.Line die) {
    for (Own column : own.values()) {
      if (!column.blocks.get(current())
          && CellKind.of(die.cell(column.column)) != CellKind.MISSING) {
        column.blocks.set(current());
      }
    }
  }

  /**
   * A fact holds for the dies below it, unless the file states it at its end and not at its top.
   *
   * @param named the user's choices of columns, where {@code none} also turns the fact off
   */
  List<Map<Fact, String>> facts(StatedFacts end, Map<DieColumn, String> named) {
    List<Map<Fact, String>> blocks =
        above.stream().<Map<Fact, String>>map(block -> new EnumMap<>(Fact.class)).toList();
    for (Fact fact : Fact.values()) {
      if (Fact.KEYS.contains(fact) && !isWanted(fact, named)) {
        continue;
      }
      boolean below =
          header.title().value(fact, true, placed).isEmpty()
              && end.value(fact, false, placed).isPresent();
      Optional<String> value = Optional.empty();
      for (int step = 0; step < above.size(); step++) {
        int block = below ? current() - step : step;
        StatedFacts stated = !below ? above.get(block) : step == 0 ? end : above.get(block + 1);
        value = carriesOn(fact, stated) ? value : stated.value(fact, !below, placed);
        if (value.isPresent() && !(own.containsKey(fact) && own.get(fact).blocks.get(block))) {
          blocks.get(block).put(fact, value.get());
        }
      }
    }
    return blocks;
  }

  private boolean isWanted(Fact key, Map<DieColumn, String> named) {
    return !"none".equalsIgnoreCase(named.get(key.role()))
        && (own.containsKey(key)
            || header.names().stream().noneMatch(key.column()::equalsIgnoreCase));
  }

  /** What is not stated again goes on, until another lot begins. A time never does. */
  private static boolean carriesOn(Fact fact, StatedFacts stated) {
    return fact != Fact.TIME && !stated.names(fact) && !stated.names(Fact.LOT);
  }
}
