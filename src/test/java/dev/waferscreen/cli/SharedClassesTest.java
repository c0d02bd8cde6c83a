package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the launcher makes its archive of classes. A script stands in for Java. */
class SharedClassesTest {
  private static final String RUN =
      """
      source submit/start-up.sh
      built=$1 jar=$1/a.jar classpath=$1/classpath heap=$2 version='(build 17)' ours=(run) fast=()
      jvm=(bash -c 'echo archive >"${3#*=}"' java)
      share_classes
      for option in ${fast[@]+"${fast[@]}"}; do
        case $option in
          -XX:DumpLoadedClassList=*) echo datasources/FileFormatWriter >"${option#*=}" && echo made ;;
          -XX:SharedArchiveFile=*) echo used ;;
        esac
      done
      """;

  /** Waits for the work in the background, and then lets a long time pass. */
  private static final String LATER =
      """
      while compgen -G "$1/classes-shared/*.part*"; do sleep 0.1; done
      touch -t 202001010000 "$1"/classes-shared/*
      """;

  @TempDir Path folder;

  private String bash(String script, String heap) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder("bash", "-c", script, "-", folder.toString(), heap).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isZero();
    return output.strip();
  }

  @Test
  void eachKindOfHeapGetsOneArchiveThoughTheJarIsDatedInTheFuture() throws Exception {
    Path jar = Files.writeString(folder.resolve("a.jar"), "jar");
    Files.setLastModifiedTime(jar, FileTime.from(Instant.parse("2099-01-01T00:00:00Z")));
    Files.writeString(folder.resolve("classpath"), jar.toString());
    List<String> runs = new ArrayList<>();
    for (String heap : List.of("-Xmx2g", "-Xmx4096m", "-Xmx64g", "-Xmx2g", "-Xmx64g")) {
      runs.add(bash(RUN, heap));
      bash(LATER, heap);
    }

    assertThat(runs).containsExactly("made", "used", "made", "used", "used");
  }
}
