package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnreadColumnTest {
  private static Map<String, Long> counts(String values) {
    return values == null
        ? Map.of()
        : Stream.of(values.split(" "))
            .collect(
                Collectors.groupingBy(
                    value -> value.equals("-") ? "" : value, Collectors.counting()));
  }

  /** The column's value on each part, where a dash is an empty cell. Hard bin 5 fails. */
  @ParameterizedTest
  @CsvSource(
      useHeadersInDisplayName = true,
      delimiter = '|',
      textBlock =
          """
          column       | on passes      | on fails  | on others  | in doubt
          soft_bin     | 1 1 2          | 5 6       |            | false
          soft_bin     | 1 1 5          |           |            | true
          soft_bin     | 1 1 5          | 50        |            | true
          Final Bin    | 1 1 5          | 5 5       |            | true
          CP2_BIN      | 1 1 7          | - -       |            | true
          hard_bin_hot | 1 1 7          | 1 1 8     |            | true
          prev_bin     | 1 1 5          | 5         |            | false
          AOI_PASS     | 1 1 0          | 1 0       |            | true
          AOI          | OK VISUAL_FAIL | OK        |            | true
          Status       | PASS ABORT     | FAIL      |            | true
          Status       | PASS PASS      | FAIL      |            | false
          Grade        | A B            | - -       |            | false
          Class        |                |           | BIN1 BIN5  | true
          BIN_OUT      | - -            | - -       | 1 5        | true
          corner_name  | F S T          |           |            | false
          pass_band    | 0.5 0.7        |           |            | false
          """)
  void aColumnIsInDoubtOnlyIfItCouldFailMore(
      String column, String passed, String failed, String unjudged, boolean doubt) {
    UnreadColumn unread =
        new UnreadColumn(
            PassFailColumn.of(column), counts(passed), counts(failed), counts(unjudged));

    assertThat(unread.mayFailMore(failed == null ? Set.of() : Set.of("5"))).isEqualTo(doubt);
  }
}
