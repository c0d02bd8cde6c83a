package dev.waferscreen.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of one section. Each line is also printed, to show the progress. */
final class Markdown {
  private final List<String> lines = new ArrayList<>();

  /** Starts a table. A cell that is a list stands for its items, here and in a row. */
  void table(Object... header) {
    add("");
    row(header);
    add("|---".repeat(cells(header).size()) + "|");
  }

  void row(Object... cells) {
    add(cells(cells).stream().collect(Collectors.joining(" | ", "| ", " |")));
  }

  private static List<String> cells(Object[] cells) {
    return Stream.of(cells)
        .flatMap(cell -> cell instanceof List<?> items ? items.stream() : Stream.of(cell))
        .map(Object::toString)
        .toList();
  }

  private void add(String line) {
    System.out.println(line);
    lines.add(line);
  }

  @Override
  public String toString() {
    return String.join("\n", lines) + "\n";
  }
}
