package dev.waferscreen.internal.engine.pass;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.kernel.Aggregate;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import scala.Tuple2;

/**
 * Runs an {@link Aggregate} over an RDD as one Spark job. Each task fills a state, and the states
 * are merged in a tree, so that neither a task nor the driver holds many of them.
 */
public final class TreeAggregation {
  /** No task merges more states than this. */
  private static final int FAN_IN = 16;

  /**
   * The driver gets no more states than this. The largest has 160 MB, and by default Spark lets the
   * results of a job have 1 GB.
   */
  private static final int TO_DRIVER = 4;

  private TreeAggregation() {}

  public static <I, S extends Aggregate<I, S>> S aggregate(
      JavaRDDLike<I, ?> input, Aggregate.Empty<S> empty) {
    if (input.getNumPartitions() == 0) {
      return empty.get();
    }
    JavaRDD<JavaSerialized<S>> states =
        input.mapPartitions(
            partition -> {
              S state = empty.get();
              partition.forEachRemaining(state::add);
              return List.of(new JavaSerialized<>(state)).iterator();
            });
    while (states.getNumPartitions() > TO_DRIVER) {
      states = mergedInGroups(states);
    }
    JavaRDD<JavaSerialized<S>> last = states;
    return InputException.unwrapped(() -> last.reduce(TreeAggregation::merge)).get();
  }

  /** Merges the states in groups. A task holds only the sum so far and the state that it adds. */
  private static <I, S extends Aggregate<I, S>> JavaRDD<JavaSerialized<S>> mergedInGroups(
      JavaRDD<JavaSerialized<S>> states) {
    int groups = (states.getNumPartitions() + FAN_IN - 1) / FAN_IN;
    JavaRDD<Tuple2<Integer, JavaSerialized<S>>> keyed =
        states.mapPartitionsWithIndex(
            (index, state) -> List.of(new Tuple2<>(index % groups, state.next())).iterator(),
            false);
    return JavaPairRDD.fromJavaRDD(keyed)
        .partitionBy(new HashPartitioner(groups))
        .values()
        .mapPartitions(
            group -> {
              JavaSerialized<S> sum = group.next();
              while (group.hasNext()) {
                sum = merge(sum, group.next());
              }
              return List.of(sum).iterator();
            });
  }

  private static <I, S extends Aggregate<I, S>> JavaSerialized<S> merge(
      JavaSerialized<S> a, JavaSerialized<S> b) {
    return new JavaSerialized<>(a.get().merge(b.get()));
  }
}
