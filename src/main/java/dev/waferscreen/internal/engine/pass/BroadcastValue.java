package dev.waferscreen.internal.engine.pass;

import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * A Spark broadcast that is cheap to read for every die. {@code Broadcast.value()} takes a lock on
 * each call, so this keeps the value after the first.
 */
public final class BroadcastValue<V> implements PassInput.Shared<V> {

  private final Broadcast<JavaSerialized<V>> sent;
  private transient volatile @Nullable V value;

  public BroadcastValue(SparkContext context, V value) {
    sent = JavaSparkContext.fromSparkContext(context).broadcast(new JavaSerialized<>(value));
  }

  public static <V> PassInput.Shared<V> of(Dataset<?> table, V value) {
    return new BroadcastValue<>(table.sparkSession().sparkContext(), value);
  }

  @Override
  public V get() {
    V known = value;
    if (known == null) {
      known = sent.value().get();
      value = known;
    }
    return known;
  }
}
