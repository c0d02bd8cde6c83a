package dev.waferscreen.io.table;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Names;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How files are read, where their content does not say.
 *
 * @param columns the user's names for the key columns
 * @param pivot empty, or the columns of a long table with the test's name and its value
 * @param others columns that the job uses for something other than a test, such as the label
 */
public record ReadOptions(
    Map<Role, String> columns,
    Csv csv,
    Stdf stdf,
    List<String> pivot,
    TestFilter filter,
    List<String> others)
    implements Serializable {
  private static final List<Role> KEY = List.of(Role.LOT, Role.WAFER, Role.X, Role.Y, Role.PART_ID);
  private static final List<String> NAMES =
      Stream.concat(
              KEY.stream().map(ReadOptions::option),
              Stream.of(
                  "encoding",
                  "decimal",
                  "missing",
                  "header-row",
                  "retest",
                  "allow-partial",
                  "pivot",
                  "features",
                  "exclude"))
          .toList();

  /** The mark before a number's fraction. */
  public enum Decimal {
    AUTO,
    POINT,
    COMMA
  }

  /** Which test of a die counts. */
  public enum Retest {
    LAST,
    FIRST
  }

  /** An empty encoding and a header row of 0 are found from the content. */
  public record Csv(String encoding, Decimal decimal, List<String> missing, int headerRow)
      implements Serializable {}

  /** With {@code allowPartial}, a damaged file gives its dies up to the damage. */
  public record Stdf(Retest retest, boolean allowPartial) implements Serializable {}

  /** Reads options that are spelled as on the command line, without the dashes in front. */
  public static ReadOptions parse(Map<String, String> given) {
    Map<String, String> options = new HashMap<>();
    given.forEach(
        (name, value) -> options.put(Names.require("the read option", name, NAMES), value));
    Map<Role, String> columns = new EnumMap<>(Role.class);
    KEY.stream()
        .filter(role -> options.containsKey(option(role)))
        .forEach(role -> columns.put(role, options.getOrDefault(option(role), "")));
    List<String> pivot = list(options, "pivot");
    if (!pivot.isEmpty() && pivot.size() != 2) {
      throw new InputException(
          "Cannot use --pivot "
              + options.get("pivot")
              + ": name two columns, as in --pivot test,value.");
    }
    String partial =
        Names.require(
            "the --allow-partial value",
            options.getOrDefault("allow-partial", "false"),
            List.of("true", "false"));
    return new ReadOptions(
        columns,
        csv(options),
        new Stdf(
            Names.choice("--retest", options.getOrDefault("retest", "last"), Retest.class),
            partial.equals("true")),
        pivot,
        new TestFilter(list(options, "features"), list(options, "exclude")),
        List.of());
  }

  public static boolean isOption(String name) {
    return NAMES.contains(name);
  }

  private static Csv csv(Map<String, String> options) {
    String encoding = options.getOrDefault("encoding", "");
    if (!encoding.isEmpty()
        && !(encoding.matches("\\p{Alnum}[\\w.:+-]*") && Charset.isSupported(encoding))) {
      throw new InputException(
          "Cannot use --encoding '"
              + encoding
              + "': give a name such as UTF-8, windows-1250 or Shift_JIS.");
    }
    String row = options.getOrDefault("header-row", "0");
    if (!row.matches("\\d{1,3}")) {
      throw new InputException(
          "Cannot use --header-row '" + row + "': give the header's line number, up to 999.");
    }
    return new Csv(
        encoding,
        Names.choice("--decimal", options.getOrDefault("decimal", "auto"), Decimal.class),
        list(options, "missing"),
        Integer.parseInt(row));
  }

  private static String option(Role role) {
    return Names.word(role) + "-column";
  }

  private static List<String> list(Map<String, String> options, String name) {
    return Stream.of(options.getOrDefault(name, "").split(","))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** For a job that wants these tests, and uses the other columns for something else. */
  public ReadOptions wanting(TestFilter tests, List<String> otherColumns) {
    return new ReadOptions(columns, csv, stdf, pivot, tests, otherColumns);
  }

  /** For a second table that is read for its key and one column, and is spelled in its own way. */
  public ReadOptions forLabels(String label) {
    return new ReadOptions(
        Map.of(),
        new Csv(csv.encoding, Decimal.AUTO, csv.missing, 0),
        stdf,
        List.of(),
        new TestFilter(List.of(), List.of("*")),
        List.of(label));
  }

  /** The columns without a role that are read as tests, if they hold numbers. */
  public List<String> wanted(List<String> names) {
    return filter.select(names).stream()
        .filter(name -> Names.find(name, others).isEmpty())
        .toList();
  }
}
