package dev.waferscreen.cli;

import dev.waferscreen.internal.result.OutputRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What is written with the predictions. */
final class PredictionOptions {
  @Option(
      names = "--explain",
      description = "Add the column reasons: each die's active Cics, with their points.")
  boolean explain;

  @Option(
      names = "--pat",
      arity = "1",
      paramLabel = "true|false",
      description = "Show the baseline of part average testing (with --method auto).")
  @Nullable Boolean pat;

  @Mixin InkOptions ink = new InkOptions();

  OutputRequest output(OutputOptions place) {
    return new OutputRequest(place.folder, place.earlier(), explain, pat, ink.ink(), ink.rebin());
  }
}
