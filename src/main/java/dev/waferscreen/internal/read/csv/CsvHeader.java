package dev.waferscreen.internal.read.csv;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.ReadOptions.Decimal;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The top of a CSV file: its column names, and what the rows around them say.
 *
 * @param row the header row as it is written
 * @param headings that row, with the tests' names filled in where another row has them
 * @param names the columns as the lot has them: each name once, and each role under its own name
 * @param tests the columns that may be measurements
 * @param title what the rows above the header state
 * @param lastLine the last line before the dies
 */
record CsvHeader(
    CsvRow row,
    CsvRow headings,
    List<String> names,
    Map<DieColumn, String> roles,
    BitSet tests,
    TestSpecs specs,
    StatedFields title,
    DieRowShape dies,
    long lastLine)
    implements Serializable {
  private static final Pattern LINE_BREAK = Pattern.compile("\\s*\n\\s*");

  static CsvHeader find(CsvFile file, ReadOptions options, Warnings warnings) {
    int index = HeaderSearch.index(file, options);
    CsvRow row = file.head.get(index);
    List<CsvRow> below = file.head.subList(index + 1, file.head.size());
    List<String> written = uniqueNames(row);
    Map<DieColumn, String> roles = roles(written, below, options);
    Set<Integer> keys = keyColumns(written, roles, options);
    SpecRows around = new SpecRows(file.head.subList(0, index), row, below, keys);
    around.specs.warn(file.source.name(), warnings);
    CsvRow headings = around.specs.headings();
    List<String> names = uniqueNames(headings);
    roles.replaceAll((role, name) -> names.get(written.indexOf(name)));
    BitSet tests = new BitSet();
    for (int i = 0; i < names.size(); i++) {
      tests.set(i, !keys.contains(i) && !ColumnNames.isBookkeeping(headings.cell(i)));
    }
    return new CsvHeader(
        row,
        headings,
        ColumnUnion.renamed(names, roles),
        roles,
        tests,
        around.specs,
        StatedFields.of(around.title),
        DieRowShape.of(below.subList(around.rowsBelow, below.size()), keys, names.size()),
        file.head.get(index + around.rowsBelow).line());
  }

  private static List<String> uniqueNames(CsvRow row) {
    Set<String> taken = new HashSet<>();
    List<String> unique = new ArrayList<>();
    for (String cell : row.cells()) {
      String name = cell.isEmpty() ? "unnamed_" + (unique.size() + 1) : cell;
      unique.add(ColumnUnion.unique(LINE_BREAK.matcher(name).replaceAll(" "), taken));
    }
    return unique;
  }

  private static Map<DieColumn, String> roles(
      List<String> names, List<CsvRow> below, ReadOptions options) {
    Map<DieColumn, String> roles = options.dieColumns(names);
    // Galaxy writes its part ids, PID-1 and so on, below the word that tags the header row.
    if (names.get(0).equalsIgnoreCase("parameter")
        && !roles.containsValue(names.get(0))
        && !ColumnNames.isNone(options.columns().get(DieColumn.PART_ID))
        && below.stream().anyMatch(row -> Names.lower(row.cell(0)).startsWith("pid-"))) {
      roles.putIfAbsent(DieColumn.PART_ID, names.get(0));
    }
    return roles;
  }

  /** The columns that describe a die and do not measure it, such as its place, bin and label. */
  private static Set<Integer> keyColumns(
      List<String> names, Map<DieColumn, String> roles, ReadOptions options) {
    List<String> keys = new ArrayList<>(roles.values());
    if (!roles.containsKey(DieColumn.X)) {
      ColumnNames.otherCoordinates(names).stream()
          .filter(name -> options.roles().of(name).isEmpty())
          .forEach(keys::add);
    }
    options.reserved().forEach(name -> Names.find(name, names).ifPresent(keys::add));
    return keys.stream().map(names::indexOf).collect(Collectors.toSet());
  }

  /** Where files were joined end to end, the header comes again. */
  boolean isRepeatedBy(CsvRow other) {
    return row.matches(other, String::equalsIgnoreCase);
  }

  TestDefinition test(int column, Decimal decimal) {
    return specs.test(names.get(column), column, decimal);
  }
}
