package dev.waferscreen.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Map;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.storage.BlockId;
import scala.Function0;

/** The executors' side of a {@link TaskGate}. */
public final class TaskGatePlugin implements SparkPlugin, ExecutorPlugin {
  static final String SOCKET = "spark.test.taskGate";

  /** Spark has dropped a task's context by the time that it reports the success. */
  private static final ThreadLocal<String> TASK = new ThreadLocal<>();

  /** Counts the bytes that the task has given to Hadoop's file systems. */
  private static final ThreadLocal<Function0<Object>> WRITTEN = new ThreadLocal<>();

  private String socket;
  private String executor;

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return this;
  }

  @Override
  public void init(PluginContext context, Map<String, String> unused) {
    socket = context.conf().get(SOCKET);
    executor = context.executorID();
  }

  @Override
  public void onTaskStart() {
    TaskContext task = TaskContext.get();
    TASK.set(task.taskAttemptId() + " " + task.getLocalProperty("spark.job.description"));
    WRITTEN.set(SparkHadoopUtil.get().getFSBytesWrittenOnThreadCallback());
  }

  @Override
  public void onTaskSucceeded() {
    int blocks = SparkEnv.get().blockManager().getMatchingBlockIds(BlockId::isRDD).size();
    boolean wrote = (Long) WRITTEN.get().apply() > 0;
    String line =
        "%s %s %s %s %s"
            .formatted(ProcessHandle.current().pid(), executor, blocks, wrote, TASK.get());
    try (SocketChannel gate = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      gate.write(UTF_8.encode(line));
      gate.shutdownOutput();
      gate.read(ByteBuffer.allocate(1));
    } catch (IOException gone) {
      // The test has removed the gate, so all tasks pass.
    }
  }
}
