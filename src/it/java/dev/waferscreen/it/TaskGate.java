package dev.waferscreen.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.testing.Program;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.spi.ToolProvider;

/**
 * Holds each task of a job when its work is done but not yet reported, until the test lets it pass.
 * So a test acts at a known point of a command, however fast the machine is.
 */
final class TaskGate implements AutoCloseable {
  private final Path socket;
  private final Path jar;
  private final ServerSocketChannel server;
  private SocketChannel waiting;

  /**
   * A task at the gate.
   *
   * @param pid the process id of its executor
   * @param cachedBlocks how many cached blocks its executor holds
   * @param wrote whether it has written to a file
   * @param phase the description of its Spark job
   */
  record Task(long pid, String executor, int cachedBlocks, boolean wrote, long id, String phase) {}

  TaskGate(Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent, "");
    socket = folder.resolve("gate");
    jar = folder.resolve("gate.jar");
    String plugin = TaskGatePlugin.class.getName().replace('.', '/') + ".class";
    String[] create = {"--create", "--file", jar.toString(), "-C", "target/test-classes", plugin};
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, create))
        .isZero();
    server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(socket));
    server.configureBlocking(false);
  }

  /** What makes a job's tasks come here. */
  List<String> sparkOptions() {
    return List.of(
        "--jars",
        jar.toString(),
        "--conf",
        "spark.plugins=" + TaskGatePlugin.class.getName(),
        "--conf",
        TaskGatePlugin.SOCKET + "=" + socket);
  }

  /** Lets tasks pass up to a wanted one. That and all later ones wait until the next call. */
  Task holdAt(Program job, Predicate<Task> wanted) throws IOException, InterruptedException {
    while (true) {
      release();
      waiting = job.await("came to the task that the test waits for", server::accept);
      String[] words =
          new String(Channels.newInputStream(waiting).readAllBytes(), UTF_8).split(" ", 6);
      Task task =
          new Task(
              Long.parseLong(words[0]),
              words[1],
              Integer.parseInt(words[2]),
              Boolean.parseBoolean(words[3]),
              Long.parseLong(words[4]),
              words[5]);
      if (wanted.test(task)) {
        return task;
      }
    }
  }

  private void release() throws IOException {
    if (waiting != null) {
      waiting.close();
    }
  }

  /** Lets all tasks pass from now on. */
  void open() throws IOException {
    server.close();
    release();
  }

  @Override
  public void close() throws IOException {
    open();
  }
}
