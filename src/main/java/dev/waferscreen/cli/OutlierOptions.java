package dev.waferscreen.cli;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.pattern.WaferPattern;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the command screen: which outlier rules run, and how many dies they may flag. */
final class OutlierOptions {
  @Option(
      names = "--budget",
      paramLabel = "SHARE",
      description =
          "The largest share of a lot's screened dies that all rules together may flag, from"
              + " 0.0001% to 50%. It is a cap, so a clean lot loses less. Default: 1%.")
  @Nullable String budget;

  @Option(
      names = "--sigmas",
      paramLabel = "N",
      description =
          "Flags every die beyond this many robust sigmas, from 2 to 1000, in place of --budget. 6"
              + " is textbook part average testing, which can flag many good dies.")
  @Nullable Double sigmas;

  @Option(
      names = "--rules",
      paramLabel = "NAME",
      split = ",",
      description =
          "The outlier rules to run, as in --rules pat,nnr. pat and static are part average"
              + " testing, against the die's own wafer and against reference lots. nnr compares a"
              + " value with the die's neighbours. distance and ics look at many tests together."
              + " gdbn, stack and cluster look at the fails around the die, or at its place on"
              + " other wafers. Default: all that the dies allow.")
  List<String> rules = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "INPUT",
      description =
          "Earlier lots of the product, ideally six or more. They give the limits of the rule"
              + " static, and the usual yield that wafers are compared with. May be repeated.")
  List<String> reference = new ArrayList<>();

  @Option(
      names = "--passed",
      paramLabel = "SQL",
      description =
          "A Spark SQL condition for the dies that passed the tester, where no bin or pass flag"
              + " says so, as in --passed \"DEFECT = 'OK'\".")
  String passed = "";

  @Option(
      names = "--bad-share",
      paramLabel = "SHARE",
      description =
          "The rule gdbn flags a die only if at least this share of its neighbours failed, and"
              + " stack only if this share of the lot's wafers fail at its place. It is above 0 and"
              + " at most 1. Default: 0.5.")
  double badShare = OutlierSettings.DEFAULT.badShare();

  @Option(
      names = "--window",
      paramLabel = "N",
      description =
          "The side of the square of dies in which the rule gdbn counts fails: 3 or 5. Default: 3.")
  int window = OutlierSettings.DEFAULT.window();

  @Option(
      names = "--components",
      paramLabel = "N",
      description =
          "How many invariant coordinates the rule ics uses. They are the directions in which the"
              + " lot has its heaviest tails. Default: 3.")
  int components = OutlierSettings.DEFAULT.components();

  @Option(
      names = "--hold-patterns",
      paramLabel = "NAME",
      split = ",",
      description =
          "Puts a wafer on hold if its fails form one of these patterns: center, donut, edge-loc,"
              + " edge-ring, loc, random, scratch or near-full.")
  List<String> holdPatterns = new ArrayList<>();

  @Option(
      names = "--fail-on-hold",
      description =
          "Ends with the exit code 3 if a wafer or a site stands apart, so that a script can stop"
              + " the lot. The result is written as usual.")
  boolean failOnHold;

  List<WaferPattern> heldPatterns() {
    return holdPatterns.stream()
        .map(word -> Choices.parse("--hold-patterns", word.strip(), WaferPattern.class))
        .toList();
  }

  OutlierSettings settings() {
    return new OutlierSettings(
        OutlierSettings.rules(rules),
        OutlierSettings.policy(budget, sigmas),
        badShare,
        window,
        components);
  }
}
