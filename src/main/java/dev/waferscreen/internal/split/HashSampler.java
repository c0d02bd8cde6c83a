package dev.waferscreen.internal.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.engine.scan.LongColumns;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.split.SampleBoundarySearch.Boundary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Exact seeded samples. Each die draws a number from the seed and its key, or its content where it
 * has no coordinates; a sample of k is the k dies of a class with the lowest numbers.
 *
 * @param content the tests as the table has them, before any scaling
 * @param telling the tests that tell dies without coordinates apart; none where there are no such
 *     dies
 */
public record HashSampler(long seed, TestColumns content, List<String> telling) {
  private static final String NUMBER = DieTable.PREFIX + "draw";
  private static final String CLASS = DieTable.PREFIX + "class";
  private static final String PLACE_IN_TIE = DieTable.PREFIX + "tie";

  /** By then the window spans every draw, so only a table that changes between passes misses. */
  private static final int ATTEMPTS = 8;

  /** So many tests stand for a die's content, if they tell this share of the dies apart. */
  private static final int FEW_TESTS = 16;

  private static final double DISTINCT = 0.9;

  /** A draw that is independent of this one. */
  public HashSampler next() {
    return new HashSampler(new SplittableRandom(seed).nextLong(), content, telling);
  }

  static HashSampler of(long seed, DieTable dies, SplitCounts counted) {
    boolean keyed = counted.count(group -> group.counts() && !group.keyed()) == 0;
    return new HashSampler(seed, dies.tests(), keyed ? List.of() : telling(dies));
  }

  /** For all dies, labelled or not. */
  public static HashSampler of(long seed, DieTable dies) {
    Dataset<Row> unplaced = dies.table().where(functions.not(dies.keys().hasPlace()));
    boolean keyed = unplaced.select(lit(1)).takeAsList(1).isEmpty();
    return new HashSampler(seed, dies.tests(), keyed ? List.of() : telling(dies));
  }

  /** Every pass computes the draw anew, so it reads all tests only where a few would not do. */
  private static List<String> telling(DieTable dies) {
    List<String> all = dies.tests().names();
    if (all.size() <= FEW_TESTS) {
      return all;
    }
    List<String> few =
        IntStream.range(0, FEW_TESTS).mapToObj(i -> all.get(i * all.size() / FEW_TESTS)).toList();
    Column distinct = functions.approx_count_distinct(xxhash64(dies.tests().values(few)));
    Row counts = dies.table().agg(distinct, functions.count(lit(1))).first();
    return counts.getLong(0) >= DISTINCT * counts.getLong(1) ? few : all;
  }

  static Column byKey(long seed, DieTable dies) {
    return xxhash64(lit(seed), dies.keys().wafer(dies.key().coordinates()));
  }

  /** Each die's number. */
  public Column number(DieTable dies) {
    Column byKey = byKey(seed, dies);
    return telling.isEmpty()
        ? byKey
        : when(dies.keys().hasPlace(), byKey).otherwise(xxhash64(byKey, content.values(telling)));
  }

  /**
   * Deals the dies of each class into groups of exact sizes, and adds a column with each die's
   * group.
   *
   * @param label each die's class; a die with a negative one takes no part, and has that as its
   *     group
   * @param sizes by label, the sizes of the groups, which add up to the class
   * @param kept runs of the dies' classes and numbers, where those need not be read
   */
  DieTable deal(
      DieTable dies, Column label, long[][] sizes, String column, Optional<Source<long[][]>> kept) {
    DieTable drawn = dies.on(dies.table().withColumns(Map.of(CLASS, label, NUMBER, number(dies))));
    Supplier<Source<long[][]>> numbers =
        () -> kept.orElseGet(() -> LongColumns.of(drawn.table(), col(CLASS), col(NUMBER)));
    Boundary[][] boundaries = dies.described("Drawing the samples", () -> search(numbers, sizes));
    UDF3<Integer, Long, Integer, Integer> group =
        (dieLabel, number, placeInTie) -> {
          if (dieLabel < 0) {
            return dieLabel;
          }
          int index = 0;
          while (!boundaries[dieLabel][index].includes(number, placeInTie)) {
            index++;
          }
          return index;
        };
    return dies.on(
        numberTies(drawn, boundaries)
            .withColumn(
                column,
                udf(group, DataTypes.IntegerType).apply(col(CLASS), col(NUMBER), col(PLACE_IN_TIE)))
            .drop(CLASS, NUMBER, PLACE_IN_TIE));
  }

  /** By label, where each group ends. */
  private static Boundary[][] search(Supplier<Source<long[][]>> drawn, long[][] sizes) {
    Optional<Boundary[][]> known = new Searches(sizes, 0).boundaries();
    if (known.isPresent()) {
      // Each class goes whole into one group.
      return known.get();
    }
    Source<long[][]> numbers = drawn.get();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      int width = attempt;
      Optional<Boundary[][]> found =
          numbers.aggregate(() -> new Searches(sizes, width)).boundaries();
      if (found.isPresent()) {
        return found.get();
      }
    }
    throw new InputException(
        "Cannot draw a sample: the table's rows change from one pass to the next. Cache or save it"
            + " first.");
  }

  /**
   * Identical dies draw the same number. Where a sample must end among them, only those few are
   * shuffled, to count them off.
   */
  private Dataset<Row> numberTies(DieTable drawn, Boundary[][] boundaries) {
    Object[] ties =
        Stream.of(boundaries)
            .flatMap(Stream::of)
            .filter(Boundary::splitsTie)
            .map(Boundary::draw)
            .toArray();
    Dataset<Row> table = drawn.table();
    if (ties.length == 0) {
      return table.withColumn(PLACE_IN_TIE, lit(1));
    }
    Column tied = col(NUMBER).isin(ties);
    Column[] order = {
      xxhash64(content.values(content.names())),
      col(DieTable.BATCH),
      drawn.keys().text(drawn.key().order())
    };
    Column place = row_number().over(Window.partitionBy(CLASS, NUMBER).orderBy(order));
    return table
        .where(functions.not(tied))
        .withColumn(PLACE_IN_TIE, lit(1))
        .union(table.where(tied).withColumn(PLACE_IN_TIE, place));
  }

  /** A search for the end of each group of each class. */
  private static final class Searches implements Aggregate<long[][], Searches> {
    private static final long serialVersionUID = 1L;

    private final long[][] ends = new long[2][];
    private final List<Map<Long, SampleBoundarySearch>> byEnd =
        List.of(new HashMap<>(), new HashMap<>());

    Searches(long[][] sizes, int attempt) {
      for (int label = 0; label < 2; label++) {
        ends[label] = sizes[label].clone();
        Arrays.parallelPrefix(ends[label], Long::sum);
        long dies = LongStream.of(sizes[label]).sum();
        for (long end : ends[label]) {
          if (end > 0 && end < dies) {
            byEnd.get(label).put(end, new SampleBoundarySearch(end, dies, attempt));
          }
        }
      }
    }

    @Override
    public void add(long[][] run) {
      for (int label = 0; label < 2; label++) {
        for (SampleBoundarySearch search : byEnd.get(label).values()) {
          for (int die = 0; die < run[0].length; die++) {
            if (run[0][die] == label) {
              search.add(run[1][die]);
            }
          }
        }
      }
    }

    @Override
    public Searches merge(Searches other) {
      for (int label = 0; label < 2; label++) {
        Map<Long, SampleBoundarySearch> theirs = other.byEnd.get(label);
        byEnd
            .get(label)
            .forEach((end, search) -> search.merge(Objects.requireNonNull(theirs.get(end))));
      }
      return this;
    }

    Optional<Boundary[][]> boundaries() {
      Boundary[][] boundaries = new Boundary[2][];
      for (int label = 0; label < 2; label++) {
        List<Boundary> found = new ArrayList<>();
        for (long end : ends[label]) {
          SampleBoundarySearch search = byEnd.get(label).get(end);
          if (search == null) {
            found.add(end == 0 ? Boundary.NONE : Boundary.ALL);
          } else {
            search.boundary().ifPresent(found::add);
          }
        }
        if (found.size() < ends[label].length) {
          return Optional.empty();
        }
        boundaries[label] = found.toArray(Boundary[]::new);
      }
      return Optional.of(boundaries);
    }
  }
}
