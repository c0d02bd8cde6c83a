package dev.waferscreen.internal.engine.pass;

import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.PassData;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import scala.Tuple2;

/** A pass's input in a list on the driver, which counts as one partition. */
record DriverInput<T>(List<T> list) implements PassInput<T> {
  @Override
  public <S extends Aggregate<T, S>> S aggregate(Aggregate.Empty<S> empty) {
    return PassData.of(list).aggregate(empty);
  }

  @Override
  public <R> PassInput<R> map(Mapper<T, R> function) {
    return new DriverInput<>(list.stream().map(function).toList());
  }

  @Override
  public <R> PassInput<R> mapPartitions(Mapper<Iterator<T>, Iterator<R>> function) {
    List<R> results = new ArrayList<>();
    function.apply(list.iterator()).forEachRemaining(results::add);
    return new DriverInput<>(results);
  }

  @Override
  public <K, V> PassInput<Tuple2<K, Iterable<V>>> groupByKey(
      Mapper<Iterator<T>, Iterator<Tuple2<K, V>>> function, boolean small) {
    Map<K, List<V>> groups = new LinkedHashMap<>();
    function
        .apply(list.iterator())
        .forEachRemaining(
            pair -> groups.computeIfAbsent(pair._1(), unused -> new ArrayList<>()).add(pair._2()));
    return new DriverInput<>(
        groups.entrySet().stream()
            .map(group -> new Tuple2<K, Iterable<V>>(group.getKey(), group.getValue()))
            .toList());
  }

  @Override
  public PassInput<T> persist() {
    return this;
  }

  @Override
  public void unpersist() {}

  @Override
  public PassInput<T> forShortPasses() {
    return this;
  }

  @Override
  public <V> Shared<V> broadcast(V value) {
    return () -> value;
  }
}
