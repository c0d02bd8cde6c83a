package dev.waferscreen.cli;

import dev.waferscreen.internal.store.OutputFolder;
import picocli.CommandLine.Option;

/** Where a command writes. */
final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write.")
  String folder = "";

  @Option(
      names = "--overwrite",
      description = "Replace an earlier output there, once the new one is whole.")
  boolean overwrite;

  OutputFolder.Earlier earlier() {
    return overwrite ? OutputFolder.Earlier.REPLACE : OutputFolder.Earlier.KEEP;
  }
}
