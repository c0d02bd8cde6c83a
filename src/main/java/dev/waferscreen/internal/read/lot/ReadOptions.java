package dev.waferscreen.internal.read.lot;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * How files are read, where their content does not say.
 *
 * @param columns the user's names for the key columns
 * @param roles what the user says of any column; the key columns are in {@code columns} too
 * @param sameTests for a test's new name, the old one that the user declares to be the same test
 * @param pivot empty, or the columns of a long table with the test's name and its value
 * @param others columns that the job uses for something other than a test, such as the label
 */
public record ReadOptions(
    Map<DieColumn, String> columns,
    GivenRoles roles,
    Csv csv,
    Stdf stdf,
    Dies dies,
    Map<String, String> sameTests,
    List<String> pivot,
    TestFilter filter,
    List<String> others)
    implements Serializable {
  public static final ReadOptions DEFAULT = new ReadArguments().options(TestFilter.ALL);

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
      implements Serializable {
    public Csv {
      if (!encoding.isEmpty()
          && !(encoding.matches("\\p{Alnum}[\\w.:+-]*") && Charset.isSupported(encoding))) {
        throw Refusal.of(
            "Cannot use --encoding '%s': give a name such as UTF-8, windows-1250 or Shift_JIS.",
            encoding);
      }
      InputException.requireRange("--header-row", headerRow, 0, 999);
    }
  }

  /** With {@code allowPartial}, a damaged file gives its dies up to the damage. */
  public record Stdf(boolean allowPartial) implements Serializable {}

  /** What rows are that have the same key. */
  public enum Repeats {
    /** As the rule for the same die says. */
    AUTO,
    /** Tests of one die, even without a wafer. */
    RETESTS,
    /** Different dies. */
    DIES
  }

  /**
   * What the user says of the dies.
   *
   * @param byPartId whether part ids name dies, and are no mere counters
   * @param namePattern where a file's name has its lot, wafer and step; empty for nowhere
   * @param passBins the hard bins that pass; empty to go by the files
   * @param remembered whether those are a model's, and so hold only where there are hard bins
   * @param moves how the coordinates of some steps or files are aligned
   */
  public record Dies(
      Retest retest,
      Repeats repeats,
      boolean byPartId,
      String namePattern,
      List<Integer> passBins,
      boolean remembered,
      Alignments moves)
      implements Serializable {}

  public ReadOptions {
    if (!pivot.isEmpty() && pivot.size() != 2) {
      throw Refusal.of(
          "Cannot use --pivot %s: name two columns, as in --pivot test,value.",
          String.join(",", pivot));
    }
  }

  /** For a job that wants these tests, and uses the other columns for something else. */
  public ReadOptions wanting(TestFilter tests, List<String> otherColumns) {
    return new ReadOptions(columns, roles, csv, stdf, dies, sameTests, pivot, tests, otherColumns);
  }

  /** For a second table that is read for its key and one column, and is spelled in its own way. */
  public ReadOptions forLabels(String label) {
    Map<DieColumn, String> named = new HashMap<>(columns);
    named.values().removeIf("none"::equalsIgnoreCase);
    Csv own = new Csv(csv.encoding, Decimal.AUTO, csv.missing, 0);
    TestFilter none = new TestFilter(List.of(), List.of("*"));
    Dies moved =
        new Dies(
            dies.retest,
            dies.repeats,
            dies.byPartId,
            dies.namePattern,
            dies.passBins,
            dies.remembered,
            dies.moves.forLabels());
    return new ReadOptions(
        named, roles, own, stdf, moved, Map.of(), List.of(), none, List.of(label));
  }

  /** With the pass bins that a model remembers. */
  public ReadOptions passing(List<Integer> bins) {
    Dies judged =
        new Dies(
            dies.retest, dies.repeats, dies.byPartId, dies.namePattern, bins, true, dies.moves);
    return new ReadOptions(columns, roles, csv, stdf, judged, sameTests, pivot, filter, others);
  }

  /** For a table whose rows are no tests, so that none replaces another. */
  public ReadOptions keepingRepeats() {
    Dies all =
        new Dies(
            dies.retest,
            Repeats.DIES,
            dies.byPartId,
            dies.namePattern,
            dies.passBins,
            dies.remembered,
            dies.moves);
    return new ReadOptions(columns, roles, csv, stdf, all, sameTests, pivot, filter, others);
  }

  /** For the files of a lot table, whose keys and columns were settled when they were imported. */
  public ReadOptions forLotTable() {
    Dies settled =
        new Dies(dies.retest, dies.repeats, dies.byPartId, "", List.of(), false, Alignments.NONE);
    return new ReadOptions(
        Map.of(),
        GivenRoles.NONE,
        csv,
        stdf,
        settled,
        sameTests,
        List.of(),
        TestFilter.ALL,
        List.of());
  }

  /** Which of a file's columns describe the die. */
  public Map<DieColumn, String> described(List<String> names) {
    return ColumnNames.find(
        names.stream()
            .filter(name -> roles.of(name).map(role -> role.column().isPresent()).orElse(true))
            .toList(),
        columns);
  }

  /** The role that the user or its name gives a column which does not describe the die. */
  public ColumnRole role(StructField field, Set<String> notTests) {
    return roles
        .of(field.name())
        .or(() -> ColumnNames.ofRun(field))
        .orElse(
            field.dataType() instanceof NumericType && !notTests.contains(field.name())
                ? ColumnRole.TEST
                : ColumnRole.OTHER);
  }

  /** The columns without a role that are read as tests, if they hold numbers. */
  public List<String> wanted(List<StructField> fields) {
    Set<String> notTests = ColumnNames.notTests(fields);
    notTests.removeIf(name -> roles.is(name, ColumnRole.TEST));
    return filter.select(fields.stream().map(StructField::name).toList(), notTests).stream()
        .filter(name -> roles.of(name).orElse(ColumnRole.TEST) == ColumnRole.TEST)
        .filter(name -> Names.find(name, others).isEmpty())
        .toList();
  }
}
