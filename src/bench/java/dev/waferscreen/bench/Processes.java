package dev.waferscreen.bench;

import dev.waferscreen.cli.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Whole programs, each in a process of its own. Arguments are taken as {@link Cli#words} does. */
final class Processes {
  /** The one that src/bench/run has set up. */
  static final String PYTHON = "target/bench/python/bin/python";

  /** The earlier release that we time beside this one, and its commit. */
  static final String RELEASE = "0.2";

  private static final String RELEASE_COMMIT = "ef8f4dc";

  private Processes() {}

  static void waferscreen(Object... args) throws IOException, InterruptedException {
    run("submit/waferscreen", Cli.words(args));
  }

  /** Until the launcher's work in the background has ended. */
  static void awaitSharedClasses() throws IOException, InterruptedException {
    run("bash -c", List.of("while compgen -G 'target/classes-shared/*.part'; do sleep 1; done"));
  }

  /** A script of src/bench. */
  static void python(String script, Object... args) throws IOException, InterruptedException {
    run(PYTHON, "src/bench/" + script, Cli.words(args));
  }

  static void run(Object... words) throws IOException, InterruptedException {
    List<String> command = Cli.words(words);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command + " failed:\n" + output);
    }
  }

  /** The launcher of that release, which is taken from git and built on first use. */
  static Path release(Path work) throws IOException, InterruptedException {
    Path checkout = Files.createDirectories(work.resolve("release-" + RELEASE));
    Path launcher = checkout.resolve("submit/waferscreen");
    if (!Files.exists(launcher)) {
      Path archive = work.resolve("release.tar");
      run("git archive --output", archive, RELEASE_COMMIT);
      run("tar -xf", archive, "-C", checkout);
    }
    run(launcher, "--version");
    return launcher;
  }
}
