package dev.waferscreen.internal.engine.pass;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.testing.TestSpark;
import java.util.Collections;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreeAggregationTest {
  private final SparkSession spark = TestSpark.session();

  /** Counts its items, and the states that were merged into it outside any task. */
  private static final class Count implements Aggregate<Integer, Count> {
    private static final long serialVersionUID = 1L;
    private int items;
    private int onDriver = 1;

    @Override
    public void add(Integer item) {
      items++;
    }

    @Override
    public Count merge(Count other) {
      items += other.items;
      onDriver += TaskContext.get() == null ? other.onDriver : 0;
      return this;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16, 65})
  void theDriverGetsAllItemsInAtMostFourStates(int partitions) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

    Count count =
        TreeAggregation.aggregate(
            context.parallelize(Collections.nCopies(50, 1), partitions), Count::new);

    assertThat(count.items).isEqualTo(50);
    assertThat(count.onDriver).isLessThanOrEqualTo(4);
  }
}
