package dev.waferscreen.testing;

import dev.waferscreen.internal.files.HadoopPaths;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local disk as {@code faulty:///}, at its worst: a rename is a copy and a delete, letter case
 * is ignored, and a chosen operation fails.
 */
public final class FaultyDisk extends RawLocalFileSystem {
  /** What happens at the chosen operation. */
  public enum Fault {
    /** It fails, and the later ones work. */
    HICCUP,
    /** From then on nothing can be written, though files can be read and deleted. */
    FULL,
    /** From then on nothing at all reaches the disk, as when the process is killed. */
    DEATH
  }

  private enum Operation {
    READ,
    WRITE,
    DELETE
  }

  private static Fault fault;
  private static int operationsLeft;

  /** Registers the disk in a configuration. */
  public static Configuration in(Configuration hadoop) {
    hadoop.set("fs.faulty.impl", FaultyDisk.class.getName());
    return hadoop;
  }

  public static String uri(java.nio.file.Path folder) {
    return "faulty://" + folder;
  }

  /** Lets so many operations pass, and then strikes. Only a hiccup counts those that read. */
  public static synchronized void plan(Fault what, int operations) {
    fault = what;
    operationsLeft = operations;
  }

  /** Mends the disk, and says whether the fault had struck. */
  public static synchronized boolean mend() {
    boolean struck = fault != null && operationsLeft < 0;
    fault = null;
    return struck;
  }

  private static synchronized void operate(Operation operation) throws IOException {
    if (fault == null) {
      return;
    }
    boolean counted =
        switch (fault) {
          case HICCUP -> true;
          case FULL -> operation == Operation.WRITE;
          case DEATH -> operation != Operation.READ;
        };
    operationsLeft -= counted ? 1 : 0;
    boolean fails =
        switch (fault) {
          case HICCUP -> operationsLeft == -1;
          case FULL -> counted && operationsLeft < 0;
          case DEATH -> operationsLeft < 0;
        };
    if (fails) {
      throw new IOException(fault == Fault.FULL ? "No space left on device" : "The disk is gone");
    }
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public String getScheme() {
    return "faulty";
  }

  @Override
  public File pathToFile(Path path) {
    return existing(super.pathToFile(path));
  }

  private static File existing(File file) {
    if (file.getParentFile() == null || file.exists()) {
      return file;
    }
    File folder = existing(file.getParentFile());
    String[] alike = folder.list((unused, name) -> name.equalsIgnoreCase(file.getName()));
    return new File(folder, alike == null || alike.length == 0 ? file.getName() : alike[0]);
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public boolean exists(Path path) throws IOException {
    operate(Operation.READ);
    return pathToFile(path).exists();
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    operate(Operation.READ);
    return status(path);
  }

  private FileStatus status(Path path) throws FileNotFoundException {
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path.toString());
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 25, file.lastModified(), makeQualified(path));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    operate(Operation.READ);
    String[] names = pathToFile(path).list();
    if (names == null) {
      return new FileStatus[] {status(path)};
    }
    List<FileStatus> children = new ArrayList<>();
    for (String name : names) {
      try {
        children.add(status(HadoopPaths.child(path, name)));
      } catch (FileNotFoundException expected) {
        // Like Hadoop's own local disk, a listing leaves out what was deleted meanwhile.
      }
    }
    return children.toArray(FileStatus[]::new);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    operate(Operation.READ);
    return super.open(path, buffer);
  }

  @Override
  protected boolean mkOneDirWithMode(Path path, File folder, FsPermission permission)
      throws IOException {
    if (!folder.exists()) {
      operate(Operation.WRITE);
    }
    return folder.mkdir();
  }

  /** A file that fails at its close keeps half of its bytes. */
  @Override
  protected OutputStream createOutputStreamWithMode(Path path, boolean append, FsPermission mode)
      throws IOException {
    operate(Operation.WRITE);
    File file = pathToFile(path);
    Files.write(file.toPath(), new byte[0]);
    return new ByteArrayOutputStream() {
      private boolean closed;

      @Override
      public void close() throws IOException {
        if (!closed) {
          closed = true;
          writeInHalves(file, toByteArray());
        }
      }
    };
  }

  /** Fills an empty file. It appends, because ext4 waits for the disk when a file is rewritten. */
  private static void writeInHalves(File file, byte[] bytes) throws IOException {
    try (OutputStream out = new FileOutputStream(file, true)) {
      int half = bytes.length / 2;
      out.write(bytes, 0, half);
      operate(Operation.WRITE);
      out.write(bytes, half, bytes.length - half);
    }
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    operate(Operation.WRITE);
    copy(pathToFile(from), pathToFile(to));
    return delete(from, true);
  }

  private static void copy(File from, File to) throws IOException {
    if (!from.isDirectory()) {
      Files.createDirectories(to.toPath().getParent());
      Files.write(to.toPath(), new byte[0]);
      writeInHalves(to, Files.readAllBytes(from.toPath()));
      return;
    }
    Files.createDirectories(to.toPath());
    for (File child : from.listFiles()) {
      copy(child, new File(to, child.getName()));
    }
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    File file = pathToFile(path);
    String[] children = recursive ? file.list() : null;
    for (String child : children == null ? new String[0] : children) {
      delete(HadoopPaths.child(path, child), true);
    }
    operate(file.isFile() || !recursive ? Operation.DELETE : Operation.READ);
    return file.delete();
  }
}
