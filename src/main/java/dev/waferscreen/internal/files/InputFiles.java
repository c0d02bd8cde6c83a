package dev.waferscreen.internal.files;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds the files behind files, folders, globs and archives. Tables pass as they are. */
public final class InputFiles {

  /**
   * A lot of a lot table whose dies have several steps has a row per die and step in a folder of
   * this name. We read those rows, and the joined ones beside it are for other programs.
   */
  public static final String STEPS = "_steps";

  /** The first line of the marker of a folder that holds a result, and no dies. */
  public static final String RESULT = "result";

  private final Configuration hadoop;
  private final ManagedFolders managed;
  private final Map<String, InputFile> found = new LinkedHashMap<>();
  private final Set<Path> openFolders = new HashSet<>();
  private final Set<Path> checkedTables = new HashSet<>();
  private final List<String> skipped = new ArrayList<>();

  private InputFiles(Configuration hadoop) {
    this.hadoop = hadoop;
    this.managed = new ManagedFolders(hadoop);
  }

  /**
   * Each file once, in the natural order of their paths. Files that a folder or an archive holds
   * besides give a warning.
   */
  public static List<InputFile> list(List<String> inputs, Configuration hadoop, Warnings warnings)
      throws IOException {
    if (inputs.isEmpty()) {
      throw new InputException("Cannot read a lot: no file, folder or glob was given.");
    }
    InputFiles sources = new InputFiles(hadoop);
    for (String input : inputs) {
      sources.add(input);
    }
    if (!sources.skipped.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Files that are not Parquet, STDF, ATDF, .csv or .tsv were left out: %s. To read one,"
              + " name it.%s",
          Names.list(sources.skipped.stream().distinct().sorted(KeyText.ORDER).toList()),
          sources.skipped.stream().anyMatch(name -> name.contains(InputFile.INSIDE))
              ? " One in an archive must be unpacked first, and so must Parquet."
              : "");
    }
    return sources.found.values().stream()
        .sorted(Comparator.comparing(InputFile::name, KeyText.ORDER))
        .toList();
  }

  /** How many of some inputs are tables of the catalog. */
  public static int tables(List<InputFile> inputs) {
    return (int) inputs.stream().filter(one -> one.format() == InputFile.Format.TABLE).count();
  }

  private void add(String input) throws IOException {
    if (InputFile.namesTable(input)) {
      InputFile table = InputFile.ofTable(input);
      found.putIfAbsent(table.name(), table);
      return;
    }
    Path path = HadoopPaths.of(input, hadoop);
    FileSystem files = HadoopPaths.files(path, hadoop);
    int taken = 0;
    int skippedBefore = skipped.size();
    for (FileStatus match : matches(input, path, files)) {
      Optional<Path> table = OwnFolders.tableAbove(HadoopPaths.real(match.getPath()));
      if (table.isPresent()
          && checkedTables.add(table.get())
          && OwnFolders.isLotTable(files, table.get())) {
        OwnFolders.requireWhole(files, table.get());
      }
      if (match.isDirectory()) {
        taken += addFolder(files, match.getPath());
      } else {
        taken += addFile(match.getPath(), true);
      }
    }
    if (taken == 0) {
      List<String> others = skipped.subList(skippedBefore, skipped.size());
      throw Refusal.of(
          "Cannot find a Parquet, STDF, ATDF or CSV file in %s.%s",
          input,
          others.isEmpty()
              ? ""
              : " It holds "
                  + Names.list(others)
                  + ". To read one, name it, once it is out of any archive.");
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
          Globs.matches(path, files).stream().filter(match -> !isHidden(match.getPath())).toList();
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          "Cannot find the input " + input + ": " + InputException.firstLine(e), e);
    }
    if (matches.isEmpty()) {
      throw Refusal.of("Cannot find the input %s.%s", input, suggestion(path, files));
    }
    return matches;
  }

  private int addFolder(FileSystem files, Path folder) throws IOException {
    if (managed.isDelta(folder)) {
      found.putIfAbsent(HadoopPaths.real(folder).toString(), InputFile.folder(folder));
      return 1;
    }
    List<FileStatus> children = children(files, folder);
    Set<String> names = names(children);
    OwnFolders.requireWhole(folder, names);
    boolean marked = names.contains(HadoopPaths.MARKER);
    if (marked && OwnFolders.marker(files, folder).indexOf(RESULT) == 0) {
      return 0;
    }
    boolean table = marked && OwnFolders.isLotTable(files, folder);
    if (names.contains(STEPS) && folder.getName().startsWith(OwnFolders.LOT)) {
      return addFolder(files, new Path(folder, STEPS));
    }
    DanglingLinks.refuse(folder, name -> true);
    // A link may lead back to a folder that is being read.
    Path real = HadoopPaths.real(folder);
    if (!openFolders.add(real)) {
      return 0;
    }
    int taken = 0;
    for (FileStatus child : children) {
      if (!isHidden(child.getPath())) {
        taken +=
            child.isDirectory()
                ? addFolder(files, child.getPath())
                : addFile(child.getPath(), false);
      }
    }
    openFolders.remove(real);
    if (table) {
      // An import may have landed between one lot and the next.
      Set<String> now = names(children(files, folder));
      OwnFolders.requireWhole(folder, now);
      if (now.stream().anyMatch(name -> !isHidden(name) && !names.contains(name))) {
        throw Refusal.of(
            "Cannot read %s: an import changed it just now. Try again.", HadoopPaths.shown(folder));
      }
    }
    return taken;
  }

  private static List<FileStatus> children(FileSystem files, Path folder) {
    try {
      return List.of(files.listStatus(folder));
    } catch (IOException e) {
      throw new InputException(
          "Cannot list " + HadoopPaths.shown(folder) + ": " + InputException.firstLine(e), e);
    }
  }

  private static Set<String> names(List<FileStatus> children) {
    return children.stream().map(child -> child.getPath().getName()).collect(Collectors.toSet());
  }

  private int addFile(Path file, boolean named) throws IOException {
    OwnFolders.requireWhole(file.getParent(), Set.of(file.getName()));
    if (managed.isDeletionVector(file)) {
      return 0;
    }
    List<InputFile> data = DataFiles.in(file, named, hadoop, skipped);
    Path real = HadoopPaths.real(file);
    data.forEach(source -> found.putIfAbsent(real + source.nameInside(), source));
    return data.size();
  }

  private static boolean isHidden(Path path) {
    return isHidden(path.getName());
  }

  static boolean isHidden(String name) {
    return name.startsWith(".") || name.startsWith("_");
  }

  /** As {@link Names#suggestion}, among the files beside a path that is not there. */
  public static String suggestion(Path path, FileSystem files) throws IOException {
    Path parent = path.getParent();
    return !files.exists(parent)
        ? ""
        : Names.suggestion(
            path.getName(),
            Stream.of(files.listStatus(parent, file -> !isHidden(file)))
                .map(file -> file.getPath().getName())
                .toList());
  }
}
