package dev.waferscreen.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.command.SimulateCommand;
import dev.waferscreen.internal.engine.table.DriverDies;
import dev.waferscreen.internal.simulate.Simulation;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.ChangingCluster;
import dev.waferscreen.testing.SparkJobs;
import dev.waferscreen.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A small lot is held on the driver, and a large one stays spread over the executors. Nearly all
 * other tests take the first path, so these check that the second gives the same files, also while
 * executors come and go.
 */
class HeldOrSpreadTest {
  private static final String INK = "--ink-maps --notch top --x-direction right --y-direction up";

  @TempDir static Path folder;

  private record Result(int jobs, Map<String, String> files) {}

  /**
   * It has more wafers than the report draws, two sites, tester fails, gaps in a test, and dies
   * without a label or without any result.
   */
  @BeforeAll
  static void simulate() {
    Dataset<Row> dies =
        SimulateCommand.dies(
            TestSpark.session(), new Simulation(3300, 12, 30, Simulation.Defects.MIXED, 0, 1, 1));
    String[] tests = Lots.tests(dies);
    Column luck = expr("pmod(hash(wafer, x, y), 100)");
    Map<String, Column> changes = new LinkedHashMap<>();
    for (String test : tests) {
      Column measured = luck.geq(test.equals(tests[1]) ? 20 : 2);
      changes.put(test, functions.when(measured, col(test)));
    }
    changes.put("label", functions.when(luck.lt(90), col("label")));
    changes.put("site", luck.mod(2));
    changes.put("hard_bin", functions.when(luck.mod(13).equalTo(0), 5).otherwise(1));
    dies.withColumns(changes).repartition(6).write().parquet(folder.resolve("lot").toString());
    for (String method : List.of("paper", "weighted", "joint")) {
      String small = method.equals("paper") ? "--top 4" : "--max-cics 12";
      // A model that reads its neighbours has only the spread path.
      small += method.equals("joint") ? " --use-places false" : "";
      Cli.ok("fit --method", method, small, folder.resolve("lot"), "--out", folder.resolve(method));
    }
  }

  @AfterEach
  void useDefaultPath() {
    TestSpark.session().conf().unset(DriverDies.MAX_BYTES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run --explain " + INK,
        "run --method paper --indicator qmax --top 4 --pat true",
        "run --method weighted --max-cics 12 --scale-within lot --batch 500",
        "run --method joint --max-cics 12 --explain",
        "fit --method paper --min-defective-share 0.05 --max-good-share 0.1",
        "fit --method weighted --max-cics 12 --holdout 0",
        "fit --method joint --max-cics 12 --use-places false",
        "rank --method paper --top 3",
        "rank --method weighted --max-cics 6",
        "rank --method joint --max-cics 6 --max-tests 3 --use-places false"
      })
  void learningGivesTheSameFiles(String command) throws IOException {
    assertBothPathsAgree(command);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "weighted", "joint"})
  void scoringGivesTheSameFiles(String method) throws IOException {
    assertBothPathsAgree("score --explain --pat true", INK, "--model", folder.resolve(method));
  }

  /** A lot of middling size is held only once its values are binned, a byte each. */
  @Test
  void holdingOnlyTheBinnedValuesGivesTheSameFiles() throws IOException {
    String command = "fit --max-cics 12 --method weighted";
    Result held = held(command);
    TestSpark.session().conf().set(DriverDies.MAX_BYTES, 200_000);
    Result binned = run(command);

    assertThat(binned.files).isEqualTo(held.files);
    assertThat(binned.jobs).isStrictlyBetween(held.jobs, spread(command).jobs);
  }

  /** Retuning has one path today, so it needs no further job. A second path must agree too. */
  @ParameterizedTest
  @ValueSource(strings = {"paper", "weighted", "joint"})
  void retuningGivesTheSameFiles(String method) throws IOException {
    List<String> command = Cli.words("score --retune --model", folder.resolve(method));

    assertSameFiles(spread(command), held(command));
  }

  /** Screening has one path today, as retuning has. */
  @Test
  void screeningGivesTheSameFiles() throws IOException {
    assertSameFiles(spread("screen", INK), held("screen", INK));
  }

  @Test
  void inspectGivesTheSameText() {
    String held = Cli.ok("inspect", folder.resolve("lot"));
    TestSpark.session().conf().set(DriverDies.MAX_BYTES, 0);
    assertThat(Cli.ok("inspect", folder.resolve("lot"))).isEqualTo(held);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "screen " + INK,
        "screen --where x>2",
        "run --explain " + INK,
        "run --method joint --max-cics 12 --scale-within wafer --batch 500",
        "fit --method paper --top 4",
        "rank --method weighted --max-cics 6",
        "score --retune --model MODEL " + INK
      })
  void aClusterThatChangesGivesTheSameFiles(String line) throws IOException {
    String command = line.replace("MODEL", folder.resolve("joint").toString());
    Result steady = run(command);
    TestSpark.session().conf().set(DriverDies.MAX_BYTES, 0);
    try (ChangingCluster cluster = new ChangingCluster()) {
      assertSameFiles(run(command), steady);
      assertThat(cluster.plans()).isGreaterThan(3);
    }
  }

  private static void assertBothPathsAgree(Object... command) throws IOException {
    Result held = held(command);
    Result spread = spread(command);

    assertSameFiles(spread, held);
    assertThat(spread.jobs).as("the spread path has further jobs").isGreaterThan(held.jobs);
  }

  private static Result held(Object... command) throws IOException {
    TestSpark.session().conf().unset(DriverDies.MAX_BYTES);
    return run(command);
  }

  private static Result spread(Object... command) throws IOException {
    TestSpark.session().conf().set(DriverDies.MAX_BYTES, 0);
    return run(command);
  }

  private static void assertSameFiles(Result actual, Result expected) {
    assertThat(actual.files.keySet()).contains("summary.json").isEqualTo(expected.files.keySet());
    expected.files.forEach(
        (name, text) -> assertThat(actual.files.get(name)).as(name).isEqualTo(text));
  }

  private static Result run(Object... command) throws IOException {
    Path out = folder.resolve("out");
    List<String> words =
        Cli.words(Cli.words(command), folder.resolve("lot"), "--overwrite --out", out);
    Map<String, String> files = new TreeMap<>();
    int jobs = SparkJobs.of(() -> files.put("the terminal", Cli.ok(words))).size();
    try (Stream<Path> tree = Files.walk(out)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        String name = out.relativize(file).toString();
        if (name.endsWith(".parquet")) {
          files.computeIfAbsent(name.replaceFirst("/.*", ""), table -> rows(out.resolve(table)));
        } else if (!name.endsWith(".crc")) {
          files.put(name, withoutStamps(Files.readString(file)));
        }
      }
    }
    return new Result(jobs, files);
  }

  private static String rows(Path table) {
    return String.join(
        "\n", TestSpark.sorted(TestSpark.session().read().parquet(table.toString())));
  }

  /** MLlib gives each saved model the time and a random id, and Spark names the Parquet files. */
  private static String withoutStamps(String text) {
    return text.replaceAll("\"timestamp\":\\d+|cicModel_\\p{XDigit}{12}|(?m:^.*\\.parquet\\n)", "");
  }
}
