package dev.waferscreen.internal.check;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Warns of instrument codes: numbers such as 9.91e37 or -999, which a tester logs in place of a
 * reading when an instrument overflows or clamps.
 */
public final class CodeWarnings {
  /** A test's codes, the dies that have one, and how many of those dies are not flagged. */
  public record Test(String name, List<Double> codes, long dies, long unflagged) {
    private String describe() {
      String fate = unflagged == 0 ? "all flagged" : Numbers.count(unflagged) + " not flagged";
      return Numbers.format(
          "'%s' has %s on %s, %s", name, list(codes), Numbers.of(dies, "die"), fate);
    }
  }

  private CodeWarnings() {}

  /** Takes the codes of the training dies, by test. */
  public static void ofTraining(Map<String, List<Double>> codes, Warnings warnings) {
    if (!codes.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Some training dies have an instrument's overflow or clamp code: %s. A code is in no"
              + " statistic, but a Cic may hold it.",
          listing(
              codes.entrySet().stream()
                  .map(test -> "'" + test.getKey() + "' has " + list(test.getValue()))));
    }
  }

  /** It is a doubt if a die with a code is not flagged, since that die would ship untested. */
  public static void ofResult(List<Test> tests, String advice, Warnings warnings) {
    boolean doubt = tests.stream().anyMatch(test -> test.unflagged > 0);
    if (!tests.isEmpty()) {
      warnings.add(
          doubt ? Warning.Kind.LOST_DATA : Warning.Kind.LEFT_OUT,
          "Some dies have an instrument's overflow or clamp code in place of a reading: %s.%s",
          listing(
              tests.stream()
                  .sorted(Comparator.comparingLong(test -> -test.unflagged))
                  .map(Test::describe)),
          doubt ? " " + advice : "");
    }
  }

  /** Such as {@code -999 or 9.91e+37}. */
  public static String list(List<Double> codes) {
    return codes.stream().map(Numbers::limit).distinct().collect(Collectors.joining(" or "));
  }

  private static Listing listing(Stream<String> phrases) {
    return new Listing(phrases.toList(), "; ", "; and ");
  }
}
