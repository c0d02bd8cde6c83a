package dev.waferscreen.internal.read.options;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.column.ColumnNames;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * The options that say how files are read, for the commands and for {@code Lots.read} alike. They
 * are parsed into {@link ReadOptions}.
 */
public final class ReadArguments {
  @Option(
      names = "--lot-column",
      paramLabel = "COL",
      description =
          "Name the column that holds the lot id if it is not recognized, or give none to"
              + " ignore it. In STDF, name a test that logs the id.")
  String lot = "";

  @Option(
      names = "--wafer-column",
      paramLabel = "COL",
      description = "Name the column that holds the wafer id, in the same way as for --lot-column.")
  String wafer = "";

  @Option(
      names = "--x-column",
      paramLabel = "COL",
      description =
          "Name the column that holds the die's x coordinate, in the same way as for"
              + " --lot-column.")
  String x = "";

  @Option(
      names = "--y-column",
      paramLabel = "COL",
      description =
          "Name the column that holds the die's y coordinate, in the same way as for"
              + " --lot-column.")
  String y = "";

  @Option(
      names = "--part-id-column",
      paramLabel = "COL",
      description =
          "Name the column that holds the part id. Naming it also says that the ids"
              + " identify dies, and are not just counters.")
  String partId = "";

  @Option(
      names = "--role",
      paramLabel = "COL=ROLE",
      split = ",",
      description =
          "Correct the role that inspect shows for a column: lot, wafer, x, y, part_id,"
              + " site, hard_bin, soft_bin, label, verdict, step, temperature, condition,"
              + " device, test or other. A verdict may list its passing values, as in"
              + " Status=verdict:A/B.")
  List<String> roles = new ArrayList<>();

  @Option(
      names = "--align",
      paramLabel = "NAME=X,Y",
      description =
          "Shift, mirror or turn the coordinates of a step, of some files or of the"
              + " labels, as in CP2=x-1,y or labels=22-x,y. You may repeat this option.")
  List<String> alignments = new ArrayList<>();

  @Option(
      names = "--pivot",
      paramLabel = "TEST,VALUE",
      description =
          "Read a long table, which has a row for each die and test. Name the column with"
              + " the test's name, and then the one with its value.")
  String pivot = "";

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Name the encoding of CSV files that are not in UTF-8, UTF-16 or Windows-1252.")
  String encoding = "";

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description =
          "Give point or comma as the decimal mark of CSV files whose numbers do not show it.")
  String decimal = "auto";

  @Option(
      names = "--missing",
      paramLabel = "TEXT",
      split = ",",
      description = "List further CSV cell texts that stand for a missing value.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--header-row",
      paramLabel = "N",
      description = "Give the line number of the CSV header if it is not found.")
  int headerRow;

  @Option(
      names = "--retest",
      paramLabel = "WHICH",
      description =
          "Choose whether the last (default) or the first test of a die in a step counts.")
  String retest = "last";

  @Option(
      names = "--allow-partial",
      description = "Use the dies of a damaged STDF file up to the damage, instead of refusing it.")
  boolean allowPartial;

  @Option(
      names = "--name-pattern",
      paramLabel = "PATTERN",
      description =
          "Take the lot, wafer or step from each file's name, as in"
              + " {lot}_W{wafer}_{step}*. The name wins over what the file says.")
  String namePattern = "";

  @Option(
      names = "--repeats",
      paramLabel = "WHAT",
      description =
          "Say whether rows with the same key are retests of one die (retests) or"
              + " different dies (dies). By default (auto), the files decide.")
  String repeats = "auto";

  @Option(
      names = "--pass-bins",
      paramLabel = "BIN",
      split = ",",
      description =
          "List all the hard bins that pass. By default the files decide, or else only"
              + " bin 1 passes.")
  List<Integer> passBins = new ArrayList<>();

  @Option(
      names = "--same-test",
      paramLabel = "OLD=NEW",
      split = ",",
      description =
          "Declare that two names are one test, if a new program revision is not recognized.")
  List<String> sameTests = new ArrayList<>();

  /** The options that say which columns are tests. */
  public static final class Tests {
    @Option(
        names = "--features",
        paramLabel = "GLOB",
        split = ",",
        description =
            "Use only the tests that match these patterns, such as S1_*. By default, every"
                + " numeric column is a test but for the label, keys, bins, site, times and"
                + " counts.")
    List<String> features = new ArrayList<>();

    @Option(
        names = "--exclude",
        paramLabel = "GLOB",
        split = ",",
        description = "Leave out the columns that match these patterns.")
    List<String> exclude = new ArrayList<>();

    public TestFilter filter() {
      return new TestFilter(items(features), items(exclude));
    }
  }

  /**
   * Reads options that are named as on the command line, without the dashes in front. SQL and
   * Python take no dash in a name, so {@code allow_partial} and {@code allowPartial} work too.
   */
  public static ReadOptions parse(Map<String, String> given) {
    ReadArguments files = new ReadArguments();
    Tests tests = new Tests();
    CommandLine line =
        new CommandLine(files).addMixin("tests", tests).setInterpolateVariables(false);
    List<String> known =
        line.getCommandSpec().options().stream()
            .map(option -> option.longestName().substring(2))
            .toList();
    try {
      line.setEndOfOptionsDelimiter("\0").setAllowOptionsAsOptionParameters(true);
      line.parseArgs(
          given.entrySet().stream()
              .map(option -> "--" + named(option.getKey(), known) + "=" + option.getValue())
              .toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw Refusal.after(e, "%s.", e.getMessage());
    }
    return files.options(tests.filter());
  }

  private static String named(String given, List<String> known) {
    return known.stream()
        .filter(name -> spells(given, name))
        .findFirst()
        .orElseGet(() -> Choices.find("the read option", given, known));
  }

  /** Whether two names differ only in letter case, dashes and underscores. */
  public static boolean spells(String given, String name) {
    return given.replaceAll("[-_]", "").equalsIgnoreCase(name.replace("-", ""));
  }

  public ReadOptions options(TestFilter filter) {
    Map<DieColumn, String> columns = new EnumMap<>(DieColumn.class);
    List<String> names = List.of(lot, wafer, x, y, partId);
    DieKey.COLUMNS.forEach(role -> columns.put(role, names.get(columns.size())));
    columns.values().removeIf(String::isEmpty);
    GivenRoles given = GivenRoles.parse(items(roles));
    columns.putAll(given.named());
    ReadOptions.Decimal mark = Choices.parse("--decimal", decimal, ReadOptions.Decimal.class);
    return new ReadOptions(
        columns,
        given,
        new ReadOptions.Csv(encoding, mark, items(missing), headerRow),
        allowPartial,
        new ReadOptions.Dies(
            Choices.parse("--retest", retest, ReadOptions.Retest.class),
            Choices.parse("--repeats", repeats, ReadOptions.Repeats.class),
            ColumnNames.chosen(columns).containsKey(DieColumn.PART_ID),
            namePattern,
            List.copyOf(passBins),
            false,
            Alignments.parse(items(alignments))),
        sameTests(),
        items(List.of(pivot.split(","))),
        filter,
        List.of());
  }

  private static List<String> items(List<String> given) {
    return given.stream().map(String::strip).filter(item -> !item.isEmpty()).toList();
  }

  private Map<String, String> sameTests() {
    Map<String, String> same = new LinkedHashMap<>();
    for (String pair : items(sameTests)) {
      List<String> names = items(List.of(pair.split("=")));
      if (names.size() != 2) {
        throw Refusal.of("Cannot use --same-test '%s': write the two names as OLD=NEW.", pair);
      }
      same.put(names.get(1), names.get(0));
    }
    return same;
  }
}
