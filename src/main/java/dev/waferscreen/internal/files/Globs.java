package dev.waferscreen.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** Expands globs as Hadoop does, whose own code fails on any folder with a colon in a name. */
final class Globs {
  private Globs() {}

  /** All matches, hidden ones too. */
  static List<FileStatus> matches(Path glob, FileSystem files) throws IOException {
    List<FileStatus> matches = new ArrayList<>();
    Path root = new Path(glob.toUri().getScheme(), glob.toUri().getAuthority(), "/");
    for (String pattern : GlobExpander.expand(glob.toUri().getPath())) {
      List<String> segments = List.of(StringUtils.split(pattern, '/'));
      if (!segments.isEmpty()) {
        add(root, segments, files, matches);
      }
    }
    return matches;
  }

  private static void add(
      Path folder, List<String> segments, FileSystem files, List<FileStatus> into)
      throws IOException {
    GlobPattern segment = new GlobPattern(segments.get(0));
    List<String> rest = segments.subList(1, segments.size());
    if (!segment.hasWildcard()) {
      Path child = HadoopPaths.child(folder, segments.get(0).replaceAll("\\\\(.)", "$1"));
      if (!rest.isEmpty()) {
        add(child, rest, files, into);
      } else if (files.exists(child)) {
        into.add(files.getFileStatus(child));
      } else {
        InputFiles.refuseDanglingLinks(folder, child.getName()::equals);
      }
    } else if (files.exists(folder) && files.getFileStatus(folder).isDirectory()) {
      if (rest.isEmpty()) {
        InputFiles.refuseDanglingLinks(folder, segment::matches);
      }
      for (FileStatus child : files.listStatus(folder)) {
        boolean matches = segment.matches(child.getPath().getName());
        if (matches && rest.isEmpty()) {
          into.add(child);
        } else if (matches && child.isDirectory()) {
          add(child.getPath(), rest, files, into);
        }
      }
    }
  }
}
