package dev.waferscreen.testing;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReturnAnswer;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;

/**
 * While this is open, the tests' Spark splits its scans differently from plan to plan, as it does
 * when executors come and go.
 */
public final class ChangingCluster implements AutoCloseable {
  private static final String PARALLELISM = "spark.sql.leafNodeDefaultParallelism";
  private static final String OPEN_COST = "spark.sql.files.openCostInBytes";

  /**
   * The cores that successive plans see. Some repeat, so that two scans which must be split alike
   * sometimes are.
   */
  private static final List<Integer> CORES = List.of(1, 4, 4, 2, 2, 2, 7, 3, 3, 5, 1);

  private final SparkSession spark = TestSpark.session();
  private final AtomicInteger plans = new AtomicInteger();

  public ChangingCluster() {
    spark.conf().set(OPEN_COST, 1);
    SparkStrategy change =
        new SparkStrategy() {
          @Override
          public scala.collection.immutable.List<SparkPlan> apply(LogicalPlan plan) {
            if (plan instanceof ReturnAnswer) {
              spark
                  .conf()
                  .set(PARALLELISM, (long) CORES.get(plans.getAndIncrement() % CORES.size()));
            }
            return scala.collection.immutable.List$.MODULE$.empty();
          }
        };
    spark.experimental().extraStrategies_$eq(none().$colon$colon(change));
  }

  private static scala.collection.immutable.List<SparkStrategy> none() {
    return scala.collection.immutable.List$.MODULE$.empty();
  }

  /** How many queries were planned. */
  public int plans() {
    return plans.get();
  }

  @Override
  public void close() {
    spark.experimental().extraStrategies_$eq(none());
    spark.conf().unset(PARALLELISM);
    spark.conf().unset(OPEN_COST);
  }
}
