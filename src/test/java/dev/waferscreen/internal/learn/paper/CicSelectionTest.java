package dev.waferscreen.internal.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With 100 defective and 1,000 good training dies, each share can be read off a Cic's counts. */
class CicSelectionTest {
  private static final Cic A = new Cic("a", 0, 1, true, 1, 80, 10);
  private static final Cic B = new Cic("b", 0, 1, true, 1, 31, 0);
  private static final Cic C = new Cic("c", 0, 1, true, 1, 30, 0);
  private static final Cic D = new Cic("d", 0, 1, true, 1, 35, 9);

  private static Ranking ranking(int skipped, Cic... cics) {
    return new Ranking(
        Stream.of(cics).map(cic -> new Ranking.Entry(cic, 0)).toList(),
        IntStream.range(0, skipped)
            .mapToObj(i -> new Ranking.Skipped("flat" + i, Ranking.CONSTANT, 0))
            .toList(),
        100,
        1000);
  }

  @Test
  void autoCicsTakesATenthOfAllTestsRoundedUp() {
    CicSelection auto = new CicSelection.AutoCics(null);

    assertThat(auto.select(ranking(6, A, B, C, D))).containsExactly(A);
    assertThat(auto.select(ranking(7, A, B, C, D))).containsExactly(A, B);
  }

  @Test
  void autoCicsTakesTheGivenTopOrAllThatThereAre() {
    assertThat(new CicSelection.AutoCics(3).select(ranking(0, A, B, C, D)))
        .containsExactly(A, B, C);
    assertThat(new CicSelection.AutoCics(3).select(ranking(5, A))).containsExactly(A);
  }

  @Test
  void refusesATopBeyondTheTests() {
    CicSelection two = new CicSelection.AutoCics(2);

    two.check(List.of("a", "b"));
    assertThatThrownBy(() -> two.check(List.of("a"))).hasMessageStartingWith("Cannot use --top 2");
  }

  @Test
  void bothComparisonsOfFindCicsAreStrict() {
    // A has exactly 0.01 of the good dies, and C exactly 0.3 of the defective ones.
    assertThat(new CicSelection.FindCics(0.3, 0.01).select(ranking(0, A, B, C, D)))
        .containsExactly(B, D);
  }

  @Test
  void aNearestMissWithTooManyGoodDiesAsksToRaiseTheirShare() {
    // A misses by 0.005 and B by 0.19.
    assertThatThrownBy(() -> new CicSelection.FindCics(0.5, 0.005).select(ranking(0, B, A)))
        .hasMessageContainingAll(
            "'a'", "0.8000 of the defective and 0.0100 of the good", "raise --max-good-share")
        .hasMessageNotContaining("lower");
  }

  @Test
  void aNearestMissWithTooFewDefectiveDiesAsksToLowerTheirShare() {
    // B misses by 0.19 and D by 0.15.
    assertThatThrownBy(() -> new CicSelection.FindCics(0.5, 0.01).select(ranking(0, B, D)))
        .hasMessageContainingAll("'d'", "lower --min-defective-share")
        .hasMessageNotContaining("raise");
  }

  @Test
  void namedCicsComeOnceEachInTheUsersOrder() {
    assertThat(new CicSelection.NamedCics(List.of("D", "a", "d")).select(ranking(1, A, B, C, D)))
        .containsExactly(D, A);
  }

  @Test
  void saysWhyANamedTestWasSkipped() {
    assertThatThrownBy(() -> new CicSelection.NamedCics(List.of("flat0")).select(ranking(1, A)))
        .hasMessageStartingWith("Cannot use 'flat0' as a Cic: constant");
  }

  @Test
  void saysWhyWhenEveryTestWasSkipped() {
    assertThatThrownBy(() -> new CicSelection.AutoCics(1).select(ranking(2)))
        .hasMessageContaining("every test is skipped, such as 'flat0' (constant)");
  }

  @Test
  void withoutOptionsItIsAutoCics() {
    assertThat(CicSelection.of(null, List.of(), null, null))
        .isEqualTo(new CicSelection.AutoCics(null));
  }

  @Test
  void namesChooseNamedCics() {
    assertThat(CicSelection.of(null, List.of("a"), null, null))
        .isEqualTo(new CicSelection.NamedCics(List.of("a")));
  }

  @Test
  void theShareThatIsNotGivenIsThatOfThePapersFirstRun() {
    assertThat(CicSelection.of(null, List.of(), 0.5, null))
        .isEqualTo(new CicSelection.FindCics(0.5, 0.01));
    assertThat(CicSelection.of(null, List.of(), null, 0.2))
        .isEqualTo(new CicSelection.FindCics(0.3, 0.2));
  }

  @Test
  void refusesTwoWaysAtOnce() {
    assertThatThrownBy(() -> CicSelection.of(1, List.of(), 0.5, null))
        .hasMessageContaining("two ways at once");
  }

  @ParameterizedTest
  @CsvSource({
    "-0.1, 0.5, --min-defective-share",
    "1, 0.5, --min-defective-share",
    "NaN, 0.5, --min-defective-share",
    "0, 0, --max-good-share",
    "0, 1.1, --max-good-share"
  })
  void refusesSharesOutOfRange(double defective, double good, String option) {
    assertThatThrownBy(() -> new CicSelection.FindCics(defective, good))
        .hasMessageStartingWith("Cannot use " + option);
  }
}
