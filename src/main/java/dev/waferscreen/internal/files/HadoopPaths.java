package dev.waferscreen.internal.files;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.fs.permission.FsPermission;

/** Uses Hadoop paths so that a name may hold a colon, and no checksum files are written. */
public final class HadoopPaths {
  private static final Pattern SCHEME = Pattern.compile("(?s)([a-zA-Z][\\w+.-]*):/(/?).*");

  private HadoopPaths() {}

  /** The local file system without checksum files, and without a chmod process for every file. */
  public static final class Local extends RawLocalFileSystem {
    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }

  /** The full path. A colon is part of a name, unless it ends a scheme such as {@code hdfs://}. */
  public static Path of(String text, Configuration hadoop) throws IOException {
    if (text.isBlank()) {
      throw Refusal.of("Cannot use an empty path.");
    }
    try {
      Path path = hasScheme(text, hadoop) ? new Path(text) : new Path(null, null, text);
      return fileSystem(path, hadoop).makeQualified(path);
    } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
      throw Refusal.after(e, "Cannot use the path %s: %s.", text, InputException.firstLine(e));
    }
  }

  /** Hadoop itself writes {@code scheme:///path} with one slash. */
  private static boolean hasScheme(String text, Configuration hadoop) {
    Matcher uri = SCHEME.matcher(text);
    if (!uri.matches()) {
      return false;
    }
    try {
      return !uri.group(2).isEmpty()
          || Set.of("hdfs", "dbfs").contains(uri.group(1))
          || FileSystem.getFileSystemClass(uri.group(1), hadoop) != null;
    } catch (IOException unknownScheme) {
      return false;
    }
  }

  public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
    FileSystem files = path.getFileSystem(hadoop);
    if (!(files instanceof LocalFileSystem)) {
      return files;
    }
    Local local = new Local();
    local.initialize(files.getUri(), hadoop);
    return local;
  }

  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, name));
  }

  /** The path for a message: without its scheme, if it is local. */
  public static String forMessage(Path path) {
    return isLocal(path) ? path.toUri().getPath() : path.toString();
  }

  /** Escapes a path for Spark's readers, which take every path as a glob. */
  public static String escapeGlob(Path path) {
    return path.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }

  /**
   * The Hadoop settings under which Spark and Parquet can open these files. The usual local file
   * system fails to name the checksum file of a name with a colon.
   */
  public static Map<String, String> settingsFor(List<Path> paths) {
    String raw = RawLocalFileSystem.class.getName();
    return paths.stream().anyMatch(path -> isLocal(path) && path.getName().contains(":"))
        ? Map.of("fs.file.impl", raw, "fs.file.impl.disable.cache", "true")
        : Map.of();
  }

  /** Follows symbolic links. */
  public static Path real(Path path) throws IOException {
    return isLocal(path)
        ? new Path("file", null, new File(path.toUri().getPath()).getCanonicalPath())
        : path;
  }

  /** A folder counts as within itself. */
  public static boolean isWithin(Path path, Path folder) throws IOException {
    Path wanted = real(folder);
    return Stream.of(path, real(path))
        .flatMap(HadoopPaths::withParents)
        .anyMatch(at -> at.equals(wanted) || at.equals(folder));
  }

  public static Stream<Path> withParents(Path path) {
    return Stream.iterate(path, Objects::nonNull, Path::getParent);
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  public static String readText(FileSystem files, Path file) throws IOException {
    try (InputStream in = files.open(file)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  public static void writeText(FileSystem files, Path file, String text) throws IOException {
    try (OutputStream out = files.create(file)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  public static void rename(FileSystem files, Path from, Path to) throws IOException {
    if (files.exists(to) || !files.rename(from, to)) {
      throw new IOException("Cannot move " + forMessage(from) + " to " + forMessage(to) + ".");
    }
  }

  /** Every file in and below a folder, hidden ones too, by its path from there. */
  public static SortedMap<String, FileStatus> tree(FileSystem files, Path folder)
      throws IOException {
    return tree(files, List.of(files.listStatus(folder)));
  }

  public static SortedMap<String, FileStatus> tree(FileSystem files, List<FileStatus> children)
      throws IOException {
    SortedMap<String, FileStatus> tree = new TreeMap<>();
    for (FileStatus child : children) {
      String name = child.getPath().getName();
      if (child.isDirectory()) {
        tree(files, child.getPath()).forEach((below, file) -> tree.put(name + "/" + below, file));
      } else {
        tree.put(name, child);
      }
    }
    return tree;
  }
}
