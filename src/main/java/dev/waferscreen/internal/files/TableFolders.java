package dev.waferscreen.internal.files;

import dev.waferscreen.internal.message.Refusal;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * Recognizes the folders of Delta, Iceberg and Hudi tables, and the output of a Spark stream. There
 * a log says which files and rows count, so reading every file would bring back deleted rows.
 */
public final class TableFolders {

  public enum Kind {
    DELTA,
    ICEBERG,
    HUDI,
    STREAM
  }

  /** The folder that has the log, with symbolic links followed. */
  public record Root(Kind kind, Path path) {
    public void requireReadable() {
      if (kind == Kind.ICEBERG || kind == Kind.HUDI) {
        throw Refusal.of(
            "Cannot read %s: it is %s table, whose files also hold deleted and replaced rows. Name"
                + " it as its catalog does, as in table:db.lots.",
            HadoopPaths.forMessage(path), kind == Kind.HUDI ? "a Hudi" : "an Iceberg");
      }
    }
  }

  private final Configuration hadoop;
  private final Map<Path, Optional<Root>> known = new HashMap<>();

  public TableFolders(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  /** The nearest table folder that is this folder or holds it. */
  public Optional<Root> rootOf(Path folder) throws IOException {
    return nearestRoot(HadoopPaths.real(folder));
  }

  /** Whether a folder is a Delta table or lies in one. Iceberg and Hudi folders are refused. */
  boolean isDelta(Path folder) throws IOException {
    Optional<Root> root = rootOf(folder);
    root.ifPresent(Root::requireReadable);
    return root.filter(found -> found.kind == Kind.DELTA).isPresent();
  }

  /** Whether a file is one in which a Delta table notes its deleted rows. */
  boolean isDeletionVector(Path file) throws IOException {
    return file.getName().startsWith("deletion_vector_") && isDelta(file.getParent());
  }

  private Optional<Root> nearestRoot(Path folder) throws IOException {
    Optional<Root> root = known.get(folder);
    if (root == null) {
      root = kind(folder).map(kind -> new Root(kind, folder));
      if (root.isEmpty() && folder.getParent() != null) {
        root = nearestRoot(folder.getParent());
      }
      known.put(folder, root);
    }
    return root;
  }

  private Optional<Kind> kind(Path folder) throws IOException {
    FileSystem files = HadoopPaths.fileSystem(folder, hadoop);
    try {
      if (files.exists(new Path(folder, "_delta_log"))) {
        return Optional.of(Kind.DELTA);
      }
      if (files.exists(new Path(folder, ".hoodie"))) {
        return Optional.of(Kind.HUDI);
      }
      if (files.exists(new Path(folder, "_spark_metadata"))) {
        return Optional.of(Kind.STREAM);
      }
      Path metadata = new Path(folder, "metadata");
      boolean iceberg =
          files.exists(metadata)
              && Stream.of(files.listStatus(metadata))
                  .anyMatch(file -> file.getPath().getName().contains(".metadata.json"));
      return iceberg ? Optional.of(Kind.ICEBERG) : Optional.empty();
    } catch (AccessDeniedException | AccessControlException e) {
      // A user may be allowed to read a folder, and not those above it.
      return Optional.empty();
    }
  }
}
