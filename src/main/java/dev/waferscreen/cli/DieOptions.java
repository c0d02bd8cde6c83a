package dev.waferscreen.cli;

import dev.waferscreen.internal.prepare.InputRequest;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which dies are read, and which of them are defective. */
final class DieOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "STDF, ATDF, CSV or Parquet: files, archives, folders or globs. Or a table of the"
              + " catalog, as table:db.lots.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--label",
      paramLabel = "COL",
      description = "The column of classes (label, else hard_bin).")
  String label = "";

  @Option(
      names = "--good",
      paramLabel = "V",
      split = ",",
      description =
          "The good values; all others are defective. Needless for a 0/1 or boolean label, and for"
              + " hard_bin (1 is good).")
  List<String> good = new ArrayList<>();

  @Option(
      names = "--defective",
      paramLabel = "V",
      split = ",",
      description = "The defective values; all others are good.")
  List<String> defective = new ArrayList<>();

  @Option(
      names = "--labels",
      paramLabel = "INPUT",
      description = "Take the labels from another table, joined on the die key. May be repeated.")
  List<String> labels = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "SQL",
      description = "Only the dies that meet this condition.")
  String where = "";

  @Option(
      names = "--before",
      paramLabel = "TEST",
      description = "Only the tests before this one, and the dies that reached it.")
  String before = "";

  InputRequest input(ReadOptions read) {
    return new InputRequest(
        inputs, read, new Labelling(label, good, defective, labels), where, before);
  }
}
