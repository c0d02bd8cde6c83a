package dev.waferscreen.internal.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.waferscreen.internal.engine.scan.LongColumns;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.split.SampleBoundarySearch.Boundary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Draws seeded samples of exact sizes, whatever the order of the rows. Each die's draw is a hash of
 * the seed and its key, and a sample of k dies is the k with the lowest draws in their class. A die
 * without coordinates has no key of its own, so its test values are hashed too.
 *
 * @param content the tests as the table has them, before any scaling
 * @param hashedTests the tests that are hashed for dies without coordinates; empty if all have some
 */
public record HashSampler(long seed, TestColumns content, List<String> hashedTests) {
  private static final String NUMBER = DieTable.PREFIX + "draw";
  private static final String CLASS = DieTable.PREFIX + "class";
  private static final String RANK_IN_TIE = DieTable.PREFIX + "tie";

  /** Only this many tests are hashed if they tell the share {@link #DISTINCT} of dies apart. */
  private static final int FEW_TESTS = 16;

  private static final double DISTINCT = 0.9;

  /** A draw that is independent of this one. */
  public HashSampler next() {
    return new HashSampler(new SplittableRandom(seed).nextLong(), content, hashedTests);
  }

  static HashSampler of(long seed, DieTable dies, SplitCounts counted) {
    boolean allPlaced = counted.count(kind -> kind.isUsable() && !kind.hasPlace()) == 0;
    return new HashSampler(seed, dies.tests(), allPlaced ? List.of() : hashedTests(dies));
  }

  /** A sampler of all dies, labelled or not. */
  public static HashSampler of(long seed, DieTable dies) {
    Dataset<Row> unplaced = dies.table().where(functions.not(dies.keys().hasPlace()));
    boolean allPlaced = unplaced.select(lit(1)).takeAsList(1).isEmpty();
    return new HashSampler(seed, dies.tests(), allPlaced ? List.of() : hashedTests(dies));
  }

  /** Every pass computes the draws anew, so all tests are hashed only where a few would not do. */
  private static List<String> hashedTests(DieTable dies) {
    List<String> all = dies.tests().names();
    if (all.size() <= FEW_TESTS) {
      return all;
    }
    List<String> few = dies.tests().evenlySpaced(FEW_TESTS);
    Column distinct = functions.approx_count_distinct(xxhash64(dies.tests().values(few)));
    Row counts = dies.table().agg(distinct, functions.count(lit(1))).first();
    return counts.getLong(0) >= DISTINCT * counts.getLong(1) ? few : all;
  }

  static Column byKey(long seed, DieTable dies) {
    return xxhash64(lit(seed), dies.keys().wafer(dies.key().coordinates()));
  }

  /** Each die's draw. */
  public Column number(DieTable dies) {
    Column byKey = byKey(seed, dies);
    return hashedTests.isEmpty()
        ? byKey
        : when(dies.keys().hasPlace(), byKey)
            .otherwise(xxhash64(byKey, content.values(hashedTests)));
  }

  /**
   * Deals the dies of each class into groups of exact sizes, and adds a column with each die's
   * group.
   *
   * @param label each die's class; a die with a negative one is not dealt, and has that as its
   *     group
   * @param sizes by label, the sizes of the groups, which add up to the class
   * @param cached chunks of the dies' classes and draws, if the caller has them and so spares a
   *     read
   */
  DieTable deal(
      DieTable dies,
      Column label,
      long[][] sizes,
      String column,
      Optional<PassData<long[][]>> cached) {
    DieTable drawn =
        dies.withTable(dies.table().withColumns(Map.of(CLASS, label, NUMBER, number(dies))));
    Supplier<PassData<long[][]>> numbers =
        () -> cached.orElseGet(() -> LongColumns.of(drawn.table(), col(CLASS), col(NUMBER)));
    Boundary[][] boundaries =
        dies.withJobDescription("Drawing the samples", () -> BoundarySearches.find(numbers, sizes));
    UDF3<Integer, Long, Integer, Integer> group =
        (dieLabel, number, rankInTie) -> {
          if (dieLabel < 0) {
            return dieLabel;
          }
          int index = 0;
          while (!boundaries[dieLabel][index].includes(number, rankInTie)) {
            index++;
          }
          return index;
        };
    return dies.withTable(
        numberTies(drawn, boundaries)
            .withColumn(
                column,
                udf(group, DataTypes.IntegerType).apply(col(CLASS), col(NUMBER), col(RANK_IN_TIE)))
            .drop(CLASS, NUMBER, RANK_IN_TIE));
  }

  /**
   * Adds each die's rank among those with the same draw, as identical dies have. That matters only
   * where a group ends among them, so only those few dies are shuffled.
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
      return table.withColumn(RANK_IN_TIE, lit(1));
    }
    Column tied = col(NUMBER).isin(ties);
    Column[] order = {
      xxhash64(content.values(content.names())),
      col(DieTable.BATCH),
      drawn.keys().text(drawn.key().order())
    };
    Column rank = row_number().over(Window.partitionBy(CLASS, NUMBER).orderBy(order));
    return table
        .where(functions.not(tied))
        .withColumn(RANK_IN_TIE, lit(1))
        .union(table.where(tied).withColumn(RANK_IN_TIE, rank));
  }
}
