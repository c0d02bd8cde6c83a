package dev.waferscreen.cli;

import dev.waferscreen.internal.result.OutputRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options for what is written beside the predictions. */
final class PredictionOptions {
  @Option(
      names = "--explain",
      description =
          "Adds the column reasons to the predictions. It lists each die's active Cics with their"
              + " points.")
  boolean explain;

  @Option(
      names = "--pat",
      arity = "1",
      paramLabel = "true|false",
      description =
          "Whether to compare the model with part average testing at 6 sigmas. Default: true where"
              + " several methods are fitted, as with auto and joint, and otherwise false.")
  @Nullable Boolean pat;

  @Mixin InkOptions ink = new InkOptions();

  OutputRequest output(OutputOptions target) {
    return new OutputRequest(target.folder, target.earlier(), explain, pat, ink.ink(), ink.rebin());
  }
}
