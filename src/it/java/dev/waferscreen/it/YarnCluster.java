package dev.waferscreen.it;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.Program;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;

/**
 * A site with YARN and HDFS on loopback. They have a JVM of their own, which keeps YARN's further
 * jars off the tests' class path and makes every container its descendant.
 */
final class YarnCluster implements AutoCloseable {
  private static final String JAVA_HOME = System.getProperty("java.home");

  private final Path folder;
  private final Path site;
  private final Program daemons;

  /** Only begins to start, so that a test can prepare other things meanwhile. */
  YarnCluster(Path folder) throws IOException {
    this.folder = folder.toRealPath();
    site = Files.createDirectory(folder.resolve("site"));
    Path checkout = SparkLine.CHECKOUT;
    daemons =
        Program.start(
            folder,
            Map.of(
                "JAVA_HOME",
                JAVA_HOME,
                "JDK_JAVA_OPTIONS",
                SparkLine.QUICK_START,
                "WAFERSCREEN_LOG",
                "warn"),
            List.of(
                "java",
                "@" + checkout.resolve("conf/jvm.options"),
                "-Xmx1g",
                "-Dlog4j2.configurationFile=" + checkout.resolve("conf/log4j2.properties"),
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path")
                    + File.pathSeparator
                    + checkout.resolve("target/yarn-jars/*"),
                MiniHadoop.class.getName()),
            site);
  }

  /** Waits until the cluster is up. */
  FileSystem hdfs() throws IOException, InterruptedException {
    String address = daemons.await("Hadoop is up at (\\S+)\\n").group(1);
    return FileSystem.get(URI.create(address), new Configuration());
  }

  /** Starts {@code submit/yarn.sh} as a user of this site would. */
  Program submit(Path sparkHome, Object... args) throws IOException {
    // The node has no room for the executors that the script suggests, and has Spark's jars.
    Files.writeString(
        site.resolve("spark-defaults.conf"),
        """
        spark.executor.instances 1
        spark.executor.cores 2
        spark.executor.memory 1g
        spark.sql.shuffle.partitions 2
        spark.scheduler.minRegisteredResourcesRatio 0
        spark.yarn.report.interval 200ms
        spark.yarn.jars local:%s/jars/*
        """
            .formatted(sparkHome));
    return Program.start(
        folder,
        Map.of(
            "JAVA_HOME", JAVA_HOME,
            "JDK_JAVA_OPTIONS", SparkLine.QUICK_START,
            "SPARK_HOME", sparkHome.toString(),
            "SPARK_CONF_DIR", site.toString(),
            "HADOOP_CONF_DIR", site.toString()),
        SparkLine.CHECKOUT.resolve("submit/yarn.sh"),
        Cli.words(args));
  }

  /** The JVM of the resource manager, the node manager and HDFS. */
  Program daemons() {
    return daemons;
  }

  /**
   * The processes of its containers, also those that have lost their parent. The node manager
   * starts each with a path in its own folder.
   */
  List<ProcessHandle> containers() {
    String own = Pattern.quote(folder + "/") + "\\S*/appcache/application_";
    Pattern pattern = Pattern.compile(own);
    return ProcessHandle.allProcesses()
        .filter(process -> pattern.matcher(Processes.commandLine(process)).find())
        .toList();
  }

  /** A node manager that ends leaves its containers running, and may just have started one. */
  @Override
  public void close() {
    daemons.close();
    for (List<ProcessHandle> left = containers(); !left.isEmpty(); left = containers()) {
      left.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
