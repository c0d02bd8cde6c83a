package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.LiteralRules.assertAgree;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.noisyWafer;

import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StackRuleTest {

  @Property(seed = "1", tries = 4)
  void theShareIsThatOfTheWafersThatFailAtThePlace(@ForAll long seed) {
    SquareWafer[] lot =
        LongStream.range(0, 4)
            .mapToObj(i -> noisyWafer(seed + i, 1, 0.5))
            .toArray(SquareWafer[]::new);

    assertAgree(
        Screening.of(Screening.sixSigmas(Rule.STACK), lot).scores(Rule.STACK),
        lot[0],
        die -> Stream.of(lot).mapToDouble(wafer -> wafer.failed[die]).sum() / 4);
  }
}
