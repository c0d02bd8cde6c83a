package dev.waferscreen.internal.outlier.budget;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.outlier.rule.MeasurementScoring;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.program.SpecLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The limits that are written are those that were applied, and each wafer has its own. */
class LimitsInUnitsTest {
  private static Screening screen(
      OutlierSettings settings, TestDefinition test, SquareWafer... lot) {
    return Screening.of(new MeasurementScoring(settings, List.of(test), Map.of()), lot);
  }

  private static boolean passes(double[] ends, double value) {
    return IntStream.range(0, ends.length / 2)
        .anyMatch(range -> value >= ends[2 * range] && value <= ends[2 * range + 1]);
  }

  @Property(seed = "1", tries = 150)
  void aDieIsFlaggedIfAndOnlyIfItLiesOutsideItsWrittenLimits(@ForAll long seed) {
    Random random = new Random(seed);
    SquareWafer[] lot =
        Stream.generate(() -> new SquareWafer(random.nextInt(2, 25), 1, random))
            .limit(5)
            .toArray(SquareWafer[]::new);
    double mode = random.nextBoolean() ? 25 : 0;
    double site = random.nextBoolean() ? 4 : 0;
    double resolution = random.nextBoolean() ? 1 : 1e-3;
    int outliers = random.nextInt(20, 300);
    double spike = random.nextBoolean() ? -11 : Double.NaN;
    for (SquareWafer wafer : lot) {
      double level = random.nextInt(3);
      Arrays.setAll(wafer.sites, die -> die % 2);
      wafer.change(
          0,
          (die, value) ->
              value * (random.nextInt(outliers) == 0 ? 12 : 1) + level + site * (die % 2));
      wafer.change(
          0,
          (die, value) -> resolution * Math.rint((value + (die % 3 == 0 ? mode : 0)) / resolution));
      wafer.change(0, (die, value) -> spike < 0 && random.nextInt(70) == 0 ? spike : value);
    }
    TestDefinition test =
        new TestDefinition(
            "t", "", random.nextDouble(-14, 0), mode + site + random.nextDouble(3, 9));
    OutlierSettings settings =
        random.nextInt(4) == 0
            ? Screening.sixSigmas(Rule.PAT)
            : Screening.budget(random.nextInt(1, 20) / 10.0 + "%", Rule.PAT);

    Screening screening = screen(settings, test, lot);

    Assume.that(!screening.group().scored().profiles().get(0).codes().any());
    Set<Integer> outside = new TreeSet<>();
    for (int wafer = 1; wafer <= lot.length; wafer++) {
      double[] values = lot[wafer - 1].values[0];
      for (LimitsInUnits.Limit limit : screening.limits(wafer)) {
        for (int die = 0; die < values.length; die++) {
          if ((limit.site().isEmpty() || limit.site().equals("" + die % 2))
              && !passes(limit.band().ends(), values[die])) {
            outside.add(Screening.id(wafer, die));
          }
        }
      }
    }
    assertThat(screening.flagged()).isEqualTo(outside);
  }

  @Test
  void eachWaferIsHeldToItsOwnTesterLimits() {
    Random random = new Random(1);
    SquareWafer first = new SquareWafer(12, 1, random);
    SquareWafer second = new SquareWafer(12, 1, random);
    first.values[0][7] = 3.75;
    second.values[0][7] = 3.75;
    TestDefinition test =
        new TestDefinition("t", "", -9, 3.5)
            .withLimitsByWafer(
                Map.of(new TestDefinition.WaferStep(Screening.key(2), ""), new SpecLimits(-9, 4)));

    Screening screening = screen(Screening.budget("1%", Rule.PAT), test, first, second);

    assertThat(screening.reasons())
        .containsExactly(Map.entry(7, "pat: t is 3.75, outside the tester's limits"));
    assertThat(screening.limits(1).get(0).band().high()).isEqualTo(3.5);
    assertThat(screening.limits(2).get(0).band().high()).isEqualTo(4);
  }

  @Test
  void testerLimitsThatManyPassingDiesBreakAreNeitherAppliedNorWritten() {
    Screening screening =
        screen(
            Screening.budget("1%", Rule.PAT),
            new TestDefinition("t", "", -1.5, 1.5),
            new SquareWafer(30, 1, new Random(1)));

    assertThat(screening.flagged()).isEmpty();
    assertThat(screening.limits(1).get(0).band().high()).isGreaterThan(3);
  }
}
