package dev.waferscreen.internal.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.report.ScoredLot;
import dev.waferscreen.internal.report.data.InputFindings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InputTextTest {
  @Test
  void inspectShowsTheYieldTheBinsTheRolesTheTestsAndWhatIsNoTest() {
    String text =
        InputText.inspected(
            new InputFindings(
                ScoredLot.input(),
                List.of(new TestDefinition("vdd", "V", 1, 2)),
                Map.of("Bin#", ColumnRole.HARD_BIN),
                List.of()));

    assertThat(text)
        .isEqualTo(
            """
            Read 1 file with 1 lot, 1 wafer and 100 dies, after 3 retests. At the tester 90 passed (90.0%) and 8
            failed, with 2 left without a verdict. A die is named by lot, wafer, x, y.

              Lot / wafer  Dies  Retests  Passed  Failed  Yield
              L / 1         100        3      90       8  90.0%

              Hard bin  Verdict  Dies  Share
              1            pass    90  90.0%
              5            fail     8   8.0%
              none         none     2   2.0%

              Column      Role
              Bin#    hard_bin
              The tests follow. --role COLUMN=ROLE corrects any role.

              1 test  Step  Units  Low limit  High limit
              vdd               V          1           2

            No test (it is not numeric): operator.\
            """);
  }
}
