package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.testing.Manual;
import dev.waferscreen.testing.Program;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** {@code submit/yarn.sh} with a distribution of Spark, on Hadoop's own small YARN and HDFS. */
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
class YarnIT {
  private static final String DRIVER = "org.apache.spark.deploy.yarn.ApplicationMaster";
  private static final String EXECUTOR =
      "org.apache.spark.executor.YarnCoarseGrainedExecutorBackend";
  @TempDir static Path folder;
  private static YarnCluster yarn;
  private static FileSystem hdfs;
  private static Path spark;

  @BeforeAll
  static void start() throws Exception {
    yarn = new YarnCluster(folder);
    spark = SparkLine.distribution(TestSpark.session().version());
    hdfs = yarn.hdfs();
    ClusterLots.writeParquet(here("hdfs:///lot"));
    ClusterLots.writeStdf(hdfs, "/stdf");
  }

  @AfterAll
  static void stop() {
    if (yarn != null) {
      yarn.close();
    }
  }

  /** This JVM lacks the site's settings, so its paths must name the name node. */
  private static String here(String command) {
    return command.replace("hdfs://", hdfs.getUri().toString());
  }

  /** What the manual gives the script, up to the {@code --out} that the tests add again. */
  private static String ofTheManual(String command) throws IOException {
    String script = "submit/yarn.sh ";
    return StringUtils.substringBetween(
            Manual.block(script), script + command, " --out hdfs:///results/" + command)
        .transform(command::concat);
  }

  @Nested
  class TheManualsRun {
    private static String output;
    private static ResultFiles localFiles;

    // The sockets that listened while the job was held at its first task.
    private static List<InetSocketAddress> ofDriver;
    private static List<InetSocketAddress> ofExecutor;
    private static List<InetSocketAddress> ofHadoop;
    private static List<InetSocketAddress> ofAll;

    @BeforeAll
    static void run() throws Exception {
      String command = ofTheManual("run");
      try (BackgroundTask<ResultFiles> local = ResultFiles.local(hdfs, here(command));
          TaskGate gate = new TaskGate(folder);
          Program job = submit(gate.sparkOptions(), command, "--out hdfs:///results/run")) {
        gate.holdAt(job, task -> true);
        noteSockets(job);
        gate.open();
        output = job.awaitExit(0);
        localFiles = local.get();
      }
    }

    private static void noteSockets(Program job) throws IOException {
      List<ProcessHandle> all = new ArrayList<>(yarn.containers());
      ofDriver = listening(all, DRIVER);
      ofExecutor = listening(all, EXECUTOR);
      all.addAll(withDescendants(yarn.daemons()));
      ofHadoop = listening(all, MiniHadoop.class.getName());
      all.addAll(withDescendants(job));
      ofAll = listening(all, "");
    }

    @Test
    void givesTheLocalResult() {
      ResultFiles.of(hdfs, "/results/run").assertEquals(localFiles);
    }

    @Test
    void printsItsApplicationId() {
      assertThat(output).containsPattern("Submitted application application_\\d+");
    }

    @Test
    void listensOnlyOnLoopback() {
      assertThat(ofDriver).as("for messages, blocks and the UI").hasSize(3);
      assertThat(ofExecutor).isNotEmpty();
      assertThat(ofHadoop).isNotEmpty();
      assertThat(ofAll).allMatch(socket -> socket.getAddress().isLoopbackAddress());
    }
  }

  @Test
  void screenGivesTheLocalResultWithInkMapsAndCopies() throws Exception {
    String command = ofTheManual("screen");

    try (BackgroundTask<ResultFiles> local = ResultFiles.local(hdfs, here(command));
        Program job = submit(command, "--out hdfs:///results/screen")) {
      job.awaitExit(0);

      ResultFiles files = ResultFiles.of(hdfs, "/results/screen");
      files.assertEquals(local.get());
      assertThat(files.in("ink/")).hasSize(ClusterLots.WAFERS);
      assertThat(files.in("stdf/")).hasSize(ClusterLots.STDF_FILES);
    }
  }

  @Test
  void aRefusalFailsTheScriptWithItsCause() throws Exception {
    try (Program job = submit("run hdfs:///nowhere --out hdfs:///refused")) {
      assertThat(job.awaitExit(1))
          .contains("Waferscreen ended with code 2.\nCannot find the input hdfs:///nowhere.");
    }
  }

  /** YARN fails an application that ends before Spark has started. */
  @Test
  void aCommandThatNeedsNoSparkSucceeds() throws Exception {
    try (Program job = submit("--version")) {
      job.awaitExit(0);
    }
  }

  /**
   * These tests come last, since they end the cluster as a failed test would leave it. JUnit runs
   * nested classes after the tests around them.
   */
  @Nested
  @Order(Integer.MAX_VALUE)
  @TestMethodOrder(MethodOrderer.OrderAnnotation.class)
  class Containers {
    @Test
    @Order(1)
    void endWithTheirJob() throws Exception {
      yarn.daemons()
          .await("ended the containers of all jobs", () -> yarn.containers().isEmpty() ? 0 : null);
    }

    @Test
    @Order(2)
    void endWithTheClusterIfTheirScriptWasKilled() throws Exception {
      try (TaskGate gate = new TaskGate(folder)) {
        try (Program job = submit(gate.sparkOptions(), "screen hdfs:///stdf --out hdfs:///left")) {
          gate.holdAt(job, task -> true);
        }
        List<ProcessHandle> started = withDescendants(yarn.daemons());
        assertThat(started)
            .map(Processes::commandLine)
            .anyMatch(line -> line.contains(DRIVER))
            .anyMatch(line -> line.contains(EXECUTOR));

        yarn.close();

        assertThat(started)
            .map(Processes::commandLine)
            .noneMatch(line -> line.contains(DRIVER) || line.contains(EXECUTOR));
      }
    }
  }

  private static Program submit(Object... args) throws IOException {
    return yarn.submit(spark, Cli.words(args));
  }

  private static List<ProcessHandle> withDescendants(Program program) {
    List<ProcessHandle> all = new ArrayList<>(program.process().descendants().toList());
    all.add(program.process().toHandle());
    return all;
  }

  private static List<InetSocketAddress> listening(List<ProcessHandle> processes, String main)
      throws IOException {
    List<InetSocketAddress> sockets = new ArrayList<>();
    for (ProcessHandle process : processes) {
      if (Processes.commandLine(process).contains(main)) {
        sockets.addAll(Processes.listening(process));
      }
    }
    return sockets;
  }
}
