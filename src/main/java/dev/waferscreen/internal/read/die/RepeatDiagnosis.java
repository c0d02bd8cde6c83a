package dev.waferscreen.internal.read.die;

import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestSteps;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.TestFilter;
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
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.SetUtils;
import org.apache.spark.sql.types.StructField;

/**
 * Decides from the counts why keys repeat: retests, further steps, or placeholder coordinates. It
 * refuses what only the user can tell, which is a long table, or several wafers without ids.
 */
record RepeatDiagnosis(RawDies parts, ReadOptions options, RepeatCounts counts) {
  /** No floor tests its dies this often on average, so such coordinates are placeholders. */
  private static final int TESTS_PER_PLACE = 8;

  /** A table with this many rows for each die is more likely long than retested. */
  private static final int ROWS_PER_DIE = 3;

  private static final Pattern TEST_COLUMN =
      Pattern.compile(
          "(test|param|parameter|item|variable|signal|measurement)(name|txt|text|num|number|no|id)?|name");
  private static final Pattern VALUE_COLUMN =
      Pattern.compile("(test|param|measured?)?(result|value|val|reading|meas|measurement)");
  private static final Comparator<Part.Run> AS_READ =
      Comparator.comparingInt(Part.Run::source).thenComparing(Part.Run::wafer, KeyText.ORDER);

  RepeatRules rules(Warnings warnings) {
    Set<Part.Run> unplaced = new HashSet<>();
    Set<Part.Run> oneWafer = new HashSet<>();
    if (options.dies().repeats() == ReadOptions.Repeats.AUTO) {
      Stream<Part.Run> runs = counts.runs.keySet().stream().sorted(AS_READ);
      for (Part.Run run : runs.filter(run -> counts.of(run).repeats > 0).toList()) {
        RepeatCounts.Counts seen = counts.of(run);
        boolean crowded =
            run.keyKind() != Part.KeyKind.PART_ID && seen.parts() >= TESTS_PER_PLACE * seen.keys;
        boolean table = file(run).format() != InputFile.Format.STDF;
        boolean placeholders = crowded && (!table || seen.keys == 1);
        if (table && !placeholders) {
          refuseLongTable(run, seen);
        }
        if (placeholders) {
          unplaced.add(run);
          warnings.add(
              Warning.Kind.DIE_KEY,
              "In %s, the %,d parts%s stand at only %s, so their coordinates are not real. They"
                  + " count as different dies without a place. If they are retests, give --repeats"
                  + " retests.",
              file(run).name(),
              seen.parts(),
              ofWafer(run),
              Numbers.of(seen.keys, "place"));
        } else if (run.keyKind() == Part.KeyKind.PLACE && looksLikeRetests(seen)) {
          oneWafer.add(run);
        }
      }
      refuseUnnamedWafers();
    }
    RepeatRules rules = new RepeatRules(options.dies(), unplaced, oneWafer, StepNames.NONE);
    Set<String> tests =
        parts.tests(options.withTests(TestFilter.ALL, List.of())).stream()
            .map(Names::lower)
            .collect(Collectors.toSet());
    Map<Integer, Set<String>> known = new HashMap<>();
    IntFunction<Set<String>> testsOf =
        source ->
            known.computeIfAbsent(
                source, unused -> SetUtils.intersection(columns(source), tests).toSet());
    StepNames steps = StepNames.of(counts, rules::isCertain, testsOf);
    return new RepeatRules(options.dies(), unplaced, oneWafer, steps);
  }

  /** At least three repeats, 90% of them after a fail, and at most one for every two places. */
  private static boolean looksLikeRetests(RepeatCounts.Counts seen) {
    return seen.repeats >= 3
        && 10 * seen.afterFail >= 9 * seen.repeats
        && 2 * seen.repeats <= seen.keys;
  }

  private InputFile file(Part.Run run) {
    return parts.origins().get(run.source()).file();
  }

  private Set<String> columns(int source) {
    return parts.origins().get(source).columns();
  }

  private static String ofWafer(Part.Run run) {
    boolean named = run.keyKind() == Part.KeyKind.PLACE_ON_WAFER;
    return named ? " of the wafer " + KeyText.shown(run.wafer()) : "";
  }

  /** Refuses a table that seems to have a row for each result, and not for each die. */
  private void refuseLongTable(Part.Run run, RepeatCounts.Counts seen) {
    Function<Pattern, Stream<String>> matching =
        pattern ->
            parts.otherColumns().stream()
                .map(StructField::name)
                .filter(name -> columns(run.source()).contains(Names.lower(name)))
                .filter(name -> pattern.matcher(ColumnNames.plain(name)).matches());
    Optional<String> value = matching.apply(VALUE_COLUMN).findFirst();
    Optional<String> test =
        matching
            .apply(TEST_COLUMN)
            .filter(name -> !value.equals(Optional.of(name)))
            .min(Comparator.comparing(parts::isNumeric));
    // A long table has a column of values, and hardly more numbers than a test's id and limits.
    boolean few = parts.tests(options).size() <= 4;
    boolean named = (test.isPresent() && (value.isPresent() || few)) || (value.isPresent() && few);
    if ((named && 2 * seen.repeats >= seen.keys)
        || (run.keyKind() == Part.KeyKind.PLACE_ON_WAFER
            && seen.parts() >= ROWS_PER_DIE * seen.keys
            && seen.keys >= ROWS_PER_DIE)) {
      throw Refusal.of(
          "Cannot read %s: it has %,d rows for %s%s. If it has a row for each die and test, give"
              + " --pivot %s,%s. Otherwise say what the rows are, with --repeats retests or"
              + " --repeats dies.",
          file(run).name(),
          seen.parts(),
          Numbers.of(seen.keys, "die"),
          ofWafer(run),
          test.orElse("TEST"),
          value.orElse("VALUE"));
    }
  }

  private void refuseUnnamedWafers() {
    Optional<RepeatCounts.Overlap> first =
        counts.overlaps.keySet().stream()
            .filter(this::looksLikeTwoWafers)
            .min(
                Comparator.comparing(RepeatCounts.Overlap::later, AS_READ)
                    .thenComparing(RepeatCounts.Overlap::earlier, AS_READ));
    if (first.isPresent()) {
      throw Refusal.of(
          "Cannot tell whether %s and %s hold one wafer or two: they have dies at the same places,"
              + " and nothing in them names the wafer. Take it from the files' names, as with"
              + " --name-pattern '*_W{wafer}', or from a column with --wafer-column. If they hold"
              + " one wafer, give --repeats retests; if packaged parts, --repeats dies.",
          file(first.get().earlier()).name(), file(first.get().later()).name());
    }
  }

  /**
   * Two files without a wafer id, each with about one row for each place, that mostly cover the
   * same places. Two Parquet files do not count, as a table is split into files at will.
   */
  private boolean looksLikeTwoWafers(RepeatCounts.Overlap pair) {
    RepeatCounts.Counts shared = Objects.requireNonNull(counts.overlaps.get(pair));
    long smaller = Math.min(counts.of(pair.earlier()).keys, counts.of(pair.later()).keys);
    return pair.earlier().source() != pair.later().source()
        && !(file(pair.earlier()).format().isColumnar() && file(pair.later()).format().isColumnar())
        && mayBeOneWafer(pair.earlier())
        && mayBeOneWafer(pair.later())
        && 2 * (shared.repeats - shared.flagged) > smaller;
  }

  private boolean mayBeOneWafer(Part.Run run) {
    return run.keyKind() == Part.KeyKind.PLACE
        && !TestSteps.isFinalTest(run.step())
        && counts.of(run).repeats <= counts.of(run).keys;
  }
}
