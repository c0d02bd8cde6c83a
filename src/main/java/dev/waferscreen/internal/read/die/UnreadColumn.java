package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.read.column.VerdictHint;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.collections4.SetUtils;

/**
 * A column that is not read as a verdict, with how often each value occurs on the parts that
 * passed, that failed, and that have no verdict. Null counts as the empty text.
 */
record UnreadColumn(
    PassFailColumn reader,
    Map<String, Long> passed,
    Map<String, Long> failed,
    Map<String, Long> unjudged)
    implements VerdictDoubts.Doubt {
  private static final Pattern DECIMAL = Pattern.compile("-?\\d*\\.\\d+([eE].*)?");
  private static final Pattern BIN = Pattern.compile("(?i)[hs]?bin[ _#-]?\\d.*");

  static UnreadColumn of(String column, ColumnValues values) {
    return new UnreadColumn(
        PassFailColumn.of(column),
        values.on(column, Verdict.PASS),
        values.on(column, Verdict.FAIL),
        values.on(column, Verdict.NONE));
  }

  private Set<String> values() {
    Set<String> values = new TreeSet<>(KeyText.ORDER);
    Stream.of(passed, failed, unjudged).forEach(counts -> values.addAll(counts.keySet()));
    return values;
  }

  /**
   * Whether it may be a verdict that fails a part which has not failed so far.
   *
   * @param failingBins the hard bins of the failed parts, with the empty text for a stated fail
   */
  boolean mayFailMore(Set<String> failingBins) {
    Set<String> notFailed = SetUtils.union(passed.keySet(), unjudged.keySet());
    Set<String> all = values();

    boolean worded =
        all.stream().anyMatch(value -> BIN.matcher(value).matches() || isVerdictWord(value))
            || (reader.finds(Verdict.PASS, all) && reader.finds(Verdict.FAIL, all));
    if ((!worded && reader.hint() == VerdictHint.NONE)
        || all.stream().anyMatch(DECIMAL.asMatchPredicate())) {
      return false;
    }
    if (reader.finds(Verdict.FAIL, notFailed)
        || passed.keySet().stream().anyMatch(PassFailColumn::isUnfinished)) {
      return true;
    }
    boolean likely = reader.hint() == VerdictHint.BIN || reader.hint() == VerdictHint.LIKELY;
    boolean mayBeVerdict =
        reader.hint().isPassFail()
            || failingBins.isEmpty()
            || (likely && !refinesTheVerdict(failingBins));
    return (notFailed.size() > 1 && mayBeVerdict) || (unjudged.size() > 1 && isOnlyOnUnjudged());
  }

  /** One letter alone may be anything: F may also be a flat or a fast corner. */
  private boolean isVerdictWord(String value) {
    Verdict verdict = reader.read(value);
    return value.length() > 1 && (verdict == Verdict.PASS || verdict == Verdict.FAIL);
  }

  /**
   * Whether it only subdivides the known verdicts, as soft bins and grades do. Then the failed
   * parts mostly have values of their own, and no rarer value of a passing part is also that of a
   * fail.
   */
  private boolean refinesTheVerdict(Set<String> failingBins) {
    List<String> values =
        passed.keySet().stream()
            .filter(value -> !value.isEmpty())
            .sorted(Comparator.<String, Long>comparing(passed::get).reversed())
            .toList();
    if (values.size() < 2) {
      return true;
    }
    long usual = failed.getOrDefault(values.get(0), 0L);
    long own = Counters.sum(failed) - failed.getOrDefault("", 0L) - usual;
    return own > usual
        && values.stream()
            .skip(1)
            .noneMatch(value -> failed.containsKey(value) || failingBins.contains(value));
  }

  /** Whether only parts without a verdict have it, as when one file names its bins otherwise. */
  private boolean isOnlyOnUnjudged() {
    return SetUtils.union(passed.keySet(), failed.keySet()).stream().allMatch(String::isEmpty);
  }

  /** Whether it varies, and over 40% of the parts have one value that may mean a pass. */
  boolean looksLikeBins() {
    long parts = Counters.sum(unjudged) - unjudged.getOrDefault("", 0L);
    return isOnlyOnUnjudged()
        && unjudged.keySet().stream().filter(value -> !value.isEmpty()).count() > 1
        && Stream.of("0", "1", "true", "false")
            .anyMatch(value -> 5 * unjudged.getOrDefault(value, 0L) > 2 * parts);
  }

  @Override
  public String text() {
    boolean mayBeTest =
        reader.hint() == VerdictHint.NONE
            && values().stream().allMatch(value -> value.matches("-?\\d*"));
    return Numbers.format(
        "The column '%s' may hold the tester's verdict, with the values %s, and is not read as one."
            + " If it does, give --role '%1$s=verdict:VALUE' with its passing value. If not, give"
            + " --role '%1$s=%3$s'.",
        reader.column(),
        Names.list(values()),
        (mayBeTest ? ColumnRole.TEST : ColumnRole.OTHER).word());
  }
}
