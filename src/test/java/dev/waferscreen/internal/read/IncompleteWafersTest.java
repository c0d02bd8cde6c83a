package dev.waferscreen.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class IncompleteWafersTest {
  private static String warned(IncompleteWafers wafers) {
    Warnings warnings = new Warnings();
    wafers.warn(warnings);
    return warnings.all().stream().map(Warning::text).collect(Collectors.joining());
  }

  private static String warned(int... sizes) {
    IncompleteWafers all = new IncompleteWafers();
    for (int i = 0; i < sizes.length; i++) {
      IncompleteWafers one = new IncompleteWafers();
      one.add(
          KeyText.of(List.of("L", "W" + (i + 1))),
          List.of(new IncompleteWafers.Dies("", Verdict.PASS, sizes[i])));
      all.merge(one);
    }
    return warned(all);
  }

  @Test
  void namesAWaferWithFewerDiesThanItsLot() {
    assertThat(warned(377, 340, 377, 376)).contains(": L / W2 has 340 of 377 dies.");
    assertThat(warned(150, 377)).contains(": L / W1 has 150 of 377 dies.");
  }

  @Test
  void wafersThatDifferAnywayAreNotShort() {
    assertThat(warned(350, 290, 320, 335, 270)).isEmpty();
  }

  @Test
  void inALaterStepOnlyThePassingDiesAreMissed() {
    IncompleteWafers wafers = new IncompleteWafers();
    IncompleteWafers.Dies both = new IncompleteWafers.Dies("CP1 and CP2", Verdict.PASS, 60);
    wafers.add(
        KeyText.of(List.of("L", "1")),
        List.of(both, new IncompleteWafers.Dies("CP1", Verdict.FAIL, 40)));
    wafers.add(
        KeyText.of(List.of("L", "2")),
        List.of(both, new IncompleteWafers.Dies("CP1", Verdict.PASS, 40)));

    assertThat(warned(wafers)).contains(": L / 2 has 60 of 100 dies in CP2.");
  }
}
