package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.read.lot.ColumnNames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The facts in a run of rows that are no dies, such as the title of a datalog. */
final class StatedFacts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The names of facts. Of those for one fact, the first that has a value counts. */
  private enum Key {
    LOT_ID("(datalogfor|test)?lot(id|no|num|number|name|code)|\u6279\u53f7"),
    LOT("lot"),
    WAFER_ID("(datalogfor)?(wafer|wfr)(id|name)"),
    WAFER_NUMBER("(datalogfor)?(wafer|wfr)(no|num|number)|\u7247\u53f7"),
    WAFER("wafer|wfr"),
    /** Eagle testers have no field for the wafer, and probers put it here. */
    SUBLOT("datalogforsublot(number)?"),
    STEP("test(step|code?|stage|insertion)"),
    BARE_STEP("step|stage|insertion"),
    TEMPERATURE(ColumnNames.TEMPERATURE),
    PROGRAM(ColumnNames.PROGRAM),
    OPERATION(ColumnNames.OPERATION),
    DEVICE(ColumnNames.DEVICE),
    START_DATE("(datacollection|test|lot|wafer)?(start|begin|beginning)date(&?time)?"),
    START("(test|lot|wafer)?(start(ed)?|begin|beginning)(t|time|at)?|testtimestartend"),
    DATE("(test)?date(&?time)?"),
    CLOCK("time");

    private final String spellings;

    Key(String spellings) {
      this.spellings = spellings;
    }

    static Optional<Key> of(String text) {
      String plain = ColumnNames.plain(StringUtils.strip(text, "*;="));
      return ANY_KEY.matcher(plain).matches()
          ? Stream.of(values()).filter(key -> plain.matches(key.spellings)).findFirst()
          : Optional.empty();
    }
  }

  private static final Pattern ANY_KEY =
      Pattern.compile(String.join("|", Stream.of(Key.values()).map(key -> key.spellings).toList()));

  /** Names of other facts, which are never the value of the cell before them. */
  private static final Pattern OTHER_KEY =
      Pattern.compile(
          "(product|device|operator|user|(test)?program|tester|handler|prober|sublot|site|part"
              + "|[hs]?bin|pass|fail|good|dies|temperature)(id|name|no|type)?");

  private static final Pattern QUALIFIER =
      Pattern.compile("(?i)sub|per|of|on|customer|mother|parent|fab|assembly|card|end|stop|test");
  private static final Pattern SEPARATOR = Pattern.compile("=|(?<!\\d):|:(?!\\d)");
  private static final Pattern BREAK = Pattern.compile("[;|\t]|,(?! ?\\d{4}\\b)| - (?=\\p{L})");
  private static final Pattern SPACED =
      Pattern.compile("(?i)\\b((?:lot|wafer)(?:[ _]?(?:id|no\\.?|number))?)\\s+#?(?=\\S*\\d)");

  private final Map<Key, List<String>> values = new EnumMap<>(Key.class);

  private StatedFacts() {}

  static StatedFacts of(List<CsvFile.Line> lines) {
    StatedFacts facts = new StatedFacts();
    for (int i = 0; i < lines.size(); i++) {
      CsvFile.Line line = lines.get(i);
      if (!isHeading(line)) {
        facts.addPairs(line.cells());
      } else if (i + 1 < lines.size() && lines.get(i + 1).extent() == line.extent()) {
        CsvFile.Line below = lines.get(i + 1);
        boolean table =
            i + 2 < lines.size()
                && lines.get(i + 2).extent() == line.extent()
                && !isName(lines.get(i + 2).tag());
        for (int column = 0; column < line.extent() && !table && !isName(below.tag()); column++) {
          facts.add(line.cell(column), below.cell(column));
        }
      }
    }
    return facts;
  }

  /** Whether a row starts with the name of a fact. */
  static boolean startsWithKey(CsvFile.Line line) {
    // Those of the setup also head columns, and tag rows of test conditions.
    return Key.of(SEPARATOR.split(line.tag(), -1)[0])
        .filter(key -> !EnumSet.range(Key.TEMPERATURE, Key.DEVICE).contains(key))
        .isPresent();
  }

  /** Names side by side, whose values are in the row below. */
  private static boolean isHeading(CsvFile.Line line) {
    int start = line.start();
    return isName(line.cell(start))
        && isName(line.cell(start + 1))
        && line.count(cell -> StringUtils.containsAny(cell, "0123456789")) == 0;
  }

  private static boolean isName(String cell) {
    return Key.of(cell).isPresent()
        || OTHER_KEY.matcher(ColumnNames.plain(cell)).matches()
        || RowWords.isCount(cell);
  }

  private void addPairs(String[] row) {
    List<String> cells =
        Stream.of(row)
            .flatMap(cell -> Stream.of(BREAK.split(cell, -1)))
            .map(String::strip)
            .filter(cell -> !cell.equals(":") && !cell.equals("="))
            .toList();
    List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      Optional<Key> key = Key.of(cell);
      if (key.isEmpty()) {
        addWithin(cell);
        continue;
      }
      String next = i + 1 < cells.size() ? cells.get(i + 1) : "";
      if (filled.size() == 2 && filled.get(0).equals(cell)) {
        next = filled.get(1);
      }
      next = StringUtils.stripStart(next, ":= ");
      boolean isTime = key.get().compareTo(Key.START_DATE) >= 0;
      if (isTime && i + 2 < cells.size() && cells.get(i + 2).matches("\\d+:\\d.*")) {
        next += " " + cells.get(i + 2);
      }
      boolean placed = i % 2 == 0 || cell.endsWith(":") || cells.get(i - 1).isEmpty();
      if (placed || StringUtils.containsAny(next, "0123456789")) {
        add(cell, isName(next) || SEPARATOR.matcher(next).find() ? "" : next);
      }
    }
  }

  /** One cell with one pair or several, as in {@code Lot: L1 Wafer ID = 3}. */
  private void addWithin(String cell) {
    String text = SEPARATOR.matcher(cell).find() ? cell : SPACED.matcher(cell).replaceAll("$1:");
    String[] parts = SEPARATOR.split(text, -1);
    String name = parts[0].strip().replaceFirst(".*\\s{2,}", "");
    for (int i = 1; i < parts.length; i++) {
      List<String> words = List.of(StringUtils.split(parts[i]));
      int end = i + 1 < parts.length ? nameStart(words) : words.size();
      String value = String.join(" ", words.subList(0, end));
      boolean isTime = Key.of(name).filter(key -> key.compareTo(Key.START_DATE) >= 0).isPresent();
      // An unknown name may have several words, so only the first word is surely the value.
      boolean sure =
          end == words.size()
              || Key.of(String.join(" ", words.subList(end, words.size()))).isPresent();
      add(name, isTime || sure ? value : StringUtils.substringBefore(value, " "));
      name = String.join(" ", words.subList(end, words.size()));
    }
  }

  /** Where, in a value that runs into the next name, that name starts. */
  private static int nameStart(List<String> words) {
    for (int start = Math.max(0, words.size() - 5); start < words.size(); start++) {
      if (Key.of(String.join(" ", words.subList(start, words.size()))).isPresent()) {
        return start > 0 && QUALIFIER.matcher(words.get(start - 1)).matches() ? start - 1 : start;
      }
    }
    return Math.max(0, words.size() - 1);
  }

  private void add(String name, String value) {
    String bare = StringUtils.strip(value, "\"' ");
    Key.of(name)
        .ifPresent(
            key -> {
              List<String> stated = values.computeIfAbsent(key, absent -> new ArrayList<>());
              if (CellKind.of(bare) != CellKind.MISSING) {
                stated.add(bare);
              }
            });
  }

  private static List<Key> keys(Fact fact) {
    return switch (fact) {
      case LOT -> List.of(Key.LOT_ID, Key.LOT);
      case WAFER -> List.of(Key.WAFER_ID, Key.WAFER_NUMBER, Key.WAFER, Key.SUBLOT);
      case STEP -> List.of(Key.STEP, Key.BARE_STEP);
      case TEMPERATURE -> List.of(Key.TEMPERATURE);
      case CONDITION -> List.of(Key.OPERATION, Key.PROGRAM);
      case DEVICE -> List.of(Key.DEVICE);
      case TIME -> List.of(Key.START, Key.START_DATE, Key.DATE);
    };
  }

  /** Whether the rows name the fact, with a value or without. */
  boolean names(Fact fact) {
    return keys(fact).stream().anyMatch(values::containsKey);
  }

  /**
   * The value of a fact. Between two blocks it may be stated twice, once for each.
   *
   * @param last whether the last statement counts, or the first
   * @param placed whether the dies have coordinates, without which a sublot is no wafer
   */
  Optional<String> value(Fact fact, boolean last, boolean placed) {
    if (fact == Fact.CONDITION) {
      return keys(fact).stream()
          .map(key -> text(key, last))
          .filter(text -> !text.isEmpty())
          .reduce((one, next) -> one + RunSetup.AND + next);
    }
    if (fact != Fact.TIME) {
      return keys(fact).stream()
          .filter(key -> placed || key != Key.SUBLOT)
          .map(key -> text(key, last))
          .filter(text -> !text.isEmpty())
          .findFirst();
    }
    String start = text(Key.START, last);
    String date = StringUtils.defaultIfEmpty(text(Key.START_DATE, last), text(Key.DATE, last));
    // A start that has a date of its own is never completed from another row.
    boolean dated = start.matches(".*\\d{4}.*");
    return StartTime.seconds(dated ? start : start + " " + date + " " + text(Key.CLOCK, last))
        .map(String::valueOf);
  }

  private String text(Key key, boolean last) {
    List<String> stated = values.getOrDefault(key, List.of());
    return stated.isEmpty() ? "" : stated.get(last ? stated.size() - 1 : 0);
  }
}
