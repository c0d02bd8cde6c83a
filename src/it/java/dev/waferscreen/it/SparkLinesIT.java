package dev.waferscreen.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Program;
import dev.waferscreen.testing.TestSpark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Runs the one jar on each release line of Spark. Each line loads the models of the lines before
 * it, and the oldest loads them all.
 */
class SparkLinesIT {
  private static final String OLDEST = "3.5";
  private static final String NEWEST = "4.3.0";
  static final List<String> VERSIONS = List.of(OLDEST, "4.0.5", "4.1.4", NEWEST);

  @TempDir static Path folder;

  /** What the {@link LineProbe} printed on each version. */
  private static final Map<String, String> printed = new HashMap<>();

  // What the same commands and queries give in this JVM.
  private static Result run;
  private static Result stdf;
  private static String source;

  @BeforeAll
  static void probeEachLine() throws Exception {
    run = Result.local(folder.resolve("run"), LineProbe.RUN);
    stdf = Result.local(folder.resolve("stdf"), LineProbe.STDF);
    source = LineProbe.throughTheSource(TestSpark.session());
    Path probe = folder.resolve("probe.jar");
    Program.run(SparkLine.CHECKOUT, "jar --create --file", probe, "-C target/test-classes dev");
    List<Path> outs = new ArrayList<>();
    for (String version : VERSIONS) {
      outs.add(0, folder.resolve(version));
      SparkLine line = version.equals(OLDEST) ? SparkLine.oldest() : SparkLine.fetch(version);
      String serializer = version.equals(NEWEST) ? "KryoSerializer" : "JavaSerializer";
      printed.put(
          version,
          line.submit(
              "--conf spark.serializer=org.apache.spark.serializer." + serializer,
              "--jars",
              SparkLine.JAR,
              "--class",
              LineProbe.class.getName(),
              probe,
              outs));
    }
  }

  @ParameterizedTest
  @FieldSource("VERSIONS")
  void theSummaryNamesTheSparkThatRan(String version) {
    assertThat(folder.resolve(version + "/run/summary.json"))
        .content(UTF_8)
        .contains("\"spark\" : \"" + version);
  }

  @ParameterizedTest
  @FieldSource("VERSIONS")
  void aRunOnParquetGivesTheSameResult(String version) {
    Result.of(folder.resolve(version + "/run")).assertEquals(run);
  }

  @ParameterizedTest
  @FieldSource("VERSIONS")
  void aRunOnStdfGivesTheSameResult(String version) {
    Result.of(folder.resolve(version + "/stdf")).assertEquals(stdf);
  }

  @ParameterizedTest
  @FieldSource("VERSIONS")
  void plainFilteredJoinedAndCachedTablesAreReadInColumns(String version) {
    assertThat(printed.get(version)).contains("columnar [true, true, true, true]");
  }

  @ParameterizedTest
  @FieldSource("VERSIONS")
  void theDataSourceGivesTheSameRowsAndModel(String version) {
    assertThat(printed.get(version)).contains("source " + source);
  }

  @Test
  void theNewestLineGivesTheSameScoresOnSpreadDiesWithKryo() {
    assertThat(printed.get(NEWEST)).contains("spread " + LineProbe.jointAndOutliers());
  }

  @Test
  void allLinesFitTheSameModel() {
    assertThat(allPrinted("model").distinct()).hasSize(1);
  }

  @Test
  void everySavedPipelineGivesTheSameScoresWhereverItIsLoaded() {
    Stream<String> here =
        VERSIONS.stream()
            .map(version -> "scores " + LineProbe.scores(folder.resolve(version).toString()));

    assertThat(Stream.concat(allPrinted("scores"), here).distinct()).hasSize(1);
  }

  /** The lines of all probes that give a hash under this name. */
  private static Stream<String> allPrinted(String name) {
    return printed.values().stream()
        .flatMap(String::lines)
        .filter(line -> line.matches(name + " -?\\d+"));
  }
}
