package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.StatedLimits;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.stdf.PartRows.RunCells;
import dev.waferscreen.internal.read.stdf.WaferRun.WaferSource;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Finds, from the summaries of all files, the lot's columns and how each file fills them. */
final class StdfColumns {
  /** The tests that get a column. Those that log a key do not. */
  final List<TestDefinition> tests = new ArrayList<>();

  final Map<String, PartRows> rowsByFile = new HashMap<>();
  final Map<String, DieColumn> spellings = new HashMap<>();
  final List<RawDies.Origin> origins = new ArrayList<>();
  final WaferLayout layout;
  final boolean followsBinOne;

  private final LotTests allTests;
  private final Map<DieColumn, Integer> keyTests = new EnumMap<>(DieColumn.class);
  private final Set<DieColumn> turnedOff = new HashSet<>();

  // Thousands of files may have the same tests and limits, and then share one copy of them.
  private final Map<Set<String>, Set<String>> sharedNames = new HashMap<>();
  private final Map<StatedLimits, StatedLimits> sharedLimits = new HashMap<>();

  private record Sublot(String lot, String sublot, String step) {
    static Sublot of(WaferRun run) {
      return new Sublot(run.mir().lot(), run.mir().sublot(), run.mir().step());
    }
  }

  StdfColumns(List<StdfFileSummary> files, ReadOptions options, Warnings warnings) {
    allTests = new LotTests(files);
    List<int[]> indexesByFile = files.stream().map(allTests::add).toList();
    options.columns().forEach(this::chooseKey);
    int[] columnOfTest = new int[allTests.tests().size()];
    for (int test = 0; test < columnOfTest.length; test++) {
      columnOfTest[test] = keyTests.containsValue(test) ? -1 : tests.size();
      if (columnOfTest[test] >= 0) {
        tests.add(allTests.tests().get(test));
      }
    }
    shareBinRecords(files);
    List<PartVerdicts> verdicts = files.stream().map(StdfFileSummary::verdicts).toList();
    PartVerdicts.shareTrustInFlags(verdicts);
    followsBinOne = verdicts.stream().allMatch(PartVerdicts::followsBinOne);
    List<WaferRun> allRuns = files.stream().flatMap(file -> file.runs().stream()).toList();
    layout =
        allRuns.stream()
            .flatMap(run -> run.layouts().stream())
            .reduce(WaferLayout::commonWith)
            .orElse(WaferLayout.UNKNOWN);
    Predicate<WaferRun> sharesSublot = sharesSublot(allRuns);
    boolean needsWaferIds =
        files.size() > 1
            && !options.dies().namePattern().contains("{wafer}")
            && !options.columns().containsKey(DieColumn.WAFER);
    for (int i = 0; i < files.size(); i++) {
      StdfFileSummary file = files.get(i);
      String name = file.source().name();
      int[] indexes = indexesByFile.get(i);
      List<WaferRun> runs =
          file.runs().stream().map(run -> sharesSublot.test(run) ? run.unnamed() : run).toList();
      warnOfWaferIds(name, runs, needsWaferIds, warnings);
      if (options.dies().passBins().isEmpty()) {
        file.verdicts().warn(name, warnings);
      }
      List<RunCells> cells = runs.stream().map(run -> RunCells.of(run, layout)).toList();
      int[] columns = IntStream.of(indexes).map(test -> columnOfTest[test]).toArray();
      rowsByFile.put(
          name,
          new PartRows(name, cells, file.verdicts(), columns, keyColumns(indexes), turnedOff));
      origins.add(origin(file, indexes));
    }
  }

  /** In STDF, an option such as {@code --x-column} names a test that logs that key, or none. */
  private void chooseKey(DieColumn role, String name) {
    boolean mayBeLogged = DieKey.COLUMNS.contains(role) || role == DieColumn.SITE;
    if (ColumnNames.isNone(name)) {
      turnedOff.addAll(role.isCoordinate() ? Set.of(DieColumn.X, DieColumn.Y) : Set.of(role));
      turnedOff.retainAll(PartRows.LEADING);
    } else if (mayBeLogged && !name.equalsIgnoreCase(role.column())) {
      OptionalInt test = allTests.find(name);
      if (test.isPresent()) {
        keyTests.put(role, test.getAsInt());
        spellings.put(name, role);
      }
    }
  }

  /** {@code indexes} has, for each of a file's columns, its index among all tests. */
  private Map<DieColumn, int[]> keyColumns(int[] indexes) {
    Map<DieColumn, int[]> columns = new HashMap<>();
    keyTests.forEach(
        (role, test) -> columns.put(role, ArrayUtils.indexesOf(indexes, test).stream().toArray()));
    columns.values().removeIf(own -> own.length == 0);
    return columns;
  }

  private RawDies.Origin origin(StdfFileSummary file, int[] indexes) {
    StatedLimits limits = new StatedLimits(new HashMap<>(), new HashMap<>());
    for (int i = 0; i < indexes.length; i++) {
      TestColumn column = file.tests().get(i);
      String name = Names.lower(allTests.tests().get(indexes[i]).name());
      limits.tests().put(name, column.test());
      if (!column.changes().isEmpty()) {
        limits.changes().put(name, column.changes());
      }
    }
    Set<String> names =
        sharedNames.computeIfAbsent(new HashSet<>(limits.tests().keySet()), same -> same);
    return new RawDies.Origin(
        file.source(),
        file.fingerprint(),
        names,
        sharedLimits.computeIfAbsent(limits, same -> same));
  }

  private static void warnOfWaferIds(
      String file, List<WaferRun> runs, boolean needsIds, Warnings warnings) {
    if (runs.stream().anyMatch(run -> run.source() == WaferSource.SUBLOT)) {
      warnings.add(
          Warning.Kind.FILE_LAYOUT,
          "%s has no wafer record (WIR), so its sublot (SBLOT_ID) is taken as its wafer.",
          file);
    }
    if (needsIds && runs.stream().anyMatch(run -> run.source() == WaferSource.FILE)) {
      warnings.add(
          Warning.Kind.DIE_KEY,
          "The wafer record of %s has no id, so it counts as a wafer of its own, even if it"
              + " is a retest. To name the wafers, give --name-pattern.",
          file);
    }
  }

  /** A retest's file often lacks the bin records that the others of its lot and step have. */
  private static void shareBinRecords(List<StdfFileSummary> files) {
    Map<List<String>, List<PartVerdicts>> byLotAndStep = new HashMap<>();
    for (StdfFileSummary file : files) {
      if (!file.runs().isEmpty()) {
        WaferRun.Mir mir = file.runs().get(0).mir();
        byLotAndStep
            .computeIfAbsent(List.of(mir.lot(), mir.step()), unused -> new ArrayList<>())
            .add(file.verdicts());
      }
    }
    byLotAndStep.values().forEach(PartVerdicts::shareBins);
  }

  /** A sublot is no single wafer if several large runs share it, and are no retests. */
  private static Predicate<WaferRun> sharesSublot(List<WaferRun> runs) {
    Map<Sublot, List<Long>> sizes = new HashMap<>();
    for (WaferRun run : runs) {
      if (run.source() == WaferSource.SUBLOT && !run.mir().retest()) {
        sizes.computeIfAbsent(Sublot.of(run), unused -> new ArrayList<>()).add(run.parts());
      }
    }
    sizes
        .values()
        .removeIf(all -> all.stream().filter(n -> 2 * n > Collections.max(all)).count() < 2);
    return run -> run.source() == WaferSource.SUBLOT && sizes.containsKey(Sublot.of(run));
  }
}
