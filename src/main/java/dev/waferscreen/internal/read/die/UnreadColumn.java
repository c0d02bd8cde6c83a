package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.lot.VerdictHint;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.collections4.SetUtils;

/**
 * A column that is not read as a verdict, with how often each value stands on the parts that
 * passed, that failed, and that have no verdict. No value is the empty text.
 */
record UnreadColumn(
    PassFailColumn flag,
    Map<String, Long> passed,
    Map<String, Long> failed,
    Map<String, Long> unjudged) {
  private static final Pattern REAL = Pattern.compile("-?\\d*\\.\\d+([eE].*)?");
  private static final Pattern BIN = Pattern.compile("(?i)[hs]?bin[ _#-]?\\d.*");

  /**
   * Whether it may be a verdict that fails a part which has not failed.
   *
   * @param failingBins of the parts that failed; with the empty text for those that failed
   *     otherwise
   */
  boolean mayFailMore(Set<String> failingBins) {
    Map<String, Long> shipping = new HashMap<>(passed);
    unjudged.forEach((value, parts) -> shipping.merge(value, parts, Long::sum));
    Set<String> all = SetUtils.union(shipping.keySet(), failed.keySet());
    // One letter alone may be anything, such as a flat or a fast corner.
    boolean worded =
        all.stream()
                .anyMatch(
                    value ->
                        BIN.matcher(value).matches() || (value.length() > 1 && isVerdict(value)))
            || (flag.finds(Verdict.PASS, all) && flag.finds(Verdict.FAIL, all));
    if ((!worded && flag.name() == VerdictHint.NONE)
        || all.stream().anyMatch(REAL.asMatchPredicate())) {
      return false;
    }
    if (flag.finds(Verdict.FAIL, shipping.keySet())
        || passed.keySet().stream().anyMatch(PassFailColumn::isUnfinished)) {
      return true;
    }
    boolean likely = flag.name() == VerdictHint.BIN || flag.name() == VerdictHint.LIKELY;
    return (shipping.size() > 1
            && (flag.name().isFlag()
                || failingBins.isEmpty()
                || (likely && !refinesTheVerdict(failingBins))))
        || (unjudged.size() > 1 && isOnlyWhereNone());
  }

  private boolean isVerdict(String value) {
    return flag.read(value) == Verdict.PASS || flag.read(value) == Verdict.FAIL;
  }

  /**
   * Soft bins and grades divide the passing parts, and give the failed ones values of their own.
   * The bins of another test do not.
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
    long own = sum(failed) - failed.getOrDefault("", 0L) - usual;
    return own > usual
        && values.stream()
            .skip(1)
            .noneMatch(value -> failed.containsKey(value) || failingBins.contains(value));
  }

  /** Among several files, it may be the verdict of just those that have no other. */
  private boolean isOnlyWhereNone() {
    return SetUtils.union(passed.keySet(), failed.keySet()).stream().allMatch(String::isEmpty);
  }

  /** Whatever its name: many parts pass, and the passing value is 0 or 1. */
  boolean looksLikeBins() {
    long parts = sum(unjudged) - unjudged.getOrDefault("", 0L);
    return isOnlyWhereNone()
        && unjudged.keySet().stream().filter(value -> !value.isEmpty()).count() > 1
        && Stream.of("0", "1", "true", "false")
            .anyMatch(value -> 5 * unjudged.getOrDefault(value, 0L) > 2 * parts);
  }

  private static long sum(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}
