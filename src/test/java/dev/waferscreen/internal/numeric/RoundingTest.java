package dev.waferscreen.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RoundingTest {
  @Property(seed = "1", tries = 300)
  void roundsAsDecimalArithmeticDoes(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 15) int digits) {
    Random random = new Random(seed);
    for (int i = 0; i < 100; i++) {
      // Every other value is a tie in decimal notation, or as near to one as a double gets.
      double value =
          (i % 2 == 0 ? random.nextGaussian() : random.nextInt(2000) * 5.0)
              / Math.pow(10, random.nextInt(-6, 12));

      assertThat(Rounding.significant(value, digits))
          .isEqualTo(
              new BigDecimal(value)
                  .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                  .doubleValue());
    }
  }
}
