package dev.waferscreen.internal.engine.pass;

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

/** Reads or writes files on the executors, with one task for each. */
public final class FileTasks {
  private FileTasks() {}

  /** What a task does with its input, such as a file or a slice of one. */
  public interface Work<I, O> extends Serializable {
    O apply(I input, Configuration hadoop) throws IOException;
  }

  /** Partition {@code i} of the result holds the output for input {@code i}. */
  public static <I, O> JavaRDD<O> stream(
      SparkSession spark, List<I> inputs, Work<I, Iterator<O>> work) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<SerializableConfiguration> hadoop = hadoop(spark);
    return context
        .parallelize(inputs.stream().map(JavaSerialized::new).toList(), inputs.size())
        .flatMap(input -> work.apply(input.get(), hadoop.value().value()));
  }

  /** Collects one small result for each input, in their order. */
  public static <I, O> List<O> each(SparkSession spark, List<I> inputs, Work<I, O> work) {
    Work<I, Iterator<O>> single = (input, hadoop) -> List.of(work.apply(input, hadoop)).iterator();
    return PassInput.of(stream(spark, inputs, single)).list();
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
