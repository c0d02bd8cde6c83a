package dev.waferscreen.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A process that a test started, with all its output in a file. Closing ends it and its children.
 */
public record Program(Process process, Path log) implements AutoCloseable {
  /** Only to end a program that hangs. The slowest needs about a minute. */
  private static final Duration PATIENCE = Duration.ofMinutes(45);

  /** Arguments are taken as {@link Cli#words} does. Spark in the process stays on loopback. */
  public static Program start(Path directory, Map<String, String> environment, Object... command)
      throws IOException {
    Path log = Files.createTempFile(Path.of("target"), "program", ".log").toAbsolutePath();
    ProcessBuilder builder =
        new ProcessBuilder(Cli.words(command))
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().remove("SPARK_HOME");
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().put("SPARK_LOCAL_HOSTNAME", "localhost");
    // Short runs gain nothing from the optimizing compiler.
    builder.environment().put("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1");
    builder.environment().putAll(environment);
    return new Program(builder.start(), log);
  }

  /** The output of a command that must succeed. */
  public static String run(Path directory, Object... command)
      throws IOException, InterruptedException {
    try (Program program = start(directory, Map.of(), command)) {
      return program.awaitExit(0);
    }
  }

  public String awaitExit(int code) throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("ended in time; see %s", log)
        .isTrue();
    String output = output();
    assertThat(process.exitValue())
        .as(output.substring(Math.max(0, output.length() - 5000)))
        .isEqualTo(code);
    return output;
  }

  /** Waits until the output has a match. */
  public Matcher await(String regex) throws IOException, InterruptedException {
    return await(
        "printed " + regex,
        () -> {
          Matcher found = Pattern.compile(regex).matcher(output());
          return found.find() ? found : null;
        });
  }

  /** Checks for something that a program brings about, and gives null until it has happened. */
  public interface Event<T> {
    T look() throws IOException;
  }

  /** Waits for an event, and fails if the program ends without it. */
  public <T> T await(String what, Event<T> event) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (long pause = 1; ; pause = Math.min(2 * pause, 100)) {
      boolean alive = process.isAlive();
      T found = event.look();
      if (found != null) {
        return found;
      }
      assertThat(alive && System.nanoTime() < deadline).as("%s; see %s", what, log).isTrue();
      Thread.sleep(pause);
    }
  }

  private String output() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
