package dev.waferscreen.internal.learn.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.learn.boost.BinCondition;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import dev.waferscreen.internal.learn.boost.LogisticFit;
import dev.waferscreen.internal.learn.boost.Term;
import dev.waferscreen.testing.BinnedDies;
import java.util.List;
import org.junit.jupiter.api.Test;

class PruningTest {
  private final BinnedColumns columns =
      BinnedDies.of(1000, 2, (die, values, random) -> die % 10 == 0).tests().columns();

  private Term below(int test, int bin, double weight) {
    return new Term(new BinCondition(test, 1, bin, true), weight);
  }

  private Term from(int test, int bin, double weight) {
    return new Term(new BinCondition(test, bin, columns.edges().get(test).bins(), true), weight);
  }

  private List<Term> joined(Term... terms) {
    return Pruning.joined(new LogisticFit(0, 0, 0, List.of(terms)), columns).terms();
  }

  @Test
  void twoLimitsOfLikeWeightBecomeARangeAndWhatIsLeft() {
    assertThat(joined(below(0, 10, 2), from(0, 30, 2.5)))
        .containsExactly(from(0, 30, 0.5), new Term(new BinCondition(0, 10, 30, false), 2));
  }

  @Test
  void twoLimitsThatOverlapBecomeThatRangeAndTheInterceptTakesTheRest() {
    LogisticFit fit = new LogisticFit(0, 0, -7, List.of(below(0, 30, 2), from(0, 10, 2.5)));

    assertThat(Pruning.joined(fit, columns))
        .isEqualTo(
            new LogisticFit(
                0,
                0,
                -5,
                List.of(from(0, 10, 0.5), new Term(new BinCondition(0, 10, 30, true), 2))));
  }

  @Test
  void limitsThatDifferInWeightOrTestOrThatOnlyMeetStayApart() {
    Term[] terms = {below(0, 10, 1), from(0, 30, 2.5), from(1, 30, 1), from(0, 10, 1)};

    assertThat(joined(terms)).containsExactly(terms);
  }
}
