package dev.waferscreen.internal.read.lot;

import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import java.util.HashMap;
import java.util.Map;

/** Remembers each file's content, so that a copy under another name does not double its dies. */
public final class DuplicateFiles {
  private final Warnings warnings;
  private final Map<String, String> byContent = new HashMap<>();

  public DuplicateFiles(Warnings warnings) {
    this.warnings = warnings;
  }

  /** Whether this content is new. If it is not, a warning says that the file is left out. */
  public boolean add(InputFile file, String fingerprint) {
    String earlier = byContent.putIfAbsent(fingerprint, file.name());
    if (earlier != null) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "%s has the same content as %s, and is left out.",
          file.name(),
          earlier);
    }
    return earlier == null;
  }
}
