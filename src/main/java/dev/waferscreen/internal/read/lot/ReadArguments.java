package dev.waferscreen.internal.read.lot;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that say how files are read, for the commands and for {@code Lots.read} alike. */
public final class ReadArguments {
  @Option(
      names = "--lot-column",
      paramLabel = "COL",
      description =
          "The lot's column, where it is not found by its name, or none. In STDF, a test that logs"
              + " it.")
  String lot = "";

  @Option(names = "--wafer-column", paramLabel = "COL", description = "The wafer's id, likewise.")
  String wafer = "";

  @Option(names = "--x-column", paramLabel = "COL", description = "The die's column, likewise.")
  String x = "";

  @Option(names = "--y-column", paramLabel = "COL", description = "The die's row, likewise.")
  String y = "";

  @Option(names = "--part-id-column", paramLabel = "COL", description = "The part's id, likewise.")
  String partId = "";

  @Option(
      names = "--role",
      paramLabel = "COL=ROLE",
      split = ",",
      description =
          "Correct a column's role, as inspect shows it: lot, wafer, x, y, part_id, site, hard_bin,"
              + " soft_bin, label, verdict, step, temperature, condition, device, test or other. A"
              + " verdict may list its passing values, as in Status=verdict:A/B.")
  List<String> roles = new ArrayList<>();

  @Option(
      names = "--align",
      paramLabel = "NAME=X,Y",
      description =
          "New coordinates for a step, some files or the labels, as in CP2=x-1,y. May be repeated.")
  List<String> alignments = new ArrayList<>();

  @Option(
      names = "--pivot",
      paramLabel = "TEST,VALUE",
      description = "The input is long: a row for each die and test, with these two columns.")
  String pivot = "";

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "CSV: the code page, where it is not UTF-8, UTF-16 or Windows-1252.")
  String encoding = "";

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "CSV: point or comma, where the numbers do not show it.")
  String decimal = "auto";

  @Option(
      names = "--missing",
      paramLabel = "TEXT",
      split = ",",
      description = "CSV: further cells that stand for no value.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--header-row",
      paramLabel = "N",
      description = "CSV: the header's line, where it is not found.")
  int headerRow;

  @Option(
      names = "--retest",
      paramLabel = "WHICH",
      description = "A die's last (default) or first test in a step counts.")
  String retest = "last";

  @Option(names = "--allow-partial", description = "STDF: use a damaged file up to the damage.")
  boolean allowPartial;

  @Option(
      names = "--name-pattern",
      paramLabel = "PATTERN",
      description =
          "Take the key from each file's name, as in {lot}_W{wafer}_{step}*. It wins over what the"
              + " file says.")
  String namePattern = "";

  @Option(
      names = "--repeats",
      paramLabel = "WHAT",
      description =
          "Rows with the same key are retests, or different dies; by default (auto) the files"
              + " tell.")
  String repeats = "auto";

  @Option(
      names = "--pass-bins",
      paramLabel = "BIN",
      split = ",",
      description = "The hard bins that pass, where the files do not say (1).")
  List<Integer> passBins = new ArrayList<>();

  @Option(
      names = "--same-test",
      paramLabel = "OLD=NEW",
      split = ",",
      description = "Two names of one test, where a new program revision is not recognized.")
  List<String> sameTests = new ArrayList<>();

  /** The options that say which columns are tests. */
  public static final class Tests {
    @Option(
        names = "--features",
        paramLabel = "GLOB",
        split = ",",
        description =
            "The tests to use, such as S1_* (every numeric column but the label, keys, bins, site,"
                + " test time and test count).")
    List<String> features = new ArrayList<>();

    @Option(
        names = "--exclude",
        paramLabel = "GLOB",
        split = ",",
        description = "Columns to leave out.")
    List<String> exclude = new ArrayList<>();

    public TestFilter filter() {
      return new TestFilter(items(features), items(exclude));
    }
  }

  /**
   * Reads options that are named as on the command line, without the dashes in front. SQL and
   * Python take no dash in a name, so {@code allow_partial} and {@code allowPartial} do too.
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
      throw new InputException(e.getMessage() + ".", e);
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
    DieKey.PARTS.forEach(part -> columns.put(part, names.get(columns.size())));
    columns.values().removeIf(String::isEmpty);
    GivenRoles given = GivenRoles.parse(items(roles));
    columns.putAll(given.named());
    ReadOptions.Decimal mark = Choices.parse("--decimal", decimal, ReadOptions.Decimal.class);
    return new ReadOptions(
        columns,
        given,
        new ReadOptions.Csv(encoding, mark, items(missing), headerRow),
        new ReadOptions.Stdf(allowPartial),
        new ReadOptions.Dies(
            Choices.parse("--retest", retest, ReadOptions.Retest.class),
            Choices.parse("--repeats", repeats, ReadOptions.Repeats.class),
            !columns.getOrDefault(DieColumn.PART_ID, "none").equalsIgnoreCase("none"),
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
