package dev.waferscreen.internal.read.die;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.read.column.VerdictHint;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PassFailColumnTest {
  @ParameterizedTest
  @CsvSource({
    "Result, ' Pass ', PASS",
    "Result, NG, FAIL",
    "Result, FAIL(12), FAIL",
    "Result, FAILSAFE, NONE",
    "Sort, LEAK_FAIL, FAIL",
    "Sort, BIN1_PASS, PASS",
    "Sort, no fail, NONE",
    "Result, 1, NONE",
    "pass_fail, true, NONE",
    "pass_fail, ABORT, NONE",
    "pass_fail, NaN,",
    "PASSFG, 1.0, PASS",
    "PASSFG, False, FAIL",
    "is_fail, 1, FAIL",
    "is_fail, no, PASS",
    "Bin#, p, PASS"
  })
  void readsAValueByItsWordsAndItsColumnsName(String column, String value, Verdict verdict) {
    assertThat(PassFailColumn.of(column).read(value)).isEqualTo(verdict);
  }

  @Test
  void onlyTheValuesThatTheUserListsPass() {
    PassFailColumn status = new PassFailColumn("Status", VerdictHint.PASSING, List.of("0", "a"));

    assertThat(Stream.of("0.0", "A", "1", "pass", "").map(status::read))
        .containsExactly(Verdict.PASS, Verdict.PASS, Verdict.FAIL, Verdict.FAIL, null);
  }
}
