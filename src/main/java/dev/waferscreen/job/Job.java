package dev.waferscreen.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.core.Json;
import dev.waferscreen.core.Version;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.file.Sources;
import dev.waferscreen.report.Invocation;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * What one command carries from start to end: Spark, how it was asked for, and what it has to tell.
 */
public final class Job {
  private static final int WARNINGS = 100;

  final SparkSession spark;
  final Invocation invocation;
  private final Consumer<String> progress;
  private final Set<String> warnings = new LinkedHashSet<>();
  private int untold;

  /** Facts about the input, for the summary. */
  final ObjectNode input = Json.NODES.objectNode();

  public Job(SparkSession spark, Invocation invocation, Consumer<String> progress) {
    this.spark = spark;
    this.invocation = invocation;
    this.progress = progress;
  }

  Configuration hadoop() {
    return spark.sparkContext().hadoopConfiguration();
  }

  List<Source> sources(List<String> inputs) throws IOException {
    return Sources.list(inputs, hadoop(), this::warn);
  }

  void step(String what) {
    progress.accept(what);
  }

  void warn(String warning) {
    if (warnings.size() < WARNINGS) {
      warnings.add(warning);
    } else {
      untold++;
    }
  }

  List<String> warnings() {
    return Stream.concat(
            warnings.stream(),
            Stream.of("There are " + untold + " more warnings about the input.")
                .filter(more -> untold > 0))
        .toList();
  }

  Map<String, String> versions() {
    return new TreeMap<>(
        Map.of(
            "waferscreen",
            Version.current(),
            "spark",
            spark.version(),
            "java",
            Runtime.version().toString()));
  }
}
