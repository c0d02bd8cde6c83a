package dev.waferscreen.internal.files;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Names;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Turns what the user names (files, folders, globs, archives and tables) into a list of inputs. */
public final class InputFiles {
  private final Configuration hadoop;
  private final TableFolders tableFolders;

  /** By the real path, so that a file that is also reached through a link counts once. */
  private final Map<String, InputFile> found = new LinkedHashMap<>();

  private final Set<Path> openFolders = new HashSet<>();
  private final Set<Path> checkedTables = new HashSet<>();
  private final DataFinder data;

  private InputFiles(Configuration hadoop) {
    this.hadoop = hadoop;
    tableFolders = new TableFolders(hadoop);
    data = new DataFinder(hadoop);
  }

  /**
   * Gives each file once, in the natural order of their paths, and warns of the files in folders
   * and archives that hold no data.
   */
  public static List<InputFile> list(List<String> inputs, Configuration hadoop, Warnings warnings)
      throws IOException {
    if (inputs.isEmpty()) {
      throw Refusal.of("Cannot read a lot: no file, folder or glob was given.");
    }
    InputFiles search = new InputFiles(hadoop);
    for (String input : inputs) {
      search.add(input);
    }
    search.data.warnOfSkipped(warnings);
    return search.found.values().stream()
        .sorted(Comparator.comparing(InputFile::name, KeyText.ORDER))
        .toList();
  }

  public static int countTables(List<InputFile> inputs) {
    return (int) inputs.stream().filter(input -> input.format() == InputFile.Format.TABLE).count();
  }

  private void add(String input) throws IOException {
    if (InputFile.namesTable(input)) {
      InputFile table = InputFile.ofTable(input);
      found.putIfAbsent(table.name(), table);
      return;
    }
    Path path = HadoopPaths.of(input, hadoop);
    FileSystem files = HadoopPaths.fileSystem(path, hadoop);
    int taken = 0;
    int skippedBefore = data.skipped.size();
    for (FileStatus match : matches(input, path, files)) {
      // A glob may reach into a lot table without passing its marker.
      Optional<Path> table = FolderMarkers.tableAbove(HadoopPaths.real(match.getPath()));
      if (table.isPresent()
          && checkedTables.add(table.get())
          && FolderMarkers.isLotTable(files, table.get())) {
        FolderMarkers.requireFinished(files, table.get());
      }
      taken += addMatch(files, match, true);
    }
    if (taken == 0) {
      List<String> others = data.skipped.subList(skippedBefore, data.skipped.size());
      String advice =
          " It holds "
              + Names.list(others)
              + ". To read one, name it, once it is out of any archive.";
      throw Refusal.of(
          "Cannot find a Parquet, STDF, ATDF or CSV file in %s.%s",
          input, others.isEmpty() ? "" : advice);
    }
  }

  private static List<FileStatus> matches(String input, Path path, FileSystem files)
      throws IOException {
    if (files.exists(path)) {
      return List.of(files.getFileStatus(path));
    }
    List<FileStatus> matches;
    try {
      matches =
          Globs.matches(path, files).stream()
              .filter(match -> !isHidden(match.getPath().getName()))
              .toList();
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw Refusal.after(e, "Cannot find the input %s: %s", input, InputException.firstLine(e));
    }
    if (matches.isEmpty()) {
      throw Refusal.of("Cannot find the input %s.%s", input, suggestion(path, files));
    }
    return matches;
  }

  /** This and the other methods that add give the number of inputs that they found. */
  private int addMatch(FileSystem files, FileStatus match, boolean named) throws IOException {
    return match.isDirectory()
        ? addFolder(files, match.getPath())
        : addFile(match.getPath(), named);
  }

  private int addFolder(FileSystem files, Path folder) throws IOException {
    if (tableFolders.isDelta(folder)) {
      found.putIfAbsent(HadoopPaths.real(folder).toString(), InputFile.folder(folder));
      return 1;
    }
    List<FileStatus> children = children(files, folder);
    Set<String> names = names(children);
    FolderMarkers.requireFinished(folder, names);
    boolean marked = names.contains(FolderMarkers.MARKER);
    if (marked && FolderMarkers.marker(files, folder).indexOf(FolderMarkers.RESULT) == 0) {
      return 0;
    }
    boolean table = marked && FolderMarkers.isLotTable(files, folder);
    if (names.contains(FolderMarkers.STEPS)
        && folder.getName().startsWith(FolderMarkers.LOT_PREFIX)) {
      return addFolder(files, new Path(folder, FolderMarkers.STEPS));
    }
    refuseDanglingLinks(folder, name -> true);
    // A link may lead back to a folder that is being read.
    Path real = HadoopPaths.real(folder);
    if (!openFolders.add(real)) {
      return 0;
    }
    int taken = 0;
    for (FileStatus child : children) {
      if (!isHidden(child.getPath().getName())) {
        taken += addMatch(files, child, false);
      }
    }
    openFolders.remove(real);
    if (table) {
      // An import may have landed between one lot and the next.
      Set<String> now = names(children(files, folder));
      FolderMarkers.requireFinished(folder, now);
      if (now.stream().anyMatch(name -> !isHidden(name) && !names.contains(name))) {
        throw Refusal.of(
            "Cannot read %s: an import changed it just now. Try again.",
            HadoopPaths.forMessage(folder));
      }
    }
    return taken;
  }

  private static List<FileStatus> children(FileSystem files, Path folder) {
    try {
      return List.of(files.listStatus(folder));
    } catch (IOException e) {
      throw Refusal.after(
          e, "Cannot list %s: %s", HadoopPaths.forMessage(folder), InputException.firstLine(e));
    }
  }

  private static Set<String> names(List<FileStatus> children) {
    return children.stream().map(child -> child.getPath().getName()).collect(Collectors.toSet());
  }

  private int addFile(Path file, boolean named) throws IOException {
    FolderMarkers.requireFinished(file.getParent(), Set.of(file.getName()));
    if (tableFolders.isDeletionVector(file)) {
      return 0;
    }
    List<InputFile> inputs = data.dataIn(file, named);
    Path real = HadoopPaths.real(file);
    inputs.forEach(input -> found.putIfAbsent(real + input.nameInside(), input));
    return inputs.size();
  }

  /** Hadoop silently leaves a link to nowhere out of a listing, and a wafer would be lost. */
  static void refuseDanglingLinks(Path folder, Predicate<String> wanted) throws IOException {
    File[] children =
        HadoopPaths.isLocal(folder) ? new File(folder.toUri().getPath()).listFiles() : null;
    if (children == null) {
      return;
    }
    Arrays.sort(children);
    for (File child : children) {
      String name = child.getName();
      boolean missing = !isHidden(name) && wanted.test(name) && !child.exists();
      if (missing && Files.isSymbolicLink(child.toPath())) {
        throw Refusal.of(
            "Cannot read %s: it is a link to %s, which is not there. Mend the link, or remove it.",
            child, Files.readSymbolicLink(child.toPath()));
      }
    }
  }

  private static boolean isHidden(String name) {
    return name.startsWith(".") || name.startsWith("_");
  }

  /** As {@link Names#suggestion}, among the files beside a path that is not there. */
  public static String suggestion(Path path, FileSystem files) throws IOException {
    if (!files.exists(path.getParent())) {
      return "";
    }
    Stream<String> names =
        Stream.of(files.listStatus(path.getParent())).map(file -> file.getPath().getName());
    return Names.suggestion(path.getName(), names.filter(name -> !isHidden(name)).toList());
  }
}
