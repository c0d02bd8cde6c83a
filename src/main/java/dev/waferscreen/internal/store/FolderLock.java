package dev.waferscreen.internal.store;

import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.message.Refusal;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.LoggerFactory;

/**
 * Keeps other writers out of a folder, and gives its holder a hidden work folder in there.
 *
 * <p>Not every file system can create a file atomically. So each writer first signs its own work
 * folder, with its machine and process id, and then looks for those of others: of two writers, at
 * least one sees the other. A writer counts as dead if its process is gone, or if its heartbeat has
 * stopped for longer than the lease.
 */
final class FolderLock {
  /** Starts the name of a work folder. */
  static final String WORK = ".waferscreen-partial-";

  private static final String OWNER = "owner";
  private static final String HEARTBEAT = "pulse";
  private static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(15);
  private static final Duration LEASE = Duration.ofMinutes(2);
  private static final int MAX_POLLS = 20;
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);
  private static final int SIGN_ATTEMPTS = 4;
  private static final Duration SIGN_RETRY_DELAY = Duration.ofMillis(10);
  private static final String MACHINE = machine();
  private static final Set<String> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final FileSystem files;
  private final Path folder;
  private final Path work;
  private final Timer heartbeat = new Timer("waferscreen-lock", true);
  private boolean released;

  FolderLock(FileSystem files, Path folder) {
    this.files = files;
    this.folder = folder;
    work = new Path(folder, WORK + UUID.randomUUID());
  }

  /** Names the scope in which a process id is unique: on Linux, one boot and one container. */
  private static String machine() {
    try {
      String boot = Files.readString(Paths.get("/proc/sys/kernel/random/boot_id")).strip();
      return boot + Files.readSymbolicLink(Paths.get("/proc/self/ns/pid"));
    } catch (IOException notLinux) {
      return ManagementFactory.getRuntimeMXBean().getName().replaceFirst(".*@", "");
    }
  }

  Path work() {
    return work;
  }

  /** Takes the lock, or refuses. It gives the work folders that dead writers left. */
  List<Path> acquire() throws IOException {
    HELD_HERE.add(work.getName());
    Path owner = new Path(work, OWNER);
    for (int poll = 0; ; poll++) {
      sign(owner);
      // The time is read from the file system's clock, which the other machines share.
      long now = modified(owner);
      List<Path> dead = new ArrayList<>();
      List<String> rivals = new ArrayList<>();
      for (FileStatus other : files.listStatus(folder, this::isOthersWork)) {
        if (isAlive(other.getPath(), now)) {
          rivals.add(other.getPath().getName());
        } else {
          dead.add(other.getPath());
        }
      }
      // A writer that came upon a half-written signature has removed it.
      if (rivals.isEmpty() && files.exists(owner)) {
        for (Path other : dead) {
          files.delete(new Path(other, OWNER), false);
        }
        long interval = HEARTBEAT_INTERVAL.toMillis();
        heartbeat.schedule(new Beat(), interval, interval);
        return dead;
      }
      // Of those that start together, the first by name waits for the others to give way.
      if (poll == MAX_POLLS
          || rivals.stream().anyMatch(name -> name.compareTo(work.getName()) < 0)) {
        throw Refusal.of(
            "Cannot write to %s: another run is writing there. Try again when it has ended, or %d"
                + " minutes after it was killed.",
            HadoopPaths.forMessage(folder), LEASE.toMinutes());
      }
      LockSupport.parkNanos(POLL_INTERVAL.toNanos());
    }
  }

  /**
   * A rival deletes a work folder that has no whole signature, which can make the writing of that
   * signature fail in any way. It does so only once, unlike a faulty disk, so a few attempts tell
   * the two apart.
   */
  private void sign(Path owner) throws IOException {
    String signature = MACHINE + "\n" + ProcessHandle.current().pid() + "\nend";
    for (int attempt = 1; ; attempt++) {
      try {
        HadoopPaths.writeText(files, owner, signature);
        return;
      } catch (IOException e) {
        if (attempt == SIGN_ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(SIGN_RETRY_DELAY.toNanos());
      }
    }
  }

  private long modified(Path file) throws IOException {
    try {
      return files.getFileStatus(file).getModificationTime();
    } catch (FileNotFoundException gone) {
      return 0;
    }
  }

  private boolean isOthersWork(Path child) {
    return child.getName().startsWith(WORK) && !child.getName().equals(work.getName());
  }

  private boolean isAlive(Path other, long now) throws IOException {
    try {
      List<String> owner = HadoopPaths.readText(files, new Path(other, OWNER)).lines().toList();
      if (owner.size() < 3) {
        // That writer is still signing, so it has yet to look for others and will see us.
        return false;
      }
      long process = NumberUtils.toLong(owner.get(1));
      if (owner.get(0).equals(MACHINE) && process == ProcessHandle.current().pid()) {
        return HELD_HERE.contains(other.getName());
      }
      if (owner.get(0).equals(MACHINE) && ProcessHandle.of(process).isEmpty()) {
        return false;
      }
      return Stream.of(files.listStatus(other))
          .anyMatch(file -> now - file.getModificationTime() < LEASE.toMillis());
    } catch (FileNotFoundException gone) {
      return false;
    }
  }

  private final class Beat extends TimerTask {
    @Override
    public void run() {
      beat();
    }
  }

  private synchronized void beat() {
    try {
      if (!released) {
        HadoopPaths.writeText(files, new Path(work, HEARTBEAT), "");
      }
    } catch (IOException | FSError e) {
      LoggerFactory.getLogger(FolderLock.class).warn("Cannot renew the lock on {}", folder, e);
    }
  }

  /** Refuses if another writer has taken this one for dead. */
  void requireHeld() throws IOException {
    if (!files.exists(new Path(work, OWNER))) {
      throw Refusal.of(
          "Cannot write to %s: another run took the folder over while this one stood still, or its"
              + " work folder was deleted. Run it again.",
          HadoopPaths.forMessage(folder));
    }
  }

  /** Lets others in. The work folder stays, since a decided change may still need it. */
  synchronized void release() throws IOException {
    released = true;
    heartbeat.cancel();
    HELD_HERE.remove(work.getName());
    files.delete(new Path(work, OWNER), false);
  }
}
