package dev.waferscreen.internal.store;

import static org.apache.spark.sql.functions.coalesce;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.read.lot.ImportedFile;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;

/**
 * Merges the parts of an import with the dies that the lot table has of the same lots, under the
 * same rules as for files that are read together. The rows of one input file are a delivery, which
 * the table keeps in {@link ImportedFile}s of its own. So a file that is imported again replaces
 * its own rows.
 */
final class ImportMerger {
  static final String DELIVERY = "delivery";

  private ImportMerger() {}

  /** Gives parts that have no lot the name of their file, since each row needs a lot's folder. */
  static RawDies withLotNames(RawDies parts) {
    if (parts.find(DELIVERY).isPresent()) {
      throw Refusal.of("Cannot import a column named '%s': rename it, or --exclude it.", DELIVERY);
    }
    List<String> stems = parts.origins().stream().map(origin -> origin.file().stem()).toList();
    Column stem = OriginIndex.texts(parts, stems);
    return parts.with(DieColumn.LOT, coalesce(parts.optional(DieColumn.LOT.column()), stem));
  }

  /**
   * A table of the catalog changes in place, so none of its files can come again. Each import of it
   * is one new delivery, whose dies replace their earlier rows by their keys.
   */
  static RawDies withTablesAsDeliveries(RawDies parts, ReadOptions options) {
    if (parts.origins().stream().noneMatch(origin -> origin.file().isInCatalog())) {
      return parts;
    }
    if (options.dies().repeats() != ReadOptions.Repeats.DIES
        && !ResolvedDies.namesEveryDie(parts, options)) {
      throw Refusal.of(
          "Cannot import a table whose dies do not all have a wafer and a place: a second import"
              + " would add them again. Name their ids in --part-id-column, or give --repeats dies"
              + " if the table holds only new dies. Every command can also read the table as it"
              + " is.");
    }
    Map<String, String> deliveries = new HashMap<>();
    return parts.mapOrigins(
        origin -> {
          InputFile file = origin.file();
          if (!file.isInCatalog()) {
            return origin;
          }
          String fingerprint =
              deliveries.computeIfAbsent(file.table(), unused -> freshFingerprint());
          return new RawDies.Origin(file, fingerprint, origin.columns());
        });
  }

  /** Equal to no other, and in the form that {@link ImportedFile} reads back from a file's name. */
  private static String freshFingerprint() {
    return "0c" + UUID.randomUUID().toString().replace("-", "");
  }

  /** Gives a row for each die and step. {@code old} has the table's files of the same lots. */
  static ResolvedDies merge(
      RawDies fresh, List<InputFile> old, ReadOptions options, Warnings warnings) {
    Set<String> coming =
        fresh.origins().stream().map(RawDies.Origin::fingerprint).collect(Collectors.toSet());
    Set<String> again = new HashSet<>();
    List<InputFile> kept = new ArrayList<>();
    for (InputFile file : old) {
      ImportedFile.of(file)
          .map(ImportedFile::fingerprint)
          .filter(coming::contains)
          .ifPresentOrElse(again::add, () -> kept.add(file));
    }
    if (kept.isEmpty()) {
      return LotReader.bySteps(fresh, options, warnings);
    }
    RawDies stored =
        LotReader.parts(fresh.table().sparkSession(), kept, options.forLotTable(), warnings);
    if (options.dies().repeats() == ReadOptions.Repeats.AUTO
        && kept.stream()
            .flatMap(file -> ImportedFile.of(file).stream())
            .noneMatch(ImportedFile::firstFormat)) {
      requireApart(stored, options);
    }
    RawDies all = ColumnUnion.union(List.of(stored, fresh), List.of("the table", "the new input"));
    // Where no time tells, a new file is the later test. But a file that comes again keeps its
    // rank before the others, which may be its retests.
    List<RawDies.Origin> origins = new ArrayList<>(all.origins());
    if (options.dies().retest() == ReadOptions.Retest.LAST) {
      origins.sort(Comparator.comparing(origin -> !again.contains(origin.fingerprint())));
    }
    return LotReader.bySteps(all.withOrigins(origins), options, warnings);
  }

  /** An earlier import with other options may have kept rows that these would take as one die. */
  private static void requireApart(RawDies stored, ReadOptions options) {
    var retests = ResolvedDies.of(stored, options, new Warnings()).retests();
    long merged = Counters.sum(retests);
    if (merged > 0) {
      throw Refusal.of(
          "Cannot import with these options: they would delete %s of the table as retests of its"
              + " other dies. Give the --repeats and --part-id-column of the earlier imports, or to"
              + " merge those dies, --repeats retests.",
          Numbers.of(merged, "die"));
    }
  }

  /** For each input file, the start of the names of the Parquet files that get its rows. */
  static List<String> deliveries(RawDies dies) {
    List<String> prefixes = new ArrayList<>();
    for (RawDies.Origin origin : dies.origins()) {
      // Foreign Parquet is split into files at will, so all its files are one delivery.
      boolean foreign =
          origin.file().format() == InputFile.Format.PARQUET
              && ImportedFile.of(origin.file()).isEmpty();
      prefixes.add("c" + (foreign ? "0" : origin.fingerprint()));
    }
    return prefixes;
  }
}
