package dev.waferscreen.internal.check;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static dev.waferscreen.internal.die.Label.GOOD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A leak is a gap of more than 0.2 and of more than four pooled standard errors. */
public class MissingValueLeaksTest {
  private static MissingValueLeaks counts(
      long defective, long good, long missingDefective, long missingGood) {
    MissingValueLeaks counts = new MissingValueLeaks(2);
    counts.addDies(DEFECTIVE, defective);
    counts.addDies(GOOD, good);
    counts.addMissing(DEFECTIVE, 1, missingDefective);
    counts.addMissing(GOOD, 1, missingGood);
    return counts;
  }

  /** With 1,000 dies in each class, four standard errors are at most 0.09. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # defective dies without it, good ones without it, warnings
          201,                         0,                    1
          200,                         0,                    0
          0,                           201,                  1
          900,                         750,                  0
          1000,                        1000,                 0
          """)
  void manyDiesNeedAGapOfAFifthEitherWay(long defective, long good, int warnings) {
    assertThat(leaks(counts(1000, 1000, defective, good), List.of("a", "b"))).hasSize(warnings);
  }

  /** The gaps are 4.05, 3.58, 4.28 and 3.17 standard errors. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # defective, good, defective without it, good without it, warnings
          10,          10,   10,                   1,               1
          10,          10,   9,                    1,               0
          10,          100,  6,                    10,              1
          10,          100,  5,                    12,              0
          """)
  void fewDiesNeedFourStandardErrors(
      long defective, long good, long missingDefective, long missingGood, int warnings) {
    assertThat(leaks(counts(defective, good, missingDefective, missingGood), List.of("a", "b")))
        .hasSize(warnings);
  }

  @Test
  void oneClassAloneShowsNoLeak() {
    assertThat(leaks(counts(0, 100, 0, 90), List.of("a", "b"))).isEmpty();
  }

  @Test
  void namesTheLeakingTestWithItsSharesOverAllPartitions() {
    MissingValueLeaks counts = counts(60, 100, 50, 0);

    counts.merge(counts(40, 300, 25, 20));

    // These are 75 of 100 and 20 of 400 dies.
    assertThat(leaks(counts, List.of("a", "b")))
        .singleElement()
        .asString()
        .contains("'b'", "75% of the defective and 5% of the good")
        .doesNotContain("'a'");
  }

  /** The texts of the warnings. */
  public static List<String> leaks(MissingValueLeaks counts, List<String> tests) {
    Warnings warnings = new Warnings();
    counts.check(tests, warnings);
    return warnings.list().stream().map(Warning::text).toList();
  }
}
