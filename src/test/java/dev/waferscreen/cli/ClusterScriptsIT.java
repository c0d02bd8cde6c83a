package dev.waferscreen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Program;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the scripts hand to spark-submit, which here only records it. */
class ClusterScriptsIT {
  private static final String JAVA_OPTIONS = "spark.driver.extraJavaOptions";
  private static final String OPENS = "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED";
  private static final String JOB = "input=lots\nlabel=Güte, \"a\" $b\n".repeat(5);
  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void install() throws IOException {
    home = folder.resolve("spark home");
    Files.createDirectories(home.resolve("conf"));
    Path submit =
        Files.writeString(
            Files.createDirectories(home.resolve("bin")).resolve("spark-submit"),
            """
            #!/usr/bin/env bash
            printf '%s\\n' "$@" >arguments
            while (($#)); do
              if [[ $1 == --properties-file ]]; then cp "$2" settings; fi
              shift
            done
            exit 7
            """);
    assertThat(submit.toFile().setExecutable(true)).isTrue();
    Files.writeString(folder.resolve("job.properties"), JOB);
  }

  private void site(String settings) throws IOException {
    Files.writeString(home.resolve("conf/spark-defaults.conf"), settings);
  }

  private List<String> submit(String command) throws Exception {
    List<String> words = Cli.words(command);
    try (Program script =
        Program.start(
            folder,
            Map.of("SPARK_HOME", home.toString(), "SPARK_CONF_DIR", ""),
            Path.of("submit", words.get(0)).toAbsolutePath(),
            words.subList(1, words.size()))) {
      script.awaitExit(7);
    }
    return Files.readAllLines(folder.resolve("arguments"));
  }

  private Properties settings() throws IOException {
    Properties settings = new Properties();
    try (Reader file = Files.newBufferedReader(folder.resolve("settings"))) {
      settings.load(file);
    }
    return settings;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "standalone.sh spark://127.0.0.1:7077 --deploy-mode cluster",
        "kubernetes.sh k8s://https://127.0.0.1:6443 image",
        "waferscreen --master spark://127.0.0.1:7077"
      })
  void theSitesSettingsWinAndTheJobFileTravels(String script) throws Exception {
    site(
        """
        spark.eventLog.dir hdfs:///logs
        spark.dynamicAllocation.enabled=true
          spark.driver.extraJavaOptions = -Dsite=a \\
            -Dmore=b
        spark.executor.memory: 3g\
        """);

    List<String> arguments = submit(script + " run --config job.properties");

    assertThat(settings())
        .containsEntry("spark.eventLog.dir", "hdfs:///logs")
        .containsEntry("spark.executor.memory", "3g")
        .containsEntry("spark.dynamicAllocation.enabled", "true")
        .containsEntry("spark.driver.memory", "2g")
        .doesNotContainKey("spark.executor.instances");
    assertThat(settings().getProperty(JAVA_OPTIONS)).contains(OPENS).endsWith(" -Dsite=a -Dmore=b");
    assertThat(arguments)
        .contains(
            "spark.waferscreen.jobFileBase64="
                + Base64.getEncoder().encodeToString(JOB.getBytes(UTF_8)))
        .endsWith("run", "--config", "job.properties")
        .noneMatch(argument -> argument.contains("executor"));
    assertThat(Path.of(arguments.get(arguments.indexOf("--properties-file") + 1))).doesNotExist();
  }

  @Test
  void suggestionsHoldWhereTheSiteHasNoFile() throws Exception {
    assertThat(
            submit("kubernetes.sh k8s://https://127.0.0.1:6443 image run --config=s3a://fab/job"))
        .endsWith("local:///opt/waferscreen.jar", "run", "--config=s3a://fab/job")
        .noneMatch(argument -> argument.contains("jobFile"));
    assertThat(settings())
        .containsEntry("spark.executor.memory", "8g")
        .containsEntry("spark.executor.instances", "8");
  }

  @Test
  void theUsersSettingsWinOverTheSitesAndKeepTheRest() throws Exception {
    site("spark.executor.memory 3g\nspark.eventLog.dir logs");
    Files.writeString(folder.resolve("mine.conf"), "spark.executor.memory 5g");

    assertThat(
            submit("waferscreen run --properties-file mine.conf --conf " + JAVA_OPTIONS + "=-Da=b"))
        .anyMatch(one -> one.startsWith(JAVA_OPTIONS + "=" + OPENS) && one.endsWith(" -Da=b"));
    assertThat(settings())
        .isEqualTo(Map.of("spark.executor.memory", "5g", "spark.eventLog.dir", "logs"));
  }
}
