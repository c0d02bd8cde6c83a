package dev.waferscreen.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import dev.waferscreen.internal.text.Version;
import dev.waferscreen.testing.Program;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is built, used outside the checkout. */
class InstalledIT {
  @TempDir Path folder;

  @Test
  void theReleaseArchiveRunsTheJob() throws Exception {
    String release = "waferscreen-" + Version.current();
    Program.run(folder, "tar -xzf", SparkLine.CHECKOUT.resolve("target/" + release + ".tar.gz"));
    Path home = folder.resolve(release);

    try (Program job =
        Program.start(
            home,
            Map.of("XDG_CACHE_HOME", folder.toString()),
            home.resolve("submit/waferscreen"),
            "run --config conf/iris.properties")) {
      assertThat(job.awaitExit(0)).contains("catches 18 of 20");
    }
  }

  @Nested
  class ASeparateMavenProject {
    private static Path examples;
    private static SparkLine spark;

    @BeforeAll
    static void build(@TempDir Path project) throws Exception {
      Program.run(
          SparkLine.CHECKOUT,
          "mvn -B -q install:install-file -Dfile=target/waferscreen.jar -DpomFile=pom.xml");
      FileUtils.copyDirectory(new File("docs/examples"), project.toFile());
      Program.run(project, "mvn -B -q package");
      examples = project.resolve("target/examples.jar");
      spark = SparkLine.oldest();
    }

    @Test
    void fitsAPipeline() throws Exception {
      assertThat(
              spark.submit(
                  "--master local[2] --conf spark.ui.enabled=false --jars",
                  SparkLine.JAR,
                  "--class example.FitPipeline",
                  examples,
                  SparkLine.LOT,
                  folder.resolve("model")))
          .containsPattern("kappa 0\\.[789]");
    }

    @Test
    void scoresADieWithoutSpark() throws Exception {
      Cli.ok("fit --config conf/iris.properties --out", folder.resolve("iris"));
      Path model =
          Files.writeString(
              folder.resolve("iris.json"), Cli.ok("inspect --format json", folder.resolve("iris")));
      Stream<String> jackson =
          Stream.of(spark.classpath().split(File.pathSeparator))
              .filter(jar -> jar.matches(".*/jackson-(core|databind|annotations)-2.*"));
      String classpath =
          Stream.concat(Stream.of(SparkLine.JAR.toString(), examples.toString()), jackson)
              .collect(Collectors.joining(File.pathSeparator));
      assertThat(
              Program.run(
                  folder, "java -cp", List.of(classpath), "example.ScoreDie", model, "1.4 0.2"))
          .contains("score 2.0, flagged true");
    }
  }
}
