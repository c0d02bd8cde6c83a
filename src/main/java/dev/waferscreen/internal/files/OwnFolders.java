package dev.waferscreen.internal.files;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** What the folders that we write say of themselves, and when a reader must refuse one. */
public final class OwnFolders {
  /** A file that lists a change to its folder which is decided, but not yet carried out. */
  public static final String JOURNAL = "_unfinished";

  /** Lies in each folder that is being changed. It is no Parquet, so other programs stop too. */
  public static final String STOP_SIGN = "UNFINISHED.parquet";

  /** The folder in which an earlier release kept the lots of an import that it had decided. */
  public static final String DECIDED_LOTS = "_committed";

  /** Starts the name of a lot's folder in a lot table. */
  public static final String LOT = "lot=";

  private static final String TABLE = "lot-table";
  private static final int TABLE_VERSION = 1;

  /** The marker of a lot table. */
  public static final String TABLE_MARKER = TABLE + "\nversion " + TABLE_VERSION + "\n";

  private OwnFolders() {}

  /** The lines of a folder's marker, or none. */
  public static List<String> marker(FileSystem files, Path folder) throws IOException {
    Path marker = new Path(folder, HadoopPaths.MARKER);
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
          HadoopPaths.shown(folder), lines.get(1), TABLE_VERSION);
    }
    return true;
  }

  /** Refuses a folder that is half changed. */
  public static void requireWhole(FileSystem files, Path folder) throws IOException {
    if (files.exists(new Path(folder, JOURNAL)) || files.exists(new Path(folder, DECIDED_LOTS))) {
      throw unfinished(folder);
    }
  }

  /** The same, by the names in it. */
  static void requireWhole(Path folder, Set<String> names) {
    if (Stream.of(JOURNAL, STOP_SIGN, DECIDED_LOTS).anyMatch(names::contains)) {
      throw unfinished(folder);
    }
  }

  private static InputException unfinished(Path folder) {
    return Refusal.of(
        "Cannot read %s: the import or other command that writes it is not finished. If it was"
            + " interrupted, run it again.",
        HadoopPaths.shown(folder));
  }

  /** The folder that would be the lot table, for a lot's folder or something in it. */
  static Optional<Path> tableAbove(Path path) {
    return Stream.iterate(path, at -> at.getParent() != null, Path::getParent)
        .limit(3)
        .filter(at -> at.getName().startsWith(LOT))
        .map(Path::getParent)
        .findFirst();
  }
}
