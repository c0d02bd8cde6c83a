package dev.waferscreen.internal.store;

import dev.waferscreen.internal.files.FolderMarkers;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.table.CsvTables;
import dev.waferscreen.internal.table.Table;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The folder that {@code --out} names, which changes as a whole or not at all. The marker in it
 * lists what we wrote, and nothing else is ever deleted.
 */
public final class OutputFolder implements AutoCloseable {
  /** What a folder holds. One kind never replaces the other. */
  public enum Kind {
    RESULT,
    SIMULATED_LOT
  }

  /** What to do where the folder holds an earlier output. */
  public enum IfExists {
    KEEP,
    REPLACE
  }

  /** The marker, and what operating systems and Hadoop leave behind. All may be deleted. */
  private static final Pattern SYSTEM_FILES =
      Pattern.compile(
          "(?s)(.*/)?(\\.waferscreen|\\.DS_Store|Thumbs\\.db|desktop\\.ini|\\.[^/]*\\.crc)");

  /** Other programs wait for these files, so they arrive last and are removed first. */
  private static final Pattern DONE_SIGNALS =
      Pattern.compile("(?s)(.*/)?_SUCCESS|summary\\.json|report\\.html");

  private static final Comparator<String> ARRIVAL_ORDER =
      Comparator.<String, Boolean>comparing(name -> DONE_SIGNALS.matcher(name).matches())
          .thenComparing(Comparator.naturalOrder());

  private final FileSystem files;
  private final Path out;
  private final Kind kind;
  private final IfExists earlier;
  private final FolderChange change;

  /** Refuses a folder that it cannot write without harm to the {@code inputs} or other files. */
  public OutputFolder(
      String location, Kind kind, IfExists earlier, List<Path> inputs, Configuration hadoop)
      throws IOException {
    this.out = HadoopPaths.real(HadoopPaths.of(location, hadoop));
    this.files = HadoopPaths.fileSystem(out, hadoop);
    this.kind = kind;
    this.earlier = earlier;
    for (Path input : inputs) {
      if (HadoopPaths.isWithin(input, out)) {
        throw refusal(
            "it holds the input %s. Choose another folder", HadoopPaths.forMessage(input));
      }
    }
    if (out.isRoot()) {
      throw refusal("it is the root. Choose another folder");
    }
    // A killed run of the first release may have left the last result under this name.
    Path aside = HadoopPaths.child(out.getParent(), "." + out.getName() + ".waferscreen-previous");
    if (!files.exists(out) && files.exists(aside)) {
      HadoopPaths.rename(files, aside, out);
    }
    change = FolderChange.open(files, out, this::replaceable);
  }

  private Refusal refusal(String cause, Object... values) {
    return Refusal.of(
        "Cannot write to %s: %s.", HadoopPaths.forMessage(out), Numbers.format(cause, values));
  }

  /** The files of an earlier output. It refuses if they may not be replaced. */
  private List<String> replaceable(FolderChange folder) throws IOException {
    List<FileStatus> children = folder.children();
    if (children.isEmpty()) {
      return List.of();
    }
    List<String> written = FolderMarkers.marker(files, out);
    String what = Names.word(kind).replace('-', ' ');
    if (written.indexOf(Names.word(kind)) != 0) {
      throw refusal(
          "it is not empty, and not a %s of Waferscreen, so not even --overwrite replaces it."
              + " Choose another folder",
          what);
    }
    if (earlier == IfExists.KEEP && !folder.resumed()) {
      throw refusal(
          "it holds an earlier %s. Add --overwrite to replace it, or choose another folder", what);
    }
    Set<String> present = HadoopPaths.tree(files, children).keySet();
    List<String> foreign = new ArrayList<>(withoutSystemFiles(present));
    foreign.removeAll(Set.copyOf(written));
    if (!foreign.isEmpty()) {
      throw refusal(
          "--overwrite would delete files that Waferscreen did not write: %s. Move them away, or"
              + " choose another folder",
          Names.list(foreign));
    }
    return present.stream().sorted(ARRIVAL_ORDER.reversed()).toList();
  }

  private static List<String> withoutSystemFiles(Collection<String> names) {
    return names.stream().filter(name -> !SYSTEM_FILES.matcher(name).matches()).sorted().toList();
  }

  /** Where the folder's new content is made. Spark may write it, if nothing else has yet. */
  public Path content() {
    return change.work("content");
  }

  /** Where to write what will have this name in the folder. */
  public Path path(String name) {
    return new Path(content(), name);
  }

  /** A folder that every executor reaches, for files that are not kept. */
  public Path scratch() {
    return change.work("scratch");
  }

  public void write(String name, String text) throws IOException {
    HadoopPaths.writeText(files, path(name), text);
  }

  public void write(String name, Table table) throws IOException {
    OutputStream file = files.create(path(name));
    try (Writer text = new BufferedWriter(new OutputStreamWriter(file, StandardCharsets.UTF_8))) {
      CsvTables.write(table, text);
    }
  }

  /** Moves what was written into the folder, and gives the folder's path. */
  public String commit() throws IOException {
    files.delete(scratch(), true);
    SortedMap<String, FileStatus> arriving = new TreeMap<>(ARRIVAL_ORDER);
    arriving.putAll(HadoopPaths.tree(files, content()));
    List<String> lines = new ArrayList<>(withoutSystemFiles(arriving.keySet()));
    lines.add(0, Names.word(kind));
    write(FolderMarkers.MARKER, String.join("\n", lines) + "\n");
    arriving.put(FolderMarkers.MARKER, files.getFileStatus(path(FolderMarkers.MARKER)));
    change.commit(arriving, replaceable(change));
    return HadoopPaths.forMessage(out);
  }

  @Override
  public void close() {
    change.close();
  }
}
