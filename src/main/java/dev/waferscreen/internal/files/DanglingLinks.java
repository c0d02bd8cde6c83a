package dev.waferscreen.internal.files;

import dev.waferscreen.internal.message.Refusal;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;

/**
 * Refuses symbolic links that lead nowhere. Hadoop silently leaves them out of a listing, and a
 * wafer would be lost.
 */
final class DanglingLinks {
  private DanglingLinks() {}

  /** Looks at the links in a local folder that are wanted and not hidden. */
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
