package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.program.RunSetup;
import dev.waferscreen.internal.read.column.ColumnNames;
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

/**
 * Reads the {@link DatalogField}s from rows that are no dies, such as the title of a datalog. A
 * caption and its value may be two cells ({@code Lot,L1}), share one ({@code Lot: L1 Wafer: 3}), or
 * stand in two rows, one above the other.
 */
final class StatedFields implements Serializable {

  /**
   * The words before a value, as {@link ColumnNames#plain} spells them. Of those for one field, the
   * first with a value counts.
   */
  private enum Caption {
    LOT_ID(DatalogField.LOT, "(datalogfor|test)?lot(id|no|num|number|name|code)|\u6279\u53f7"),
    LOT(DatalogField.LOT, "lot"),
    WAFER_ID(DatalogField.WAFER, "(datalogfor)?(wafer|wfr)(id|name)"),
    WAFER_NUMBER(DatalogField.WAFER, "(datalogfor)?(wafer|wfr)(no|num|number)|\u7247\u53f7"),
    WAFER(DatalogField.WAFER, "wafer|wfr"),
    /** Eagle testers have no field for the wafer, and probers put it here. */
    SUBLOT(DatalogField.WAFER, "datalogforsublot(number)?"),
    STEP(DatalogField.STEP, "test(step|code?|stage|insertion)"),
    BARE_STEP(DatalogField.STEP, "step|stage|insertion"),
    TEMPERATURE(DatalogField.TEMPERATURE, ColumnNames.TEMPERATURE),
    OPERATION(DatalogField.CONDITION, ColumnNames.OPERATION),
    PROGRAM(DatalogField.CONDITION, ColumnNames.PROGRAM),
    DEVICE(DatalogField.DEVICE, ColumnNames.DEVICE),
    START_DATE(
        DatalogField.TIME, "(datacollection|test|lot|wafer)?(start|begin|beginning)date(&?time)?"),
    START(
        DatalogField.TIME,
        "(test|lot|wafer)?(start(ed)?|begin|beginning)(t|time|at)?|testtimestartend"),
    DATE(DatalogField.TIME, "(test)?date(&?time)?"),
    CLOCK(DatalogField.TIME, "time");

    private final DatalogField field;
    private final Pattern spellings;

    Caption(DatalogField field, String spellings) {
      this.field = field;
      this.spellings = Pattern.compile(spellings);
    }

    static Optional<Caption> of(String text) {
      String plain = ColumnNames.plain(StringUtils.strip(text, "*;="));
      return Stream.of(values())
          .filter(known -> known.spellings.matcher(plain).matches())
          .findFirst();
    }
  }

  /** Captions of fields that we do not read. They are never the value of the cell before them. */
  private static final Pattern OTHER_CAPTION =
      Pattern.compile(
          "(product|device|operator|user|(test)?program|tester|handler|prober|sublot|site|part"
              + "|[hs]?bin|pass|fail|good|dies|temperature)(id|name|no|type)?");

  /** Words that make another caption of one of ours, as in "Sub Lot". */
  private static final Pattern QUALIFIER =
      Pattern.compile("(?i)sub|per|of|on|customer|mother|parent|fab|assembly|card|end|stop|test");

  private static final Pattern SEPARATOR = Pattern.compile("=|(?<!\\d):|:(?!\\d)");
  private static final Pattern BREAK = Pattern.compile("[;|\t]|,(?! ?\\d{4}\\b)| - (?=\\p{L})");
  private static final Pattern SPACED =
      Pattern.compile("(?i)\\b((?:lot|wafer)(?:[ _]?(?:id|no\\.?|number))?)\\s+#?(?=\\S*\\d)");

  private final Map<Caption, List<String>> values = new EnumMap<>(Caption.class);

  private StatedFields() {}

  static StatedFields of(List<CsvRow> rows) {
    StatedFields fields = new StatedFields();
    for (int i = 0; i < rows.size(); i++) {
      CsvRow row = rows.get(i);
      if (!isHeading(row)) {
        fields.addPairs(row.cells());
      } else if (i + 1 < rows.size() && rows.get(i + 1).width() == row.width()) {
        CsvRow below = rows.get(i + 1);
        // Several rows of values are a table, such as the yield by wafer, and state no one value.
        boolean table =
            i + 2 < rows.size()
                && rows.get(i + 2).width() == row.width()
                && !isCaption(rows.get(i + 2).tag());
        for (int column = 0; column < row.width() && !table && !isCaption(below.tag()); column++) {
          fields.add(row.cell(column), below.cell(column));
        }
      }
    }
    return fields;
  }

  static boolean startsWithCaption(CsvRow row) {
    // Captions such as Temperature do not count: they also head columns, and tag spec rows.
    return Caption.of(SEPARATOR.split(row.tag(), -1)[0])
        .filter(caption -> !EnumSet.range(Caption.TEMPERATURE, Caption.DEVICE).contains(caption))
        .isPresent();
  }

  /** Whether a row has captions side by side, whose values are in the row below. */
  private static boolean isHeading(CsvRow row) {
    int start = row.tagColumn();
    return isCaption(row.cell(start))
        && isCaption(row.cell(start + 1))
        && row.count(cell -> StringUtils.containsAny(cell, "0123456789")) == 0;
  }

  private static boolean isCaption(String cell) {
    return Caption.of(cell).isPresent()
        || OTHER_CAPTION.matcher(ColumnNames.plain(cell)).matches()
        || DatalogKeywords.isCount(cell);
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
      Optional<Caption> caption = Caption.of(cell);
      if (caption.isEmpty()) {
        addWithin(cell);
        continue;
      }
      String next = i + 1 < cells.size() ? cells.get(i + 1) : "";
      if (filled.size() == 2 && filled.get(0).equals(cell)) {
        next = filled.get(1);
      }
      next = StringUtils.stripStart(next, ":= ");
      boolean isTime = caption.get().field == DatalogField.TIME;
      if (isTime && i + 2 < cells.size() && cells.get(i + 2).matches("\\d+:\\d.*")) {
        next += " " + cells.get(i + 2);
      }
      boolean inCaptionPosition = i % 2 == 0 || cell.endsWith(":") || cells.get(i - 1).isEmpty();
      if (inCaptionPosition || StringUtils.containsAny(next, "0123456789")) {
        add(cell, isCaption(next) || SEPARATOR.matcher(next).find() ? "" : next);
      }
    }
  }

  /** Reads a cell that holds one pair or several, as in {@code Lot: L1 Wafer ID = 3}. */
  private void addWithin(String cell) {
    String text = SEPARATOR.matcher(cell).find() ? cell : SPACED.matcher(cell).replaceAll("$1:");
    String[] pieces = SEPARATOR.split(text, -1);
    String name = pieces[0].strip().replaceFirst(".*\\s{2,}", "");
    for (int i = 1; i < pieces.length; i++) {
      List<String> words = List.of(StringUtils.split(pieces[i]));
      int end = i + 1 < pieces.length ? nameStart(words) : words.size();
      String value = String.join(" ", words.subList(0, end));
      boolean isTime =
          Caption.of(name).filter(known -> known.field == DatalogField.TIME).isPresent();
      // An unknown name may have several words, so only the first word is surely the value.
      String nextName = String.join(" ", words.subList(end, words.size()));
      boolean sure = nextName.isEmpty() || Caption.of(nextName).isPresent();
      add(name, isTime || sure ? value : StringUtils.substringBefore(value, " "));
      name = nextName;
    }
  }

  /** Where, in a value that runs into the next name, that name starts. */
  private static int nameStart(List<String> words) {
    for (int start = Math.max(0, words.size() - 5); start < words.size(); start++) {
      if (Caption.of(String.join(" ", words.subList(start, words.size()))).isPresent()) {
        return start > 0 && QUALIFIER.matcher(words.get(start - 1)).matches() ? start - 1 : start;
      }
    }
    return Math.max(0, words.size() - 1);
  }

  private void add(String name, String value) {
    String bare = StringUtils.strip(value, "\"' ");
    Optional<Caption> caption = Caption.of(name);
    if (caption.isPresent()) {
      List<String> stated = values.computeIfAbsent(caption.get(), absent -> new ArrayList<>());
      if (CellKind.of(bare) != CellKind.MISSING) {
        stated.add(bare);
      }
    }
  }

  /** Whether the rows have a caption of the field, with a value or without. */
  boolean mentions(DatalogField field) {
    return values.keySet().stream()
        .anyMatch(known -> known.field == field && known != Caption.CLOCK);
  }

  /**
   * The value of a field, as the text of a cell. Notes between two blocks may state it twice, once
   * for each.
   *
   * @param last whether the last statement counts, or the first
   * @param hasPlaces whether the dies have coordinates, without which a sublot is no wafer
   */
  Optional<String> value(DatalogField field, boolean last, boolean hasPlaces) {
    Stream<String> stated =
        values.keySet().stream()
            .filter(caption -> caption.field == field && (hasPlaces || caption != Caption.SUBLOT))
            .map(caption -> text(caption, last))
            .filter(text -> !text.isEmpty());
    return switch (field) {
      case CONDITION -> stated.reduce((first, second) -> first + RunSetup.AND + second);
      case TIME -> startTime(last);
      default -> stated.findFirst();
    };
  }

  private Optional<String> startTime(boolean last) {
    String start = text(Caption.START, last);
    String date =
        StringUtils.defaultIfEmpty(text(Caption.START_DATE, last), text(Caption.DATE, last));
    // A start that has a date of its own is never completed from another row.
    boolean dated = start.matches(".*\\d{4}.*");
    return StartTime.seconds(dated ? start : start + " " + date + " " + text(Caption.CLOCK, last))
        .map(String::valueOf);
  }

  private String text(Caption caption, boolean last) {
    List<String> stated = values.getOrDefault(caption, List.of());
    return stated.isEmpty() ? "" : stated.get(last ? stated.size() - 1 : 0);
  }
}
