package dev.waferscreen.internal.read.die;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.die.Verdict;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.text.Numbers;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/** Finds the rows that a retest replaces, and counts the repeats that call for a warning. */
final class Retests implements Aggregate<List<Part>, Retests> {

  /** Stands for the name of a Delta table that was given by its folder. */
  private static final String DELTA_FOLDER = "";

  private final transient RepeatRules rules;
  private final transient Map<Integer, String> tableOfFile;

  /** By file, the numbers of the rows to leave out. */
  private final HashMap<Integer, BitSet> replaced = new HashMap<>();

  /** By file, the passes that {@code --retest first} keeps, though the last test was no pass. */
  private final HashMap<Integer, BitSet> outdated = new HashMap<>();

  /** How many rows are replaced, by wafer. */
  final HashMap<String, Long> byWafer = new HashMap<>();

  /** This and the next two count the rows that stay different dies, though their key repeats. */
  private long sharingPlace;

  private long sharingIdInFile;
  private long sharingIdAcrossFiles;
  private long parts;

  /** The dies that have both a test with a time and one without. */
  private long halfTimed;

  /** By table, how many dies have several tests there and no times that put them in order. */
  private final TreeMap<String, Long> unordered = new TreeMap<>();

  Retests(RepeatRules rules, Map<Integer, String> tableOfFile) {
    this.rules = rules;
    this.tableOfFile = tableOfFile;
  }

  /** For the index of each file that belongs to a table, that table's name. */
  static Map<Integer, String> tableOfFile(RawDies parts) {
    Map<Integer, String> tables = new HashMap<>();
    for (int i = 0; i < parts.origins().size(); i++) {
      InputFile file = parts.origins().get(i).file();
      if (file.format() == InputFile.Format.TABLE) {
        tables.put(i, file.isInCatalog() ? file.table() : DELTA_FOLDER);
      }
    }
    return tables;
  }

  private static BitSet rows(Map<Integer, BitSet> byFile, int file) {
    return byFile.computeIfAbsent(file, unused -> new BitSet());
  }

  @Override
  public void add(List<Part> sameKey) {
    parts += sameKey.size();
    if (sameKey.size() == 1) {
      return;
    }
    Set<Part.Run> runs = new HashSet<>();
    for (List<Part> tests : rules.divide(sameKey)) {
      Part kept = rules.kept(tests);
      for (Part test : tests) {
        if (test.row != kept.row || test.file != kept.file) {
          rows(replaced, test.file).set(Math.toIntExact(test.row));
          byWafer.merge(test.wafer, 1L, Long::sum);
        }
      }
      if (kept.verdict == Verdict.PASS && tests.get(tests.size() - 1).verdict != Verdict.PASS) {
        rows(outdated, kept.file).set(Math.toIntExact(kept.row));
      }
      halfTimed += tests.stream().map(test -> test.time == 0).distinct().count() - 1;
      if (!tableOfFile.isEmpty()) {
        countUnordered(tests);
      }
      Part.Run run = kept.run();
      if (!rules.isCertain(run) && !rules.unplaced().contains(run)) {
        boolean first = runs.isEmpty();
        boolean inFile = !runs.add(run);
        sharingPlace += !first && kept.keyKind == Part.KeyKind.PLACE ? 1 : 0;
        sharingIdInFile += inFile && kept.keyKind == Part.KeyKind.PART_ID ? 1 : 0;
        sharingIdAcrossFiles += !first && !inFile && kept.keyKind == Part.KeyKind.PART_ID ? 1 : 0;
      }
    }
  }

  private void countUnordered(List<Part> tests) {
    tests.stream()
        .filter(test -> tableOfFile.containsKey(test.file))
        .collect(Collectors.groupingBy(test -> requireNonNull(tableOfFile.get(test.file))))
        .forEach(
            (table, own) -> {
              long times =
                  own.stream().map(test -> test.time).filter(time -> time != 0).distinct().count();
              if (own.size() > 1 && times < own.size()) {
                unordered.merge(table, 1L, Long::sum);
              }
            });
  }

  @Override
  public Retests merge(Retests other) {
    other.replaced.forEach((file, rows) -> rows(replaced, file).or(rows));
    other.outdated.forEach((file, rows) -> rows(outdated, file).or(rows));
    other.byWafer.forEach((wafer, count) -> byWafer.merge(wafer, count, Long::sum));
    sharingPlace += other.sharingPlace;
    sharingIdInFile += other.sharingIdInFile;
    sharingIdAcrossFiles += other.sharingIdAcrossFiles;
    parts += other.parts;
    halfTimed += other.halfTimed;
    other.unordered.forEach((table, count) -> unordered.merge(table, count, Long::sum));
    return this;
  }

  /** The rows that count. An outdated pass is marked as failed outright, so that it never ships. */
  RawDies removeFrom(RawDies given) {
    RawDies kept = given;
    if (!outdated.isEmpty()) {
      Column failed = Verdicts.failedOutright(given).or(isAmong(given, outdated));
      kept = kept.with(RawDies.FAILED, when(failed, true));
    }
    if (replaced.isEmpty()) {
      return kept;
    }
    Column isReplaced = isAmong(given, replaced);
    return kept.map(table -> table.where(functions.not(isReplaced)));
  }

  private static Column isAmong(RawDies parts, Map<Integer, BitSet> byFile) {
    OriginIndex index = new OriginIndex(parts.origins());
    PassInput.Shared<Map<Integer, BitSet>> shared = BroadcastValue.of(parts.table(), byFile);
    UDF2<String, Long, Boolean> listed =
        (file, row) -> {
          BitSet rows = shared.get().get(index.of(file));
          return rows != null && rows.get(Math.toIntExact(row));
        };
    return udf(listed, DataTypes.BooleanType).apply(col(RawDies.FILE), col(RawDies.ROW));
  }

  /**
   * Refuses retests in a table whose order is unknown, and warns of every other guess. A wrong
   * order would ink a die good that failed its last test. A Delta folder gets only a warning, so
   * that users' existing commands which read one keep working.
   */
  void report(ReadOptions.Dies options, Warnings warnings) {
    for (Map.Entry<String, Long> table : unordered.entrySet()) {
      if (!table.getKey().equals(DELTA_FOLDER)
          && options.repeats() != ReadOptions.Repeats.RETESTS) {
        throw Refusal.of(
            "Cannot tell which test of %s in table:%s is the last, since a table keeps its rows in"
                + " no order. Read a view that keeps one row for each die and step. If rows were"
                + " only ever appended, --repeats retests takes the later commit as the retest.",
            Numbers.of(table.getValue(), "die"), table.getKey());
      }
    }

    long retests = Counters.sum(byWafer);
    if (3 * retests > parts && options.repeats() == ReadOptions.Repeats.AUTO) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "%,d of the %,d parts are taken as retests of another, by their lot, wafer and place. If"
              + " they are another test step, name the column that says so in --role, or take the"
              + " step from the files' names with --name-pattern. If they are different dies, give"
              + " --repeats dies.",
          retests,
          parts);
    }
    if (!unordered.isEmpty()) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "A table has several tests of %s. The later commit, file or row is taken as the retest,"
              + " but a rewrite loses that order, and a view or a tag has none. To be certain,"
              + " read a view that keeps one row for each die.",
          Numbers.of(Counters.sum(unordered), "die"));
    }
    if (halfTimed > 0) {
      warnings.add(
          Warning.Kind.STEPS_AND_RETESTS,
          "Of the tests of %s, only some have a known time. So the file that comes later, by name"
              + " or by import, is taken as the retest.",
          Numbers.of(halfTimed, "die"));
    }
    if (sharingPlace > 0) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "%,d rows have the place of an earlier one. Without a wafer a place names no die, so they"
              + " count as different dies. If they are not, name the wafer with --wafer-column or"
              + " --name-pattern, or give --repeats retests.",
          sharingPlace);
    }
    if (sharingIdInFile + sharingIdAcrossFiles > 0) {
      warnings.add(
          sharingIdInFile > 0 ? Warning.Kind.DIE_KEY : Warning.Kind.STEPS_AND_RETESTS,
          "%,d rows have the part id of an earlier one. Testers count their parts anew in each run,"
              + " so they count as different dies. If the ids name the dies, say so with"
              + " --part-id-column part_id.",
          sharingIdInFile + sharingIdAcrossFiles);
    }
  }
}
