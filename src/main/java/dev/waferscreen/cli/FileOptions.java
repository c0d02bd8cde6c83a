package dev.waferscreen.cli;

import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.report.Invocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/**
 * How files are read. The library takes the same options by name, so {@link ReadOptions} parses
 * their values.
 */
final class FileOptions {
  @Option(
      names = "--lot-column",
      paramLabel = "COL",
      description =
          "The key's columns are found by their usual names. Name one to override that, or say"
              + " none.")
  String lot = "";

  @Option(names = "--wafer-column", paramLabel = "COL", description = "Likewise.")
  String wafer = "";

  @Option(names = "--x-column", paramLabel = "COL", description = "Likewise.")
  String x = "";

  @Option(names = "--y-column", paramLabel = "COL", description = "Likewise.")
  String y = "";

  @Option(names = "--part-id-column", paramLabel = "COL", description = "Likewise.")
  String partId = "";

  @Option(
      names = "--pivot",
      paramLabel = "TEST,VALUE",
      description = "The input is long: a row for each die and test, with these two columns.")
  String pivot = "";

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "CSV: the code page, where it is not UTF-8, UTF-16 or Windows-1252.")
  String encoding = "";

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "CSV: point or comma, where the numbers do not show it.")
  String decimal = "";

  @Option(
      names = "--missing",
      paramLabel = "TEXT",
      split = ",",
      description = "CSV: further cells that stand for no value.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--header-row",
      paramLabel = "N",
      description = "CSV: the header's line, where it is not found.")
  String headerRow = "";

  @Option(
      names = "--retest",
      paramLabel = "WHICH",
      description = "STDF: a die's last (default) or first test counts.")
  String retest = "";

  @Option(names = "--allow-partial", description = "STDF: use a damaged file up to the damage.")
  boolean allowPartial;

  static ReadOptions read(Invocation invocation) {
    Map<String, String> options = new HashMap<>(invocation.options());
    options.keySet().removeIf(name -> !ReadOptions.isOption(name));
    return ReadOptions.parse(options);
  }
}
