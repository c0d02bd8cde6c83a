package dev.waferscreen.internal.job;

import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Numbers;
import dev.waferscreen.internal.text.Version;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * One running command: its Spark session, and where its warnings and its progress go. The
 * invocation is only for the record and for advice, since the request says what to do.
 */
public record Job(
    SparkSession spark, Invocation invocation, Warnings warnings, Consumer<String> progress) {
  public Configuration hadoop() {
    return HadoopSettings.of(spark);
  }

  public List<InputFile> sources(List<String> inputs) throws IOException {
    return InputFiles.list(inputs, hadoop(), warnings);
  }

  public void reading(List<InputFile> sources) {
    progress("Reading " + Numbers.ofInputs(sources.size(), InputFiles.countTables(sources)));
  }

  /** Tells the user what comes next, and names Spark's jobs after it. */
  public void progress(String what) {
    progress.accept(what);
    JobDescription.set(spark, what);
  }

  public Map<String, String> versions() {
    String java = Runtime.version().toString();
    return new TreeMap<>(
        Map.of("waferscreen", Version.current(), "spark", spark.version(), "java", java));
  }
}
