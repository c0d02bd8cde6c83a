package dev.waferscreen.internal.message;

import dev.waferscreen.internal.text.Numbers;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What every command says of an instrument's overflow and clamp codes. */
public final class CodeWarnings {
  private static final int NAMED = 5;

  /** A test's codes, the dies that have one, and those of them that are not flagged. */
  public record Test(String name, List<Double> codes, long dies, long unflagged) {}

  private CodeWarnings() {}

  /** Takes the codes of the training dies, by test. */
  public static void ofTraining(Map<String, List<Double>> codes, Warnings warnings) {
    if (!codes.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Some training dies have an instrument's overflow or clamp code: %s. A code is in no"
              + " statistic, but a Cic may hold it.",
          some(codes.entrySet(), test -> "'" + test.getKey() + "' has " + list(test.getValue())));
    }
  }

  /** It is a doubt if any such die is not flagged. */
  public static void ofResult(List<Test> tests, String advice, Warnings warnings) {
    if (tests.isEmpty()) {
      return;
    }
    boolean doubt = tests.stream().anyMatch(test -> test.unflagged > 0);
    warnings.add(
        doubt ? Warning.Kind.LOST_DATA : Warning.Kind.LEFT_OUT,
        "Some dies have an instrument's overflow or clamp code in place of a reading: %s.%s",
        some(
            tests.stream().sorted(Comparator.comparingLong(test -> -test.unflagged)).toList(),
            test ->
                Numbers.format(
                    "'%s' has %s on %s, %s",
                    test.name,
                    list(test.codes),
                    Numbers.of(test.dies, "die"),
                    test.unflagged == 0
                        ? "all flagged"
                        : Numbers.count(test.unflagged) + " not flagged")),
        doubt ? " " + advice : "");
  }

  public static String list(List<Double> codes) {
    return codes.stream().map(Numbers::limit).distinct().collect(Collectors.joining(" or "));
  }

  private static <T> String some(Collection<T> tests, Function<T, String> text) {
    String more = "; and " + Numbers.of((long) tests.size() - NAMED, "more test");
    return tests.stream()
        .limit(NAMED)
        .map(text)
        .collect(Collectors.joining("; ", "", tests.size() > NAMED ? more : ""));
  }
}
