package dev.waferscreen.internal.engine.pass;

import dev.waferscreen.internal.kernel.PassData;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The input of a pass: an RDD, or for a small lot a list on the driver, where a pass takes less
 * time than Spark needs to plan it. The methods mirror those of an RDD, and give the same results
 * either way.
 */
public sealed interface PassInput<T> extends PassData<T> permits RddInput, DriverInput {

  /** A value that a mapper can read, as it would a broadcast. */
  interface Shared<V> extends Supplier<V>, Serializable {}

  static <T> PassInput<T> of(JavaRDD<T> elements) {
    return new RddInput<>(elements, null);
  }

  static <T> PassInput<T> of(List<T> elements) {
    return new DriverInput<>(elements);
  }

  <R> PassInput<R> map(Mapper<T, R> function);

  <R> PassInput<R> mapPartitions(Mapper<Iterator<T>, Iterator<R>> function);

  /**
   * Turns each partition into pairs, and groups their values by key. If the values are {@code
   * small}, one task per core is enough.
   */
  <K, V> PassInput<Tuple2<K, Iterable<V>>> groupByKey(
      Mapper<Iterator<T>, Iterator<Tuple2<K, V>>> function, boolean small);

  /** The same input, which its first pass caches on the executors until {@link #unpersist}. */
  PassInput<T> persist();

  void unpersist();

  /** The same input, partitioned for many short passes. */
  PassInput<T> forShortPasses();

  List<T> list();

  /** Sends a large value to each executor once. */
  <V> Shared<V> broadcast(V value);
}
