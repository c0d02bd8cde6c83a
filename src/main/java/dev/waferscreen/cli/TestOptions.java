package dev.waferscreen.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Which columns are tests. {@link FileOptions#read} takes their values from the invocation. */
final class TestOptions {
  @Option(
      names = "--features",
      paramLabel = "GLOB",
      split = ",",
      description =
          "The tests to use, such as S1_* (every numeric column but the label, keys, bins, site,"
              + " test time and test count).")
  List<String> features = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      split = ",",
      description = "Columns to leave out.")
  List<String> exclude = new ArrayList<>();
}
