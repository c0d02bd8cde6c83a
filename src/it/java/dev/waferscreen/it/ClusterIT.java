package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A standalone cluster whose executors join and are killed, and HDFS, all on loopback. */
class ClusterIT {
  private static final String SMALL = "--max-cics 6 --top 4";
  private static final String KRYO = "org.apache.spark.serializer.KryoSerializer";
  private static final String JAVA = "org.apache.spark.serializer.JavaSerializer";

  /** What Spark adds to each file's size when it splits a scan. */
  private static final long OPEN_COST = 4 << 20;

  @TempDir static Path folder;
  private static StandaloneCluster cluster;
  private static MiniDFSCluster hdfs;

  @BeforeAll
  static void start() throws Exception {
    cluster = new StandaloneCluster(folder);
    hdfs = new MiniDFSCluster.Builder(new Configuration(), folder.resolve("hdfs").toFile()).build();
    ClusterLots.writeParquet(onHdfs("lot"));
    ClusterLots.writeStdf(hdfs.getFileSystem(), "/stdf");
  }

  @BeforeEach
  void keepOneWorker() throws Exception {
    cluster.keepOneWorker();
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
    if (hdfs != null) {
      hdfs.close();
    }
  }

  private static String onHdfs(String name) {
    return hdfs.getURI() + "/" + name;
  }

  /** The driver starts in a worker's folder, where the job file's relative path leads nowhere. */
  @Nested
  class ClusterModeWithAJobFile {
    private static Path driverLog;

    @BeforeAll
    static void submit() throws Exception {
      cluster.keepOneWorker();
      Path site = Files.createDirectory(folder.resolve("site"));
      driverLog = folder.resolve("driver-gc.log");
      // No worker has the cores or the memory that the script suggests for an executor.
      Files.writeString(
          site.resolve("spark-defaults.conf"),
          """
          spark.executor.cores 1
          spark.executor.memory 1g
          spark.cores.max 2
          spark.ui.enabled false
          spark.sql.shuffle.partitions 4
          spark.standalone.submit.waitAppCompletion true
          spark.driver.extraJavaOptions -Xlog:gc:file=%s
          """
              .formatted(driverLog));
      Files.writeString(
          folder.resolve("job.properties"), "input=" + onHdfs("lot") + "\nmax-cics=6\ntop=4\n");

      try (Program job =
          Program.start(
              folder,
              Map.of("SPARK_CONF_DIR", site.toString()),
              SparkLine.CHECKOUT.resolve("submit/standalone.sh"),
              cluster.url(),
              "--deploy-mode cluster run --config job.properties --out " + onHdfs("cluster"))) {
        job.awaitExit(0);
      }
    }

    @Test
    void givesTheLocalResult() {
      Result.of(onHdfs("cluster"))
          .assertEquals(Result.local(folder.resolve("local"), "run", onHdfs("lot"), SMALL));
    }

    @Test
    void startsTheDriverWithTheSitesJavaOptions() {
      assertThat(driverLog).exists();
    }
  }

  @Test
  void runSurvivesExecutorsJoiningAndDyingInMidFit() throws Exception {
    String command = "run " + onHdfs("lot") + " " + SMALL + " " + ClusterLots.INK;

    Outcome outcome = whileChanging(command, KRYO, in("Counting the dies"), inMidFit("weighted"));

    outcome.files.assertEquals(outcome.local);
    assertScansWereSplitTwoWays(outcome.log);
    assertThat(outcome.files.in("ink/")).hasSize(ClusterLots.WAFERS);
  }

  @Test
  void theJointMethodSurvivesExecutorsJoiningAndDyingInMidFit() throws Exception {
    String command = "run " + onHdfs("lot") + " --method joint --max-cics 6 --pat false";

    Outcome outcome = whileChanging(command, JAVA, in("Counting the dies"), inMidFit("joint"));

    outcome.files.assertEquals(outcome.local);
    assertScansWereSplitTwoWays(outcome.log);
  }

  /** The scores lie in the files of a shuffle, which go with their executor. */
  @Test
  void screenSurvivesTheLossOfItsScores() throws Exception {
    String command = "screen " + onHdfs("lot") + " " + ClusterLots.INK;

    Outcome outcome =
        whileChanging(
            command, JAVA, in("Screening"), in("Writing predictions").and(TaskGate.Task::wrote));

    outcome.files.assertEquals(outcome.local);
    assertScansWereSplitTwoWays(outcome.log);
    assertThat(outcome.files.in("ink/")).hasSize(ClusterLots.WAFERS);
  }

  @Test
  void scoreSurvivesALossWhileItCopiesStdf() throws Exception {
    Cli.ok("fit --method weighted --max-cics 6", onHdfs("stdf"), "--out", onHdfs("fitted"));
    String command =
        "score " + onHdfs("stdf") + " --ink-maps --rebin 99 --model " + onHdfs("fitted");
    // This phase's first tasks only find the flagged dies. The one that is lost has made its copy.
    Predicate<TaskGate.Task> copying = in("Copying the STDF files").and(TaskGate.Task::wrote);

    Outcome outcome = whileChanging(command, KRYO, in("Scoring"), copying);

    outcome.files.assertEquals(outcome.local);
    assertThat(outcome.files.in("ink/")).hasSize(ClusterLots.WAFERS);
    assertThat(outcome.files.in("stdf/")).hasSize(ClusterLots.STDF_FILES);
  }

  private static Predicate<TaskGate.Task> in(String phase) {
    return task -> task.phase().contains(phase);
  }

  /** By then the method has cached the binned dies, which every further round needs. */
  private static Predicate<TaskGate.Task> inMidFit(String method) {
    AtomicInteger tasks = new AtomicInteger();
    return in("Learning by the " + method)
        .and(task -> tasks.incrementAndGet() > 20 && task.cachedBlocks() > 0);
  }

  /** The files of a command on the cluster and in this JVM, and the log of the former. */
  private record Outcome(ResultFiles files, ResultFiles local, String log) {}

  /**
   * Runs a command with nothing held on the driver, and checks that the cluster changed under it.
   * It starts on one executor. At one task a second joins, and at a later one that task's executor
   * is killed.
   */
  private static Outcome whileChanging(
      String command,
      String serializer,
      Predicate<TaskGate.Task> join,
      Predicate<TaskGate.Task> kill)
      throws Exception {
    String out = onHdfs(UUID.randomUUID().toString());
    try (BackgroundTask<ResultFiles> local = ResultFiles.local(hdfs.getFileSystem(), command);
        TaskGate gate = new TaskGate(folder);
        Program job = cluster.submit(settings(serializer, gate), command, "--out", out)) {
      gate.holdAt(job, join);
      cluster.addWorker();
      job.await("Registering block manager .* BlockManagerId\\(1,");
      TaskGate.Task lost = gate.holdAt(job, kill);
      cluster.killWorkerOf(lost.pid());
      gate.open();
      String log = job.awaitExit(0);

      assertThat(events(log, lost))
          .as("see %s", job.log())
          .containsSubsequence("work", "join", "start on the newcomer", "loss", "work")
          .doesNotContain("the held task's report");
      return new Outcome(ResultFiles.of(hdfs.getFileSystem(), out), local.get(), log);
    }
  }

  /** What the driver's log says of the change, in order. */
  private static List<String> events(String log, TaskGate.Task lost) {
    Map<String, String> patterns =
        Map.of(
            "work", "Finished task .*",
            "join", "Registered executor .* with ID 1,.*",
            "start on the newcomer", "Starting task .*, executor 1,.*",
            "loss", "Lost executor " + lost.executor() + " .*",
            "the held task's report", "Finished task .*\\(TID " + lost.id() + "\\).*");
    return log.lines()
        .map(line -> line.substring(line.indexOf(": ") + 1).strip())
        .flatMap(
            line -> patterns.keySet().stream().filter(event -> line.matches(patterns.get(event))))
        .toList();
  }

  private static List<String> settings(String serializer, TaskGate gate) {
    return Cli.words(
        gate.sparkOptions(),
        "--conf " + DriverDies.MAX_BYTES + "=0 --conf spark.serializer=" + serializer,
        "--conf spark.sql.shuffle.partitions=4",
        // Spark would wait a quarter of a minute for the dead executor, and 3 s for a busy one.
        "--conf spark.shuffle.io.maxRetries=0 --conf spark.locality.wait=0");
  }

  /** The result is put to the test only if the new worker changed how Spark splits the lot. */
  private static void assertScansWereSplitTwoWays(String log) throws IOException {
    long bytes = 0;
    for (FileStatus file :
        hdfs.getFileSystem().globStatus(new org.apache.hadoop.fs.Path("/lot/*.parquet"))) {
      bytes += file.getLen() + OPEN_COST;
    }
    for (int workers = 1; workers <= 2; workers++) {
      long split = bytes / workers / StandaloneCluster.WORKER_CORES;
      assertThat(log.contains("Planning scan with bin packing, max size: " + split + " bytes"))
          .as("a scan was split for %d workers", workers)
          .isTrue();
    }
  }
}
