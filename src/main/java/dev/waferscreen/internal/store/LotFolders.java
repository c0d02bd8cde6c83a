package dev.waferscreen.internal.store;

import dev.waferscreen.internal.files.FolderMarkers;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.read.parquet.ParquetLots;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The folders of a lot table, such as {@code lot=A}. It names them, lists their files, and replaces
 * some of them in one {@link FolderChange}.
 */
final class LotFolders implements AutoCloseable {
  /** What Spark and Hive escape in the name of a partition. */
  private static final String UNSAFE = "\\x00-\\x1F\"#%'*/:=?\\\\\\x7F{\\[\\]^";

  /** What an import writes into a lot's folder, and may delete. Hidden files of users stay. */
  private static final Pattern OUR_FILES =
      Pattern.compile("(_steps/)?(([^._/][^/]*/)*[^._/][^/]*\\.parquet|\\.[^/]*\\.crc)");

  private final FileSystem files;
  private final Path table;
  private final FolderChange change;

  /** Opens or starts a table, and finishes an import that was interrupted. */
  LotFolders(FileSystem files, Path table) throws IOException {
    this.files = files;
    this.table = table;
    change = FolderChange.open(files, table, this::requireTable);
  }

  private void requireTable(FolderChange folder) throws IOException {
    if (!folder.children().isEmpty() && !FolderMarkers.isLotTable(files, table)) {
      throw refusal(
          "it is not empty, and not a lot table that import wrote. Choose another folder");
    }
  }

  private Refusal refusal(String cause) {
    return Refusal.of("Cannot import into %s: %s.", HadoopPaths.forMessage(table), cause);
  }

  /**
   * The names of the folders, by their lots. It first finishes an import that left {@link
   * FolderMarkers#DECIDED_LOTS}.
   */
  SortedMap<String, String> existing() throws IOException {
    Path decided = new Path(table, FolderMarkers.DECIDED_LOTS);
    if (files.exists(decided)) {
      SortedMap<String, FileStatus> lots = HadoopPaths.tree(files, decided);
      lots.keySet().removeIf(name -> !name.startsWith(FolderMarkers.LOT_PREFIX));
      replace(lots);
      files.delete(decided, true);
    }
    SortedMap<String, String> folders = new TreeMap<>();
    for (FileStatus child : change.children()) {
      String name = child.getPath().getName();
      if (name.startsWith(FolderMarkers.LOT_PREFIX)) {
        folders.put(ParquetLots.unescaped(name.substring(FolderMarkers.LOT_PREFIX.length())), name);
      }
    }
    return folders;
  }

  /**
   * A name for a new lot's folder. Where the disk takes it for another lot's, as one that ignores
   * letter case does, its letters are escaped too. Readers of partitions undo that.
   */
  String name(String lot) throws IOException {
    if (HadoopPaths.isLocal(table)
        && !Charset.forName(System.getProperty("sun.jnu.encoding")).newEncoder().canEncode(lot)) {
      String cause = "in this locale, Java cannot name a folder after the lot '" + lot + "'";
      throw refusal(cause + ". Set LC_ALL=C.UTF-8");
    }
    for (String unsafe : List.of(UNSAFE, UNSAFE + "a-z", UNSAFE + "a-zA-Z")) {
      Matcher characters = Pattern.compile("[" + unsafe + "]").matcher(lot);
      String name =
          FolderMarkers.LOT_PREFIX
              + characters.replaceAll(
                  match -> Numbers.format("%%%02X", (int) match.group().charAt(0)));
      Path claim = HadoopPaths.child(work("names"), name);
      if (!files.exists(HadoopPaths.child(table, name)) && !files.exists(claim)) {
        HadoopPaths.writeText(files, claim, "");
        return name;
      }
    }
    throw refusal("this disk cannot tell the name of the lot '" + lot + "' from that of another");
  }

  /** The files that hold the dies of some folders. */
  List<InputFile> sources(List<String> folders) throws IOException {
    List<String> paths = new ArrayList<>();
    for (String lot : folders) {
      if (files.listStatus(HadoopPaths.child(table, lot)).length > 0) {
        paths.add(HadoopPaths.child(table, lot).toString());
      }
    }
    Warnings skipped = new Warnings();
    List<InputFile> found =
        paths.isEmpty() ? List.of() : InputFiles.list(paths, files.getConf(), skipped);
    Stream<String> advice =
        found.stream()
            .filter(file -> !file.name().endsWith(".parquet"))
            .map(file -> "Move " + file.name() + " away");
    Optional<String> stray =
        Stream.concat(skipped.list().stream().map(Warning::text), advice).findFirst();
    if (stray.isPresent()) {
      throw refusal("a lot's folder holds other files than its dies. " + stray.get());
    }
    return found;
  }

  Path work(String name) {
    return change.work(name);
  }

  /** Gives some lots new files in place of all their old ones, by their paths in the table. */
  void replace(Map<String, FileStatus> fresh) throws IOException {
    List<String> leaving = new ArrayList<>();
    Stream<String> lots =
        fresh.keySet().stream().map(name -> StringUtils.substringBefore(name, "/"));
    for (String lot : lots.distinct().toList()) {
      Path folder = HadoopPaths.child(table, lot);
      if (files.exists(folder)) {
        HadoopPaths.tree(files, folder).keySet().stream()
            .filter(OUR_FILES.asMatchPredicate())
            .forEach(name -> leaving.add(lot + "/" + name));
      }
    }
    SortedMap<String, FileStatus> arriving = new TreeMap<>(fresh);
    if (!FolderMarkers.isLotTable(files, table)) {
      HadoopPaths.writeText(files, work("marker"), FolderMarkers.TABLE_MARKER);
      arriving.put(FolderMarkers.MARKER, files.getFileStatus(work("marker")));
    }
    change.commit(arriving, leaving);
  }

  @Override
  public void close() {
    change.close();
  }
}
