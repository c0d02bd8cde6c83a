package dev.waferscreen.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.die.WaferKey;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.LotCounter.Outcome;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class IncompleteWafersTest {
  private static String warning(IncompleteWafers wafers) {
    Warnings warnings = new Warnings();
    wafers.warn(warnings);
    return warnings.all().stream().map(Warning::text).collect(Collectors.joining());
  }

  /** The wafers W1, W2 and so on have these numbers of dies. */
  private static String warningForSizes(long... sizes) {
    IncompleteWafers all = new IncompleteWafers();
    for (int i = 0; i < sizes.length; i++) {
      IncompleteWafers wafer = new IncompleteWafers();
      wafer.add(new WaferKey("L", "W" + (i + 1)).text(), Map.of(outcome(Verdict.PASS), sizes[i]));
      all.merge(wafer);
    }
    return warning(all);
  }

  private static Outcome outcome(Verdict verdict, String... steps) {
    return new Outcome(List.of(steps), "", verdict);
  }

  @Test
  void namesAWaferWithFewerDiesThanTheOthers() {
    assertThat(warningForSizes(377, 340, 377, 376)).contains(": L / W2 has 340 of 377 dies.");
  }

  @Test
  void ofTwoWafersTheLargerIsTakenAsComplete() {
    assertThat(warningForSizes(150, 377)).contains(": L / W1 has 150 of 377 dies.");
  }

  @Test
  void wafersThatDifferAnywayAreComplete() {
    assertThat(warningForSizes(350, 290, 320, 335, 270)).isEmpty();
  }

  @Test
  void inALaterStepOnlyThePassingDiesAreMissed() {
    IncompleteWafers wafers = new IncompleteWafers();
    Outcome both = outcome(Verdict.PASS, "CP1", "CP2");
    wafers.add(new WaferKey("L", "1").text(), Map.of(both, 60L, outcome(Verdict.FAIL, "CP1"), 40L));
    wafers.add(new WaferKey("L", "2").text(), Map.of(both, 60L, outcome(Verdict.PASS, "CP1"), 40L));
    assertThat(warning(wafers)).contains(": L / 2 has 60 of 100 dies in CP2.");
  }
}
