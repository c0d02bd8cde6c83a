package dev.waferscreen.internal.files;

import dev.waferscreen.internal.message.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The special files in the folders that we write, and the checks that a reader makes of them. They
 * stand here because finding input must know them, while {@code store} writes them.
 */
public final class FolderMarkers {
  /** Marks a folder that we wrote. Its first line says what the folder holds. */
  public static final String MARKER = ".waferscreen";

  /** The first line of the marker of a result, whose files are never read as dies. */
  static final String RESULT = "result";

  /**
   * A folder in a lot's folder, with a row for each die and step. We read those rows, and the
   * joined rows beside the folder are for other programs.
   */
  public static final String STEPS = "_steps";

  /** A file that lists a change to its folder which is decided, but not yet carried out. */
  public static final String JOURNAL = "_unfinished";

  /**
   * Lies in each folder that is being changed. It is no valid Parquet, so other programs fail too,
   * and do not read half a table.
   */
  public static final String STOP_SIGN = "UNFINISHED.parquet";

  /** In a table from the first release, this folder has the lots of an interrupted import. */
  public static final String DECIDED_LOTS = "_committed";

  /** Starts the name of a lot's folder in a lot table. */
  public static final String LOT_PREFIX = "lot=";

  private static final String TABLE = "lot-table";
  private static final int TABLE_VERSION = 1;

  public static final String TABLE_MARKER = TABLE + "\nversion " + TABLE_VERSION + "\n";

  private FolderMarkers() {}

  /** The lines of a folder's marker, or none. */
  public static List<String> marker(FileSystem files, Path folder) throws IOException {
    Path marker = new Path(folder, MARKER);
    return files.exists(marker) ? HadoopPaths.readText(files, marker).lines().toList() : List.of();
  }

  /** Whether a folder is a lot table. One of a newer format is refused. */
  public static boolean isLotTable(FileSystem files, Path folder) throws IOException {
    List<String> lines = marker(files, folder);
    if (lines.size() < 2 || !lines.get(0).equals(TABLE)) {
      return false;
    }
    if (!lines.get(1).equals("version " + TABLE_VERSION)) {
      throw Refusal.of(
          "Cannot use the lot table %s: its format %s is newer than the %d of this Waferscreen."
              + " Upgrade Waferscreen.",
          HadoopPaths.forMessage(folder), lines.get(1), TABLE_VERSION);
    }
    return true;
  }

  /** Refuses a folder that is half changed. */
  public static void requireFinished(FileSystem files, Path folder) throws IOException {
    if (files.exists(new Path(folder, JOURNAL)) || files.exists(new Path(folder, DECIDED_LOTS))) {
      throw unfinished(folder);
    }
  }

  /** Refuses a folder that is half changed, where the names in it are at hand. */
  static void requireFinished(Path folder, Set<String> names) {
    if (Stream.of(JOURNAL, STOP_SIGN, DECIDED_LOTS).anyMatch(names::contains)) {
      throw unfinished(folder);
    }
  }

  private static Refusal unfinished(Path folder) {
    return Refusal.of(
        "Cannot read %s: the import or other command that writes it is not finished. If it was"
            + " interrupted, run it again.",
        HadoopPaths.forMessage(folder));
  }

  /** For a lot's folder or something in it, the folder that would be its lot table. */
  static Optional<Path> tableAbove(Path path) {
    return Stream.iterate(path, at -> at.getParent() != null, Path::getParent)
        .limit(3)
        .filter(at -> at.getName().startsWith(LOT_PREFIX))
        .map(Path::getParent)
        .findFirst();
  }
}
