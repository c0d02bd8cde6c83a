package dev.waferscreen.cli;

import dev.waferscreen.internal.text.Numbers;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.LongSupplier;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Shows the progress of a long phase of a command on a terminal, as in "3 s, pass 1: 1 of 16
 * tasks". The line is rewritten in place, and wiped before the next phase is named.
 */
final class ProgressLine extends SparkListener implements AutoCloseable {
  /** A phase that ends sooner shows nothing. */
  private static final long QUIET_MILLIS = 2000;

  private static final long TICK_MILLIS = 500;

  private record Tasks(int done, int all) {}

  private final PrintWriter terminal;
  private final LongSupplier millis;
  private final Timer timer = new Timer("waferscreen-progress", true);

  /** By the id of each running Spark stage. */
  private final Map<Integer, Tasks> running = new HashMap<>();

  private long started;
  private int passes;
  private int shownLength;

  ProgressLine(PrintWriter terminal, LongSupplier millis) {
    this.terminal = terminal;
    this.millis = millis;
    started = millis.getAsLong();
  }

  /** Keeps the line up to date until it is closed. */
  ProgressLine start() {
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        },
        TICK_MILLIS,
        TICK_MILLIS);
    return this;
  }

  synchronized void phase(String what) {
    show("");
    terminal.println(what);
    started = millis.getAsLong();
    passes = 0;
  }

  synchronized void draw() {
    long elapsed = millis.getAsLong() - started;
    if (elapsed >= QUIET_MILLIS) {
      int done = running.values().stream().mapToInt(Tasks::done).sum();
      int all = running.values().stream().mapToInt(Tasks::all).sum();
      show(
          Numbers.format("  %d s", elapsed / 1000)
              + (all == 0 ? "" : Numbers.format(", pass %d: %,d of %,d tasks", passes, done, all)));
    }
  }

  private void show(String line) {
    if (shownLength > 0 || !line.isEmpty()) {
      terminal.print("\r" + StringUtils.rightPad(line, shownLength) + "\r");
      terminal.flush();
    }
    shownLength = line.length();
  }

  synchronized void began(int stage, int tasks) {
    running.put(stage, new Tasks(0, tasks));
    passes++;
  }

  synchronized void advanced(int stage) {
    running.computeIfPresent(stage, (id, tasks) -> new Tasks(tasks.done + 1, tasks.all));
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted stage) {
    began(stage.stageInfo().stageId(), stage.stageInfo().numTasks());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd task) {
    if (task.taskInfo().successful()) {
      advanced(task.stageId());
    }
  }

  @Override
  public synchronized void onStageCompleted(SparkListenerStageCompleted stage) {
    running.remove(stage.stageInfo().stageId());
  }

  @Override
  public synchronized void close() {
    timer.cancel();
    show("");
    started = Long.MAX_VALUE;
  }
}
