package dev.waferscreen.internal.store;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.files.FolderMarkers;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.message.Refusal;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;
import org.slf4j.LoggerFactory;

/**
 * Changes a result folder or a lot table as a whole, under a {@link FolderLock} and by a {@link
 * Journal}. Whichever operation fails, and wherever the process dies, the folder holds its old
 * content or its new one, or is marked so that readers refuse it until the next writer has finished
 * the change.
 *
 * <p>The new files are made in a hidden folder inside it. Renaming the folder itself would be
 * simpler, but it may be a mount point, and on an object store a rename is a copy.
 */
final class FolderChange implements AutoCloseable {
  private final FileSystem files;
  private final Path folder;
  private final Path journal;
  private final FolderLock lock;
  private final boolean isNew;
  private final Runnable cleanUp = this::cleanUp;
  private boolean resumed;

  /** While a journal may exist, the work folder must stay for the next writer. */
  private boolean journaled;

  private boolean closed;

  private FolderChange(FileSystem files, Path folder) throws IOException {
    this.files = files;
    this.folder = folder;
    journal = new Path(folder, FolderMarkers.JOURNAL);
    isNew = !files.exists(folder);
    lock = new FolderLock(files, folder);
  }

  /** Refuses a folder that the writer must not change. It runs again once the lock is held. */
  interface Check {
    void run(FolderChange change) throws IOException;
  }

  /** Locks a folder that passes a check, and finishes any change that was interrupted. */
  static FolderChange open(FileSystem files, Path folder, Check check) throws IOException {
    if (files.exists(folder) && !files.getFileStatus(folder).isDirectory()) {
      throw Refusal.of(
          "Cannot write to %s: it is a file. Choose another folder.",
          HadoopPaths.forMessage(folder));
    }
    FolderChange change = new FolderChange(files, folder);
    try {
      change.begin(check);
      return change;
    } catch (Throwable e) {
      change.close();
      throw e;
    }
  }

  private void begin(Check check) throws IOException {
    // Not even a lock is written into a folder that is not ours.
    if (!isNew && files.listStatus(folder, FolderChange::isWork).length == 0) {
      check.run(this);
    }
    // The hook runs after Spark has stopped its tasks, and before the file systems close.
    ShutdownHookManager.get()
        .addShutdownHook(cleanUp, FileSystem.SHUTDOWN_HOOK_PRIORITY + 1, 2, TimeUnit.MINUTES);
    List<Path> dead;
    try {
      dead = lock.acquire();
    } catch (IOException e) {
      String message = "Cannot write to %s: no folder can be made there (%s).";
      throw Refusal.after(e, message, HadoopPaths.forMessage(folder), InputException.firstLine(e));
    }
    if (files.exists(journal)) {
      Optional<Journal> interrupted = Journal.parse(HadoopPaths.readText(files, journal));
      resumed = interrupted.isPresent();
      if (resumed) {
        interrupted.get().carryOut(files, folder);
      }
      Journal.delete(files, journal);
    }
    for (Path work : dead) {
      files.delete(work, true);
    }
    check.run(this);
  }

  private static boolean isWork(Path child) {
    return child.getName().startsWith(FolderLock.WORK)
        || child.getName().equals(FolderMarkers.JOURNAL);
  }

  /** What the folder holds, apart from the work of writers. */
  List<FileStatus> children() throws IOException {
    return List.of(files.listStatus(folder, child -> !isWork(child)));
  }

  /** Whether opening the folder finished the change of an interrupted run. */
  boolean resumed() {
    return resumed;
  }

  /** A path in the hidden work folder, which every executor reaches. */
  Path work(String name) {
    return new Path(lock.work(), name);
  }

  /**
   * Removes files, and moves others in.
   *
   * @param arriving files somewhere in the folder, in order, by the paths that they get in it
   */
  synchronized void commit(Map<String, FileStatus> arriving, List<String> leaving)
      throws IOException {
    List<Journal.Move> moves = new ArrayList<>();
    arriving.forEach(
        (name, file) -> moves.add(new Journal.Move(within(file.getPath()), name, file.getLen())));
    Journal change = new Journal(moves, leaving);
    lock.requireHeld();
    journaled = true;
    try {
      HadoopPaths.writeText(files, journal, change.text());
    } catch (IOException | FSError e) {
      Journal.delete(files, journal);
      journaled = false;
      throw e;
    }
    change.carryOut(files, folder);
    Journal.delete(files, journal);
    journaled = false;
  }

  private String within(Path file) {
    Deque<String> segments = new ArrayDeque<>();
    for (Path at = file; at.depth() > folder.depth(); at = at.getParent()) {
      segments.push(at.getName());
    }
    return String.join("/", segments);
  }

  /** Also runs at shutdown. It is synchronized so that it waits for a commit that is under way. */
  private synchronized void cleanUp() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      lock.release();
      if (!journaled) {
        files.delete(lock.work(), true);
      }
      if (isNew && files.exists(folder) && files.listStatus(folder).length == 0) {
        files.delete(folder, false);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(FolderChange.class).warn("Cannot delete {}", lock.work(), e);
    }
  }

  @Override
  public void close() {
    cleanUp();
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(cleanUp);
    }
  }
}
