package dev.waferscreen.internal.split;

import static dev.waferscreen.internal.die.Label.DEFECTIVE;
import static dev.waferscreen.internal.die.Label.GOOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.internal.message.Setting;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sizes of samples, worked by hand, and their ends, found by sorting all draws. */
class SamplingTest {
  /** Searches two partitions and merges them. */
  private static Optional<SampleBoundarySearch.Boundary> search(
      long[] draws, int rank, int attempt) {
    SampleBoundarySearch even = new SampleBoundarySearch(rank, draws.length, attempt);
    SampleBoundarySearch odd = new SampleBoundarySearch(rank, draws.length, attempt);
    for (int die = 0; die < draws.length; die++) {
      (die % 2 == 0 ? even : odd).add(draws[die]);
    }
    even.merge(odd);
    return even.boundary();
  }

  @Property(seed = "1", tries = 40)
  void theFirstAttemptFindsTheDrawOfARank(@ForAll long seed) {
    Random random = new Random(seed);
    long[] draws = random.longs(random.nextInt(1, 4000)).toArray();
    long[] sorted = LongStream.of(draws).sorted().toArray();

    for (int rank : new int[] {1, 1 + random.nextInt(draws.length), draws.length}) {
      assertThat(search(draws, rank, 0))
          .contains(new SampleBoundarySearch.Boundary(sorted[rank - 1], 1, false));
    }
  }

  @Test
  void splitsATieOnlyWhereTheSampleEndsInsideIt() {
    long[] draws = {7, 9, 7, -5, 7};

    assertThat(search(draws, 3, 0)).contains(new SampleBoundarySearch.Boundary(7, 2, true));
    assertThat(search(draws, 4, 0)).contains(new SampleBoundarySearch.Boundary(7, 3, false));
  }

  @Test
  void aBoundaryIncludesLowerDrawsAndTheFirstOfItsTie() {
    SampleBoundarySearch.Boundary boundary = new SampleBoundarySearch.Boundary(7, 2, true);

    assertThat(boundary.includes(-5, 9)).isTrue();
    assertThat(boundary.includes(7, 2)).isTrue();
    assertThat(boundary.includes(7, 3)).isFalse();
    assertThat(boundary.includes(8, 1)).isFalse();
    assertThat(SampleBoundarySearch.Boundary.NONE.includes(Long.MIN_VALUE, 1)).isFalse();
    assertThat(SampleBoundarySearch.Boundary.ALL.includes(Long.MAX_VALUE, 9)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, Long.MAX_VALUE})
  void identicalDiesNeedAWiderWindow(long draw) {
    long[] draws = new long[1000];
    Arrays.fill(draws, draw);

    // The first window reaches 0.127 of all draws to either side of the middle, and the second
    // eight times as far.
    assertThat(search(draws, 500, 0)).isEmpty();
    assertThat(search(draws, 500, 1)).contains(new SampleBoundarySearch.Boundary(draw, 500, true));
  }

  @ParameterizedTest
  @CsvSource({"100%, 41", ".5%, 1", "' 12.5 % ', 6", "41, 41"})
  void drawsUpToAWholeClass(String size, long drawn) {
    assertThat(
            Sampling.draw(Setting.TRAIN_GOOD, SampleSize.parse(Setting.TRAIN_GOOD, size), 41, GOOD))
        .isEqualTo(drawn);
  }

  @Test
  void refusesMoreDiesThanAClassHas() {
    assertThatThrownBy(
            () ->
                Sampling.draw(
                    Setting.TRAIN_GOOD, SampleSize.parse(Setting.TRAIN_GOOD, "42"), 41, GOOD))
        .hasMessageStartingWith("Cannot draw 42 good dies for --train-good: there are only 41");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0%", "100.1%", "-1", "1.5", "half", ""})
  void refusesAnUnsoundSize(String size) {
    assertThatThrownBy(() -> SampleSize.parse(Setting.TRAIN_GOOD, size))
        .hasMessageStartingWith("Cannot use --train-good '" + size + "'");
  }

  @ParameterizedTest
  @CsvSource({"30%, 10, 3", "30%, 5, 2", "99%, 5, 4", "0, 5, 0"})
  void aHoldoutRoundsUpButLeavesAWafer(String share, long wafers, long held) {
    assertThat(Holdout.parse(share).ofWafers(wafers)).isEqualTo(held);
  }

  @ParameterizedTest
  @CsvSource({"30%, 101, 31, 31", "99%, 10, 8, 9", "30%, 2, 0, 1", "30%, 1, 0, 0"})
  void aHoldoutLeavesTwoDefectiveDiesAndAGoodOne(
      String share, long dies, long defective, long good) {
    assertThat(Holdout.parse(share).ofDies(dies, DEFECTIVE)).isEqualTo(defective);
    assertThat(Holdout.parse(share).ofDies(dies, GOOD)).isEqualTo(good);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "0.0%, true", "0.1%, false"})
  void onlyZeroIsNoHoldout(String share, boolean none) {
    assertThat(Holdout.parse(share).isNone()).isEqualTo(none);
  }

  @ParameterizedTest
  @ValueSource(strings = {"100%", "30", "0.3", "-5%"})
  void refusesAnUnsoundHoldout(String share) {
    assertThatThrownBy(() -> Holdout.parse(share))
        .hasMessageStartingWith("Cannot use --holdout '" + share + "'");
  }
}
