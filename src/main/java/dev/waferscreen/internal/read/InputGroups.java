package dev.waferscreen.internal.read;

import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.TableFolders;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * The inputs, grouped by how they must be read.
 *
 * @param files those that are read as they are. Files that a stream has not committed are left out
 * @param delta for each Delta table, its files and folders that were asked for, with links followed
 * @param tables those of the catalog
 */
public record InputGroups(
    List<InputFile> files, Map<Path, List<Path>> delta, List<InputFile> tables) {
  public static InputGroups of(SparkSession spark, List<InputFile> sources, Warnings warnings) {
    TableFolders folders = new TableFolders(HadoopSettings.of(spark));
    InputGroups inputs =
        new InputGroups(new ArrayList<>(), new LinkedHashMap<>(), new ArrayList<>());
    Map<Path, Set<String>> committed = new HashMap<>();
    List<String> uncommitted = new ArrayList<>();
    for (InputFile source : sources) {
      if (source.format() == InputFile.Format.TABLE) {
        inputs.tables.add(source);
        continue;
      }
      try {
        Path real = HadoopPaths.real(source.path());
        boolean parquet = source.format() == InputFile.Format.PARQUET;
        Optional<TableFolders.Root> found =
            folders.rootOf(source.isFolder() ? real : real.getParent());
        if (found.isEmpty() || (!parquet && found.get().kind() != TableFolders.Kind.STREAM)) {
          inputs.files.add(source);
          continue;
        }
        TableFolders.Root root = found.get();
        root.requireReadable();
        if (root.kind() == TableFolders.Kind.DELTA) {
          inputs.delta.computeIfAbsent(root.path(), table -> new ArrayList<>()).add(real);
        } else if (committed
            .computeIfAbsent(root.path(), folder -> committed(spark, folder))
            .contains(real.toUri().getPath())) {
          inputs.files.add(source);
        } else {
          uncommitted.add(source.name());
        }
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }
    if (!uncommitted.isEmpty()) {
      if (uncommitted.size() == sources.size()) {
        throw Refusal.of(
            "Cannot read %s: the stream's log, _spark_metadata, lists none of them. If the folder"
                + " was moved, copy the files without the log.",
            Names.list(uncommitted));
      }
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Files that their stream's log, _spark_metadata, does not list were left out: %s.",
          Listing.of(uncommitted));
    }
    return inputs;
  }

  /** Spark follows a stream's log for any format, but only under a path that is no glob. */
  private static Set<String> committed(SparkSession spark, Path folder) {
    if (!HadoopPaths.escapeGlob(folder).equals(folder.toString())) {
      throw Refusal.of(
          "Cannot read %s: Spark ignores the log _spark_metadata under a name that looks like a"
              + " glob.",
          HadoopPaths.forMessage(folder));
    }
    return Stream.of(spark.read().text(folder.toString()).inputFiles())
        .map(InputGroups::realPath)
        .collect(Collectors.toSet());
  }

  private static String realPath(String uri) {
    InputFile file = new InputFile(URI.create(uri), InputFile.Format.PARQUET);
    try {
      return HadoopPaths.real(file.path()).toUri().getPath();
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }
}
