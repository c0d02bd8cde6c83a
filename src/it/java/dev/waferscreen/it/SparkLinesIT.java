package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Program;
import dev.waferscreen.testing.TestSpark;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the one jar on each release line of Spark. Each line loads the models of the lines before
 * it, and the oldest loads them all.
 */
class SparkLinesIT {
  @TempDir Path folder;

  @Test
  void givesTheSameResultsAndSharesModels() throws Exception {
    Result run = Result.local(folder.resolve("run"), LineProbe.RUN);
    Result stdf = Result.local(folder.resolve("stdf"), LineProbe.STDF);
    String source = LineProbe.throughTheSource(TestSpark.session());
    Path probe = folder.resolve("probe.jar");
    Program.run(SparkLine.CHECKOUT, "jar --create --file", probe, "-C target/test-classes dev");
    List<String> outs = new ArrayList<>();
    Set<String> printed = new TreeSet<>();

    for (String version : List.of("3.5", "4.0.5", "4.1.4", "4.3.0")) {
      outs.add(0, folder.resolve(version).toString());
      SparkLine line = version.equals("3.5") ? SparkLine.oldest() : SparkLine.fetch(version);
      boolean newest = version.equals("4.3.0");
      String serializer =
          "--conf spark.serializer=org.apache.spark.serializer."
              + (newest ? "Kryo" : "Java")
              + "Serializer";
      String output =
          line.submit(
              serializer,
              "--jars",
              SparkLine.JAR,
              "--class",
              LineProbe.class.getName(),
              probe,
              outs);
      if (newest) {
        assertThat(output).contains("spread " + LineProbe.jointAndOutliers());
      }

      assertThat(Files.readString(folder.resolve(version + "/run/summary.json")))
          .contains("\"spark\" : \"" + version);
      assertThat(output)
          .as(version)
          .contains("columnar [true, true, true, true]", "source " + source);
      Result.of(outs.get(0) + "/run").assertEquals(run);
      Result.of(outs.get(0) + "/stdf").assertEquals(stdf);
      output.lines().filter(text -> text.matches("(model|scores) -?\\d+")).forEach(printed::add);
    }

    outs.forEach(out -> printed.add("scores " + LineProbe.scores(out)));
    assertThat(printed).as("one model and one set of scores").hasSize(2);
  }
}
