package dev.waferscreen.internal.learn.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.learn.bins.BinRule;
import dev.waferscreen.internal.learn.bins.Columns;
import dev.waferscreen.internal.learn.bins.Fit;
import dev.waferscreen.internal.learn.bins.Step;
import dev.waferscreen.testing.BinnedDies;
import java.util.List;
import org.junit.jupiter.api.Test;

class PruningTest {
  private final Columns columns =
      BinnedDies.of(1000, 2, (die, values, random) -> die % 10 == 0).tests().columns();

  private Step below(int test, int bin, double weight) {
    return new Step(new BinRule(test, 1, bin, true), weight);
  }

  private Step from(int test, int bin, double weight) {
    return new Step(new BinRule(test, bin, columns.edges().get(test).bins(), true), weight);
  }

  private List<Step> joined(Step... steps) {
    return Pruning.joined(new Fit(0, 0, 0, List.of(steps)), columns).steps();
  }

  @Test
  void twoLimitsOfLikeWeightBecomeARangeAndWhatIsLeft() {
    assertThat(joined(below(0, 10, 2), from(0, 30, 2.5)))
        .containsExactly(from(0, 30, 0.5), new Step(new BinRule(0, 10, 30, false), 2));
  }

  @Test
  void twoLimitsThatOverlapBecomeThatRangeAndTheInterceptTakesTheRest() {
    Fit fit = new Fit(0, 0, -7, List.of(below(0, 30, 2), from(0, 10, 2.5)));

    assertThat(Pruning.joined(fit, columns))
        .isEqualTo(
            new Fit(
                0, 0, -5, List.of(from(0, 10, 0.5), new Step(new BinRule(0, 10, 30, true), 2))));
  }

  @Test
  void limitsThatDifferInWeightOrTestOrThatOnlyMeetStayApart() {
    Step[] steps = {below(0, 10, 1), from(0, 30, 2.5), from(1, 30, 1), from(0, 10, 1)};

    assertThat(joined(steps)).containsExactly(steps);
  }
}
