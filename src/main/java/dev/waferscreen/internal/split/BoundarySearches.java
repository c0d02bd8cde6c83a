package dev.waferscreen.internal.split;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.split.SampleBoundarySearch.Boundary;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds in one pass where each group of each class ends, with a {@link SampleBoundarySearch} for
 * each end. Its input is chunks of two columns: the dies' labels and their draws.
 */
final class BoundarySearches implements Aggregate<long[][], BoundarySearches> {

  /** By then the window spans every draw, so only a table that changes between passes misses. */
  private static final int ATTEMPTS = 8;

  /** The end of a group, after so many dies of a class. */
  private record End(int label, long rank) implements Serializable {}

  private final long[][] ranks = new long[2][];
  private final HashMap<End, SampleBoundarySearch> searches = new HashMap<>();

  private BoundarySearches(long[][] sizes, int attempt) {
    for (int label = 0; label < 2; label++) {
      ranks[label] = sizes[label].clone();
      Arrays.parallelPrefix(ranks[label], Long::sum);
      long dies = LongStream.of(sizes[label]).sum();
      for (long rank : ranks[label]) {
        if (rank > 0 && rank < dies) {
          searches.put(new End(label, rank), new SampleBoundarySearch(rank, dies, attempt));
        }
      }
    }
  }

  /** The boundaries of groups with these sizes. Both are indexed as {@code [label][group]}. */
  static Boundary[][] find(Supplier<PassData<long[][]>> draws, long[][] sizes) {
    BoundarySearches trivial = new BoundarySearches(sizes, 0);
    if (trivial.searches.isEmpty()) {
      // Each class goes whole into one group, so the dies need not be read.
      return trivial.boundaries();
    }
    PassData<long[][]> input = draws.get();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      int widening = attempt;
      BoundarySearches done = input.aggregate(() -> new BoundarySearches(sizes, widening));
      if (done.searches.values().stream().allMatch(search -> search.boundary().isPresent())) {
        return done.boundaries();
      }
    }
    throw Refusal.of(
        "Cannot draw a sample: the table's rows change from one pass to the next. Cache or save it"
            + " first.");
  }

  @Override
  public void add(long[][] chunk) {
    searches.forEach(
        (end, search) -> {
          for (int die = 0; die < chunk[0].length; die++) {
            if (chunk[0][die] == end.label) {
              search.add(chunk[1][die]);
            }
          }
        });
  }

  @Override
  public BoundarySearches merge(BoundarySearches other) {
    searches.forEach(
        (end, search) -> search.merge(Objects.requireNonNull(other.searches.get(end))));
    return this;
  }

  private Boundary[][] boundaries() {
    return IntStream.range(0, 2)
        .mapToObj(label -> LongStream.of(ranks[label]).mapToObj(rank -> boundary(label, rank)))
        .map(ends -> ends.toArray(Boundary[]::new))
        .toArray(Boundary[][]::new);
  }

  private Boundary boundary(int label, long rank) {
    SampleBoundarySearch search = searches.get(new End(label, rank));
    return search != null
        ? search.boundary().orElseThrow()
        : rank == 0 ? Boundary.NONE : Boundary.ALL;
  }
}
