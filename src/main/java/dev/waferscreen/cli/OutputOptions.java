package dev.waferscreen.cli;

import dev.waferscreen.internal.store.OutputFolder;
import picocli.CommandLine.Option;

/** The options that say where a command writes. */
final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write. It must be new or empty, unless --overwrite is given.")
  String folder = "";

  @Option(
      names = "--overwrite",
      description =
          "Replaces an earlier output of Waferscreen in that folder, once the new one is complete."
              + " It never deletes files of your own.")
  boolean overwrite;

  OutputFolder.IfExists earlier() {
    return overwrite ? OutputFolder.IfExists.REPLACE : OutputFolder.IfExists.KEEP;
  }
}
