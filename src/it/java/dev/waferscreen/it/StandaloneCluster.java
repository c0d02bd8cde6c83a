package dev.waferscreen.it;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A standalone master on loopback, whose workers come and go. */
final class StandaloneCluster implements AutoCloseable {
  static final int WORKER_CORES = 2;

  private final Path folder;
  private final SparkLine spark = SparkLine.oldest();
  private final Map<String, String> environment;
  private final Program master;
  private final List<Program> workers = new ArrayList<>();

  StandaloneCluster(Path folder) throws IOException {
    this.folder = folder;
    environment =
        Map.of(
            "SPARK_HOME",
            spark.install(folder.resolve("spark")).toString(),
            "SPARK_SCALA_VERSION",
            "2.12",
            "JDK_JAVA_OPTIONS",
            SparkLine.QUICK_START,
            "WAFERSCREEN_LOG",
            "info");
    master = spark.start(environment, "master.Master", "--host 127.0.0.1 --port 0 --webui-port 0");
  }

  /** Waits until the master is up. */
  String url() throws IOException, InterruptedException {
    return master.await("Starting Spark master at (spark://\\S+)\\n").group(1);
  }

  /** A running job gets an executor there at once. */
  void addWorker() throws IOException, InterruptedException {
    Program worker =
        spark.start(
            environment,
            "worker.Worker",
            "--host 127.0.0.1 --webui-port 0 --memory 3g --cores",
            WORKER_CORES,
            "--work-dir",
            Files.createTempDirectory(folder, "worker"),
            url());
    workers.add(worker);
    worker.await("Successfully registered with master");
  }

  /** Kills an executor with its worker, which would otherwise start another. */
  void killWorkerOf(long executorPid) {
    Program worker =
        workers.stream()
            .filter(each -> each.process().children().anyMatch(child -> child.pid() == executorPid))
            .findFirst()
            .orElseThrow();
    workers.remove(worker);
    worker.close();
  }

  /** Gives each test one worker to start with, however the test before it ended. */
  void keepOneWorker() throws IOException, InterruptedException {
    while (workers.size() > 1) {
      workers.remove(0).close();
    }
    if (workers.isEmpty()) {
      addWorker();
    }
  }

  /** A command in client mode, with Spark's log in its output. */
  Program submit(List<String> sparkOptions, Object... command)
      throws IOException, InterruptedException {
    return spark.start(
        environment,
        "SparkSubmit",
        "--master",
        url(),
        "--properties-file conf/spark-defaults.conf --conf spark.ui.enabled=false",
        sparkOptions,
        "--class dev.waferscreen.cli.Main",
        SparkLine.JAR,
        Cli.words(command));
  }

  @Override
  public void close() {
    workers.forEach(Program::close);
    master.close();
  }
}
