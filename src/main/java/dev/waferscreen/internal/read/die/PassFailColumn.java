package dev.waferscreen.internal.read.die;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.column.VerdictHint;
import dev.waferscreen.internal.read.options.GivenRoles;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's column of words such as PASS, NG or 1 as verdicts.
 *
 * @param hint what the column's name says, which tells what true and 1 mean
 * @param passing the values that the user says pass; empty to go by the usual words
 */
record PassFailColumn(String column, VerdictHint hint, List<String> passing)
    implements Serializable {
  private static final Pattern PASS =
      Pattern.compile(
          "p|g|(bin ?\\d+[^a-z])?pass(ed|ing)?([ _]?(bin"
              + " ?)?\\d+)?|good|ok|go|accept(ed)?|\u5408\u683c|\u826f\u54c1|gut|i\\.?o\\.?");
  private static final Pattern FAIL =
      Pattern.compile(
          "f|(.*(?<!no|not)[^a-z])?fail(ed|ing|ure)?([^a-z].*)?|bad|ng|nok|not ok|no["
              + " -]?go|reject(ed)?|scrap|\u4e0d\u5408\u683c|\u4e0d\u826f|schlecht|n\\.?i\\.?o\\.?");
  private static final Pattern UNFINISHED =
      Pattern.compile(
          "abort(ed)?|err(or)?|alarm|incomplete|untested|not tested|time ?out|skip(ped)?");
  private static final Set<String> TRUE = Set.of("1", "true", "t", "yes", "y");
  private static final Set<String> FALSE = Set.of("0", "false", "f", "no", "n");
  private static final Set<String> EMPTY = Set.of("", "na", "n/a", "nan", "null", "-");

  static PassFailColumn of(String column) {
    return new PassFailColumn(column, VerdictHint.of(column), List.of());
  }

  /** For a column that {@code --role} names. In it 1 passes, unless its name is one for fails. */
  static PassFailColumn given(String column, GivenRoles roles) {
    boolean failing = VerdictHint.of(column) == VerdictHint.FAILING;
    List<String> passing = roles.passing().getOrDefault(Names.lower(column), List.of());
    return new PassFailColumn(column, failing ? VerdictHint.FAILING : VerdictHint.PASSING, passing);
  }

  /** Null for no value, and {@link Verdict#NONE} for one that says neither pass nor fail. */
  @Nullable Verdict read(@Nullable String value) {
    String word = plain(value == null ? "" : value);
    if (passing.stream().map(PassFailColumn::plain).anyMatch(word::equals)) {
      return Verdict.PASS;
    }
    if (EMPTY.contains(word)) {
      return null;
    }
    if (!passing.isEmpty()) {
      return Verdict.FAIL;
    }
    // In a column such as is_fail, F may mean false or fail. Fail is the safe reading.
    if (FAIL.matcher(word).matches()) {
      return Verdict.FAIL;
    }
    boolean yes = TRUE.contains(word);
    if ((yes || FALSE.contains(word))
        && (hint == VerdictHint.PASSING || hint == VerdictHint.FAILING)) {
      return yes == (hint == VerdictHint.PASSING) ? Verdict.PASS : Verdict.FAIL;
    }
    return PASS.matcher(word).matches() ? Verdict.PASS : Verdict.NONE;
  }

  private static String plain(String value) {
    return KeyText.number(Names.lower(value.strip()));
  }

  /** Whether a value says that a test did not come to its end. */
  static boolean isUnfinished(String value) {
    return UNFINISHED.matcher(plain(value)).matches();
  }

  /** Whether one of some values has this meaning. */
  boolean finds(Verdict verdict, Collection<String> values) {
    return values.stream().anyMatch(value -> read(value) == verdict);
  }

  /** For a column with a suggestive name: whether its values can be read as verdicts. */
  boolean isReadable(Set<String> values) {
    if (hint == VerdictHint.BIN || (hint == VerdictHint.FAILING && values.contains(""))) {
      // Without a word for a pass, these may be grades, or marks beside empty cells that pass.
      return finds(Verdict.PASS, values);
    }
    // Numbers other than 0 and 1 count something, such as the passes over a wafer.
    return (finds(Verdict.PASS, values) || finds(Verdict.FAIL, values))
        && values.stream()
            .noneMatch(value -> value.matches("[-\\d.]+") && read(value) == Verdict.NONE);
  }

  /** For a column with any name: whether it has both verdicts, and otherwise only aborted tests. */
  boolean holdsOnlyVerdicts(Set<String> values) {
    return finds(Verdict.PASS, values)
        && finds(Verdict.FAIL, values)
        && values.stream().allMatch(value -> read(value) != Verdict.NONE || isUnfinished(value));
  }

  /** For each row, the word of its verdict. */
  Column words() {
    Map<String, String> known = new ConcurrentHashMap<>();
    UDF1<String, String> word =
        value ->
            known.computeIfAbsent(
                Objects.requireNonNullElse(value, ""),
                unused -> Optional.ofNullable(read(value)).map(Verdict::word).orElse(""));
    return udf(word, DataTypes.StringType).apply(col(Names.quoted(column)).cast("string"));
  }
}
