package dev.waferscreen.cli;

import dev.waferscreen.internal.prepare.InputRequest;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.options.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which dies are read, and which of them are defective. */
final class DieOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "The dies to read: STDF, ATDF, CSV or Parquet, as files, archives, folders or globs. A"
              + " table of Spark's catalog is written as table:db.lots.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--label",
      paramLabel = "COL",
      description =
          "The column that says which dies are defective. Also give --good or --defective, except"
              + " for hard_bin, or for a column named label with 0 and 1 or false and true."
              + " Default: label, or else hard_bin.")
  String label = "";

  @Option(
      names = "--good",
      paramLabel = "V",
      split = ",",
      description =
          "The values of the label that mean a good die, as in --good 1,2. All others mean"
              + " defective, unless --defective is given too.")
  List<String> good = new ArrayList<>();

  @Option(
      names = "--defective",
      paramLabel = "V",
      split = ",",
      description =
          "The values of the label that mean a defective die. All others mean good. With --good as"
              + " well, a value in neither list means unknown.")
  List<String> defective = new ArrayList<>();

  @Option(
      names = "--labels",
      paramLabel = "INPUT",
      description =
          "Takes the labels from other files, such as a final test or customer returns. They are"
              + " joined on lot, wafer and coordinates, or else on the part id. May be repeated.")
  List<String> labels = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "SQL",
      description =
          "Uses only the dies that meet this Spark SQL condition, as in --where \"wafer <= 10\".")
  String where = "";

  @Option(
      names = "--before",
      paramLabel = "TEST",
      description =
          "Uses only the tests that run before this one, and only the dies that have a value for"
              + " it. That shows whether earlier tests predict a fail.")
  String before = "";

  InputRequest input(ReadOptions read) {
    return new InputRequest(
        inputs, read, new Labelling(label, good, defective, labels), where, before);
  }
}
