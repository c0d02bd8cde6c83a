package dev.waferscreen.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.program.TestDefinition;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScorecardTest {
  @Test
  void sumsTheCicsOfATestOverRangesThatDoNotOverlap() {
    List<Cic> cics =
        List.of(
            new Cic("a", 1e-6, 5e-6, false, 100, 0, 0),
            new Cic("a", 3e-6, Double.POSITIVE_INFINITY, true, 20, 0, 0));

    assertThat(new Scorecard.Line(TestDefinition.of("a", "A"), Scorecard.ranges(cics)).describe())
        .isEqualTo("< 1 \u00b5A: +100; 3 \u00b5A to 5 \u00b5A: +20; >= 5 \u00b5A: +120");
  }
}
