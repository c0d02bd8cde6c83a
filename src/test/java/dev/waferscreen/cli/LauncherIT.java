package dev.waferscreen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.waferscreen.testing.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  private static final Path LAUNCHER = Path.of("submit/waferscreen").toAbsolutePath();
  @TempDir Path folder;

  @Test
  void endsAMistakeWithExitCodeTwo() throws Exception {
    try (Program program = Program.start(folder, Map.of(), LAUNCHER, "run nowhere")) {
      assertThat(program.awaitExit(2)).contains("--out");
    }
  }

  @Test
  void theJarHoldsNoClassThatCanClashWithAClusters() throws IOException {
    try (ZipFile jar = new ZipFile("target/waferscreen.jar")) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("dev/waferscreen/shaded/picocli/CommandLine.class")
          .allMatch(name -> name.startsWith("dev/waferscreen/"));
    }
  }

  @Test
  void theJarCarriesTheLicencesOfWhatItBundles() throws IOException {
    try (ZipFile jar = new ZipFile("target/waferscreen.jar")) {
      assertThat(text(jar, "META-INF/LICENSE")).isEqualTo(contentOf(new File("LICENSE"), UTF_8));
      assertThat(text(jar, "META-INF/NOTICE"))
          .contains("Waferscreen", "picocli", "Mustache.java")
          .containsIgnoringWhitespaces(text(jar, "META-INF/licenses/echarts/NOTICE"));
      assertThat(text(jar, "META-INF/licenses/picocli/LICENSE")).contains("Remko Popma");
      assertThat(text(jar, "META-INF/licenses/mustache.java/LICENSE")).contains("RightTime");
    }
  }

  @Test
  void theReportCarriesTheLicencesOfItsCharts() throws IOException {
    try (ZipFile jar = new ZipFile("target/waferscreen.jar")) {
      for (String name :
          List.of(
              "echarts/LICENSE",
              "echarts/NOTICE",
              "echarts/LICENSE-d3",
              "zrender/LICENSE",
              "tslib/LICENSE.txt")) {
        assertThat(text(jar, "dev/waferscreen/internal/report/notices.txt"))
            .as("the report's copy of %s", name)
            .containsIgnoringWhitespaces(text(jar, "META-INF/licenses/" + name));
      }
    }
  }

  private static String text(ZipFile jar, String name) throws IOException {
    ZipEntry entry = jar.getEntry(name);
    assertThat(entry).as(name).isNotNull();
    return new String(jar.getInputStream(entry).readAllBytes(), UTF_8);
  }
}
