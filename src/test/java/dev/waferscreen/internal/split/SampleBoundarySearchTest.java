package dev.waferscreen.internal.split;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected boundaries come from sorting all draws. */
class SampleBoundarySearchTest {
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
}
