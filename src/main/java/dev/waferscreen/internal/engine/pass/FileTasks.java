package dev.waferscreen.internal.engine.pass;

import dev.waferscreen.core.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;

/** Work on files, with a task for each. */
public final class FileTasks {
  private FileTasks() {}

  /** What is done with one item, on an executor. */
  public interface Work<I, O> extends Serializable {
    O apply(I item, Configuration hadoop) throws IOException;
  }

  /** Partition {@code i} holds what the work makes of item {@code i}. */
  public static <I, O> JavaRDD<O> stream(
      SparkSession spark, List<I> items, Work<I, Iterator<O>> work) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<SerializableConfiguration> hadoop = hadoop(spark);
    return context
        .parallelize(items.stream().map(JavaSerialized::new).toList(), items.size())
        .flatMap(item -> work.apply(item.get(), hadoop.value().value()));
  }

  /** One small result for each item, in order. */
  public static <I, O> List<O> each(SparkSession spark, List<I> items, Work<I, O> work) {
    JavaRDD<JavaSerialized<O>> results =
        stream(
            spark,
            items,
            (item, hadoop) -> List.of(new JavaSerialized<>(work.apply(item, hadoop))).iterator());
    return InputException.unwrapped(results::collect).stream().map(JavaSerialized::get).toList();
  }

  public static Broadcast<SerializableConfiguration> hadoop(SparkSession spark) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .broadcast(new SerializableConfiguration(HadoopSettings.of(spark)));
  }

  /** Closes a file when the running task ends, however far it was read. */
  public static <C extends Closeable> C closedWithTask(C file) {
    TaskCompletionListener close = task -> IOUtils.closeStream(file);
    TaskContext.get().addTaskCompletionListener(close);
    return file;
  }
}
