package dev.waferscreen.internal.read.options;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * How to read files, where their content does not say. {@link ReadArguments} parses these.
 *
 * @param columns the user's names for the key columns
 * @param roles what the user says of any column; the key columns are in {@code columns} too
 * @param allowPartial whether a damaged STDF file gives its dies up to the damage
 * @param sameTests for a test's new name, the old one that the user declares to be the same test
 * @param pivot empty, or the columns of a long table with the test's name and its value
 * @param reserved columns that the job uses for something other than a test, such as the label
 */
public record ReadOptions(
    Map<DieColumn, String> columns,
    GivenRoles roles,
    Csv csv,
    boolean allowPartial,
    Dies dies,
    Map<String, String> sameTests,
    List<String> pivot,
    TestFilter filter,
    List<String> reserved)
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

  /** Where the encoding is empty or the header row is 0, the file's content decides. */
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

  /** What rows with the same key are. */
  public enum Repeats {
    /** Whatever the files suggest. */
    AUTO,
    /** Tests of one die, even without a wafer. */
    RETESTS,
    /** Different dies. */
    DIES
  }

  /**
   * How rows become dies, and which of those pass.
   *
   * @param byPartId whether part ids name dies, and are no mere counters
   * @param namePattern where a file's name has its lot, wafer and step; empty for nowhere
   * @param passBins the hard bins that pass; empty to go by the files
   * @param binsFromModel whether those are a model's, and so hold only where there are hard bins
   */
  public record Dies(
      Retest retest,
      Repeats repeats,
      boolean byPartId,
      String namePattern,
      List<Integer> passBins,
      boolean binsFromModel,
      Alignments alignments)
      implements Serializable {
    private Dies with(Repeats repeats, Alignments alignments) {
      return new Dies(retest, repeats, byPartId, namePattern, passBins, binsFromModel, alignments);
    }

    private Dies withModelPassBins(List<Integer> bins) {
      return new Dies(retest, repeats, byPartId, namePattern, bins, true, alignments);
    }
  }

  public ReadOptions {
    if (!pivot.isEmpty() && pivot.size() != 2) {
      throw Refusal.of(
          "Cannot use --pivot %s: name two columns, as in --pivot test,value.",
          String.join(",", pivot));
    }
  }

  /** For a job that wants these tests, and uses the other columns for something else. */
  public ReadOptions withTests(TestFilter tests, List<String> otherColumns) {
    return new ReadOptions(
        columns, roles, csv, allowPartial, dies, sameTests, pivot, tests, otherColumns);
  }

  /** For the table of labels, which has no tests, and its own header row and decimal mark. */
  public ReadOptions forLabels(String label) {
    Map<DieColumn, String> named = ColumnNames.chosen(columns);
    Csv own = new Csv(csv.encoding, Decimal.AUTO, csv.missing, 0);
    TestFilter none = new TestFilter(List.of(), List.of("*"));
    Dies moved = dies.with(dies.repeats, dies.alignments.forLabels());
    return new ReadOptions(
        named, roles, own, allowPartial, moved, Map.of(), List.of(), none, List.of(label));
  }

  /** With the pass bins that a model was fitted with. */
  public ReadOptions withModelPassBins(List<Integer> bins) {
    return with(dies.withModelPassBins(bins));
  }

  /** For a table whose rows are no tests, so that none replaces another. */
  public ReadOptions keepingRepeats() {
    return with(dies.with(Repeats.DIES, dies.alignments));
  }

  private ReadOptions with(Dies other) {
    return new ReadOptions(
        columns, roles, csv, allowPartial, other, sameTests, pivot, filter, reserved);
  }

  /** For the files of a lot table, whose keys and columns were settled when they were imported. */
  public ReadOptions forLotTable() {
    Dies settled =
        new Dies(dies.retest, dies.repeats, dies.byPartId, "", List.of(), false, Alignments.NONE);
    List<String> none = List.of();
    return new ReadOptions(
        Map.of(),
        GivenRoles.NONE,
        csv,
        allowPartial,
        settled,
        sameTests,
        none,
        TestFilter.ALL,
        none);
  }

  /** Which of a file's columns describe the die. */
  public Map<DieColumn, String> dieColumns(List<String> names) {
    Predicate<String> hasOtherRole =
        name -> roles.of(name).filter(role -> role.column().isEmpty()).isPresent();
    return ColumnNames.find(names.stream().filter(hasOtherRole.negate()).toList(), columns);
  }

  /** The role of a column that is no {@link DieColumn}. Here any number counts as a test. */
  public ColumnRole role(StructField field) {
    ColumnRole byType =
        field.dataType() instanceof NumericType ? ColumnRole.TEST : ColumnRole.OTHER;
    return roles.of(field.name()).or(() -> ColumnNames.ofRun(field)).orElse(byType);
  }

  /** Of some columns that are no {@link DieColumn}, those that are tests if they hold numbers. */
  public List<String> tests(List<StructField> fields) {
    Set<String> notTests = ColumnNames.notTests(fields);
    notTests.removeIf(name -> roles.is(name, ColumnRole.TEST));
    return filter.select(fields.stream().map(StructField::name).toList(), notTests).stream()
        .filter(name -> roles.of(name).orElse(ColumnRole.TEST) == ColumnRole.TEST)
        .filter(name -> Names.find(name, reserved).isEmpty())
        .toList();
  }
}
