package dev.waferscreen.internal.engine.pass;

import dev.waferscreen.internal.kernel.Source;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * What passes run over: the partitions of an RDD, or the few items of a small lot, which are on the
 * driver. There a pass takes less time than Spark needs to plan one. Both give the same results.
 */
public sealed interface PassInput<T> extends Source<T> permits RddInput, DriverInput {
  /** A function that can travel to the executors. */
  interface Mapper<I, O> extends Function<I, O>, Serializable {}

  /** A value that such a function can read. */
  interface Shared<V> extends Supplier<V>, Serializable {}

  static <T> PassInput<T> of(JavaRDD<T> items) {
    return new RddInput<>(items, null);
  }

  static <T> PassInput<T> of(List<T> items) {
    return new DriverInput<>(items);
  }

  <R> PassInput<R> map(Mapper<T, R> step);

  /** What a step makes of each partition's items in turn. */
  <R> PassInput<R> mapRuns(Mapper<Iterator<T>, Iterator<R>> step);

  /**
   * Brings together the values that a step gives one key. With {@code few}, they are small enough
   * for a task per core.
   */
  <K, V> PassInput<Tuple2<K, Iterable<V>>> grouped(
      Mapper<Iterator<T>, Iterator<Tuple2<K, V>>> step, boolean few);

  /** The same items, which the first pass leaves on the executors until {@link #release}. */
  PassInput<T> kept();

  void release();

  /** The same items, for many short passes. */
  PassInput<T> forShortPasses();

  List<T> list();

  /** Sends a large value to each executor once. */
  <V> Shared<V> share(V value);
}
