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
 * A pass's input in an RDD, so that each pass is a Spark job. It keeps any {@code persisted} RDD
 * only to free it.
 */
record RddInput<T>(JavaRDD<T> rdd, @Nullable JavaRDD<?> persisted) implements PassInput<T> {
  @Override
  public <S extends Aggregate<T, S>> S aggregate(Aggregate.Empty<S> empty) {
    return TreeAggregation.aggregate(rdd, empty);
  }

  @Override
  public <R> PassInput<R> map(Mapper<T, R> function) {
    return PassInput.of(rdd.map(function::apply));
  }

  @Override
  public <R> PassInput<R> mapPartitions(Mapper<Iterator<T>, Iterator<R>> function) {
    return PassInput.of(rdd.mapPartitions(partition -> function.apply(partition)));
  }

  @Override
  public <K, V> PassInput<Tuple2<K, Iterable<V>>> groupByKey(
      Mapper<Iterator<T>, Iterator<Tuple2<K, V>>> function, boolean small) {
    int cores = rdd.context().defaultParallelism();
    int given = rdd.getNumPartitions();
    int partitions = Math.max(1, small ? Math.min(given, cores) : Math.max(given, cores));
    return PassInput.of(
        rdd.mapPartitionsToPair(partition -> function.apply(partition))
            .groupByKey(partitions)
            // This turns the pair RDD into a plain one.
            .map(group -> group));
  }

  @Override
  public PassInput<T> persist() {
    JavaRDD<JavaSerialized<T>> cached = wrapped().persist(StorageLevel.MEMORY_AND_DISK());
    return new RddInput<>(cached.map(JavaSerialized::get), cached);
  }

  private JavaRDD<JavaSerialized<T>> wrapped() {
    return rdd.map(JavaSerialized::new);
  }

  @Override
  public void unpersist() {
    if (persisted != null) {
      persisted.unpersist(false);
    }
  }

  /**
   * Locally, one task per core saves scheduling. On a cluster, merged tasks would run away from
   * their cached partitions.
   */
  @Override
  public PassInput<T> forShortPasses() {
    return rdd.context().isLocal()
        ? new RddInput<>(rdd.coalesce(rdd.context().defaultParallelism()), persisted)
        : this;
  }

  @Override
  public List<T> list() {
    return InputException.unwrapped(wrapped()::collect).stream().map(JavaSerialized::get).toList();
  }

  @Override
  public <V> Shared<V> broadcast(V value) {
    return new BroadcastValue<>(rdd.context(), value);
  }
}
