package dev.waferscreen.internal.files;

import dev.waferscreen.internal.message.Refusal;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;

/** Finds links that lead nowhere, which Hadoop leaves out of a local folder without a word. */
final class DanglingLinks {
  private DanglingLinks() {}

  /** Refuses the first such link in a folder that is wanted and not hidden. */
  static void refuse(Path folder, Predicate<String> wanted) throws IOException {
    File[] children =
        HadoopPaths.isLocal(folder) ? new File(folder.toUri().getPath()).listFiles() : null;
    if (children == null) {
      return;
    }
    Arrays.sort(children);
    for (File child : children) {
      if (!InputFiles.isHidden(child.getName())
          && wanted.test(child.getName())
          && !child.exists()
          && Files.isSymbolicLink(child.toPath())) {
        throw Refusal.of(
            "Cannot read %s: it is a link to %s, which is not there. Mend the link, or remove it.",
            child, Files.readSymbolicLink(child.toPath()));
      }
    }
  }
}
