package dev.waferscreen.cli;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.pattern.WaferPattern;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which screens run, and how far they may go. */
final class OutlierOptions {
  @Option(
      names = "--budget",
      paramLabel = "SHARE",
      description = "The most of a lot's screened dies that all rules may flag (1%%).")
  @Nullable String budget;

  @Option(
      names = "--sigmas",
      paramLabel = "N",
      description = "A fixed limit, such as 6, in place of a budget.")
  @Nullable Double sigmas;

  @Option(
      names = "--rules",
      paramLabel = "NAME",
      split = ",",
      description =
          "Some of pat, static, nnr, gdbn, stack, distance, ics and cluster (all that the dies"
              + " allow).")
  List<String> rules = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "INPUT",
      description = "Earlier lots, for static limits and to hold wafers against. May be repeated.")
  List<String> reference = new ArrayList<>();

  @Option(
      names = "--passed",
      paramLabel = "SQL",
      description = "Which dies passed the tester, where no bin or flag says so.")
  String passed = "";

  @Option(
      names = "--bad-share",
      paramLabel = "SHARE",
      description =
          "gdbn, stack: the least share of fails around or under a die that flags it (0.5).")
  double badShare = OutlierSettings.DEFAULT.badShare();

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "gdbn: the neighbours are 3 x 3 (default) or 5 x 5 dies.")
  int window = OutlierSettings.DEFAULT.window();

  @Option(
      names = "--components",
      paramLabel = "N",
      description = "ics: how many invariant coordinates count (3).")
  int components = OutlierSettings.DEFAULT.components();

  @Option(
      names = "--hold-patterns",
      paramLabel = "NAME",
      split = ",",
      description =
          "Hold the wafers with one of these patterns: center, donut, edge-loc, edge-ring, loc,"
              + " random, scratch, near-full.")
  List<String> holdPatterns = new ArrayList<>();

  @Option(
      names = "--fail-on-hold",
      description = "End with the exit code 3 if a wafer or a site stands apart.")
  boolean failOnHold;

  List<WaferPattern> heldPatterns() {
    return holdPatterns.stream()
        .map(word -> Choices.parse("--hold-patterns", word.strip(), WaferPattern.class))
        .toList();
  }

  OutlierSettings settings() {
    return new OutlierSettings(
        OutlierSettings.rules(rules),
        OutlierSettings.allowance(budget, sigmas),
        badShare,
        window,
        components);
  }
}
