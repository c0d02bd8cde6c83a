package dev.waferscreen.internal.engine.pass;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.kernel.Aggregate;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Items in an RDD. Each pass is a Spark job.
 *
 * @param stored what {@link #kept} has persisted
 */
record RddInput<T>(JavaRDD<T> rdd, @Nullable JavaRDD<?> stored) implements PassInput<T> {
  @Override
  public <S extends Aggregate<T, S>> S aggregate(Aggregate.Empty<S> empty) {
    return Passes.aggregate(rdd, empty);
  }

  @Override
  public <R> PassInput<R> map(Mapper<T, R> step) {
    return PassInput.of(rdd.map(step::apply));
  }

  @Override
  public <R> PassInput<R> mapRuns(Mapper<Iterator<T>, Iterator<R>> step) {
    return PassInput.of(rdd.mapPartitions(items -> step.apply(items)));
  }

  @Override
  public <K, V> PassInput<Tuple2<K, Iterable<V>>> grouped(
      Mapper<Iterator<T>, Iterator<Tuple2<K, V>>> step, boolean few) {
    int cores = rdd.context().defaultParallelism();
    int partitions =
        Math.max(
            1,
            few
                ? Math.min(rdd.getNumPartitions(), cores)
                : Math.max(rdd.getNumPartitions(), cores));
    return PassInput.of(
        rdd.mapPartitionsToPair(items -> step.apply(items))
            .groupByKey(partitions)
            .map(group -> group));
  }

  @Override
  public PassInput<T> kept() {
    JavaRDD<JavaSerialized<T>> persisted = wrapped().persist(StorageLevel.MEMORY_AND_DISK());
    return new RddInput<>(persisted.map(JavaSerialized::get), persisted);
  }

  private JavaRDD<JavaSerialized<T>> wrapped() {
    return rdd.map(JavaSerialized::new);
  }

  @Override
  public void release() {
    if (stored != null) {
      stored.unpersist(false);
    }
  }

  /** Fewer tasks are faster then. On a cluster they would lose sight of their blocks. */
  @Override
  public PassInput<T> forShortPasses() {
    return rdd.context().isLocal()
        ? new RddInput<>(rdd.coalesce(rdd.context().defaultParallelism()), stored)
        : this;
  }

  @Override
  public List<T> list() {
    return InputException.unwrapped(wrapped()::collect).stream().map(one -> one.get()).toList();
  }

  @Override
  public <V> Shared<V> share(V value) {
    return new BroadcastValue<>(rdd.context(), value);
  }
}
