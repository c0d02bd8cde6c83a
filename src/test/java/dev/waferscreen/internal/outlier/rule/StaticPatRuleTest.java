package dev.waferscreen.internal.outlier.rule;

import static dev.waferscreen.internal.outlier.rule.LiteralRules.assertAgree;
import static dev.waferscreen.internal.outlier.rule.LiteralRules.noisyWafer;

import dev.waferscreen.internal.numeric.Sorting;
import dev.waferscreen.internal.stats.Distribution;
import dev.waferscreen.internal.stats.RobustSigma;
import dev.waferscreen.testing.Screening;
import dev.waferscreen.testing.SquareWafer;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StaticPatRuleTest {
  @Property(seed = "1", tries = 3)
  void staticPatTakesTheReferencesSpread(@ForAll long seed) {
    SquareWafer wafer = noisyWafer(seed, 2, 0.1);
    double[] first = wafer.values[0];
    Distribution unused = Distribution.of(Sorting.finite(first), 0).orElseThrow();
    MeasurementScoring rules =
        new MeasurementScoring(
            Screening.sixSigmas(Rule.STATIC),
            Screening.tests(2),
            Map.of(0, new MeasurementScoring.ReferenceFit(new RobustSigma(1, 2, 0.5), unused)));

    assertAgree(
        Screening.of(rules, wafer).scores(Rule.STATIC),
        wafer,
        die -> first[die] < 1 ? (1 - first[die]) / 2 : (first[die] - 1) / 0.5);
  }
}
