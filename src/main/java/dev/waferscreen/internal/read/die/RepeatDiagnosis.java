package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.TestFilter;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * Reads from the counts what a lot's repeated keys are, and refuses what only the user can tell.
 */
record RepeatDiagnosis(RawDies lot, ReadOptions options, RepeatCounts counts) {
  /** No floor tests its dies this often on average, so such coordinates are filled in. */
  private static final int TESTS_A_PLACE = 8;

  /** A table with this many rows a die is more likely of another shape than retested. */
  private static final int ROWS_A_DIE = 3;

  private static final Pattern TEST_COLUMN =
      Pattern.compile(
          "(test|param|parameter|item|variable|signal|measurement)(name|txt|text|num|number|no|id)?|name");
  private static final Pattern VALUE_COLUMN =
      Pattern.compile("(test|param|measured?)?(result|value|val|reading|meas|measurement)");

  RepeatRules rules(Warnings warnings) {
    Set<Part.Run> unplaced = new HashSet<>();
    Set<Part.Run> oneWafer = new HashSet<>();
    if (options.dies().repeats() == ReadOptions.Repeats.AUTO) {
      for (Part.Run run :
          sorted(counts.runs.keySet().stream().filter(one -> counts.of(one).repeats > 0))) {
        RepeatCounts.Counts seen = counts.of(run);
        boolean constant =
            run.naming() != Part.KeyKind.PART_ID && seen.parts() >= TESTS_A_PLACE * seen.keys;
        boolean table = file(run).format() != InputFile.Format.STDF;
        if (table && (seen.keys > 1 || !constant)) {
          requireWide(run, seen);
        }
        if (constant && (!table || seen.keys == 1)) {
          unplaced.add(run);
          warnings.add(
              Warning.Kind.DIE_KEY,
              "In %s, the %,d parts%s stand at only %s, so their coordinates are not real. They"
                  + " count as different dies without a place. If they are retests, give --repeats"
                  + " retests.",
              file(run).name(),
              seen.parts(),
              on(run),
              Numbers.of(seen.keys, "place"));
        } else if (run.naming() == Part.KeyKind.PLACE
            && seen.repeats >= 3
            && 10 * seen.afterFail >= 9 * seen.repeats
            && 2 * seen.repeats <= seen.keys) {
          oneWafer.add(run);
        }
      }
      sorted(
              counts.overlaps.keySet().stream()
                  .filter(this::looksLikeTwoWafers)
                  .map(RepeatCounts.Overlap::later))
          .stream()
          .findFirst()
          .ifPresent(this::refuseUnnamedWafers);
    }
    RepeatRules rules = new RepeatRules(options.dies(), unplaced, oneWafer, StepNames.NONE);
    Set<String> tests =
        lot.tests(options.wanting(TestFilter.ALL, List.of())).stream()
            .map(Names::lower)
            .collect(Collectors.toSet());
    Map<Integer, Set<String>> known = new HashMap<>();
    IntFunction<Set<String>> testsOf =
        source ->
            known.computeIfAbsent(
                source,
                unused ->
                    lot.origins().get(source).columns().stream()
                        .filter(tests::contains)
                        .collect(Collectors.toSet()));
    return new RepeatRules(
        options.dies(), unplaced, oneWafer, StepNames.of(counts, rules::isCertain, testsOf));
  }

  private static List<Part.Run> sorted(Stream<Part.Run> runs) {
    return runs.sorted(
            Comparator.<Part.Run>comparingInt(run -> run.layer().source())
                .thenComparing(Part.Run::wafer, KeyText.ORDER))
        .toList();
  }

  private InputFile file(Part.Run run) {
    return lot.origins().get(run.layer().source()).file();
  }

  private static String on(Part.Run run) {
    return run.naming() == Part.KeyKind.PLACE_ON_WAFER
        ? " of the wafer " + KeyText.shown(run.wafer())
        : "";
  }

  /** Refuses a table that has a row for each value, and not for each die. */
  private void requireWide(Part.Run run, RepeatCounts.Counts seen) {
    List<String> columns =
        lot.others().stream()
            .map(StructField::name)
            .filter(
                name ->
                    lot.origins().get(run.layer().source()).columns().contains(Names.lower(name)))
            .toList();
    Optional<String> value =
        columns.stream()
            .filter(name -> VALUE_COLUMN.matcher(ColumnNames.plain(name)).matches())
            .findFirst();
    Optional<String> test =
        columns.stream()
            .filter(
                name ->
                    TEST_COLUMN.matcher(ColumnNames.plain(name)).matches()
                        && !value.equals(Optional.of(name)))
            .min(
                Comparator.comparing(
                    name -> lot.table().schema().apply(name).dataType() instanceof NumericType));
    // A long table has a column of values, and hardly more numbers than a test's id and limits.
    boolean few = lot.tests(options).size() <= 4;
    boolean named = (test.isPresent() && (value.isPresent() || few)) || (value.isPresent() && few);
    if ((named && 2 * seen.repeats >= seen.keys)
        || (run.naming() == Part.KeyKind.PLACE_ON_WAFER
            && seen.parts() >= ROWS_A_DIE * seen.keys
            && seen.keys >= ROWS_A_DIE)) {
      throw Refusal.of(
          "Cannot read %s: it has %,d rows for %s%s. If it has a row for each die and test, give"
              + " --pivot %s,%s. Otherwise say what the rows are, with --repeats retests or"
              + " --repeats dies.",
          file(run).name(),
          seen.parts(),
          Numbers.of(seen.keys, "die"),
          on(run),
          test.orElse("TEST"),
          value.orElse("VALUE"));
    }
  }

  /**
   * Two files without a wafer, each with about a row a place, that cover the same places. Parquet
   * files alone are not refused, as a table is split into files at will.
   */
  private boolean looksLikeTwoWafers(RepeatCounts.Overlap pair) {
    List<Part.Run> both = List.of(pair.earlier(), pair.later());
    RepeatCounts.Counts shared = Objects.requireNonNull(counts.overlaps.get(pair));
    return pair.earlier().layer().source() != pair.later().layer().source()
        && both.stream().anyMatch(run -> !file(run).format().isColumnar())
        && both.stream()
            .allMatch(
                run ->
                    run.naming() == Part.KeyKind.PLACE
                        && !TestSteps.isFinalTest(run.layer().step())
                        && counts.of(run).repeats <= counts.of(run).keys)
        && 2 * (shared.repeats - shared.flagged)
            > Math.min(counts.of(both.get(0)).keys, counts.of(both.get(1)).keys);
  }

  private void refuseUnnamedWafers(Part.Run later) {
    Stream<RepeatCounts.Overlap> pairs =
        counts.overlaps.keySet().stream().filter(pair -> pair.later().equals(later));
    Part.Run earlier =
        sorted(pairs.filter(this::looksLikeTwoWafers).map(RepeatCounts.Overlap::earlier)).get(0);
    throw Refusal.of(
        "Cannot tell whether %s and %s hold one wafer or two: they have dies at the same places,"
            + " and nothing in them names the wafer. Take it from the files' names, as with"
            + " --name-pattern '*_W{wafer}', or from a column with --wafer-column. If they hold one"
            + " wafer, give --repeats retests; if packaged parts, --repeats dies.",
        file(earlier).name(), file(later).name());
  }
}
