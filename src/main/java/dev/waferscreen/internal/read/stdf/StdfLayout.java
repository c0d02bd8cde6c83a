package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.WaferLayout;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.StatedLimits;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns of a lot of STDF files, and how each file's parts fill them. */
final class StdfLayout {
  final List<TestDefinition> tests = new ArrayList<>();
  final Map<String, PartRows> rows = new HashMap<>();
  final Map<String, DieColumn> spellings = new HashMap<>();
  final List<RawDies.Origin> origins = new ArrayList<>();

  private final WaferLayout layout;
  private final boolean followsBinOne;

  StdfLayout(Map<InputFile, StdfFileSummary> files, ReadOptions options, Warnings warnings) {
    List<StdfFileSummary> summaries = List.copyOf(files.values());
    LotTests all = new LotTests(summaries);
    List<int[]> places = summaries.stream().map(all::add).toList();
    Map<DieColumn, Integer> keyTests = new EnumMap<>(DieColumn.class);
    Set<DieColumn> without = new HashSet<>();
    options
        .columns()
        .forEach(
            (role, name) -> {
              if (name.equalsIgnoreCase("none")) {
                without.addAll(
                    role.isCoordinate() ? Set.of(DieColumn.X, DieColumn.Y) : Set.of(role));
              } else if (!name.equalsIgnoreCase(role.column())
                  && (DieKey.PARTS.contains(role) || role == DieColumn.SITE)) {
                all.find(name).ifPresent(test -> keyTests.put(role, test));
              }
              if (keyTests.containsKey(role)) {
                spellings.put(name, role);
              }
            });
    int[] kept = new int[all.tests().size()];
    for (int test = 0; test < kept.length; test++) {
      kept[test] = keyTests.containsValue(test) ? -1 : tests.size();
      if (kept[test] >= 0) {
        tests.add(all.tests().get(test));
      }
    }
    shareBinRecords(summaries);
    boolean trustFlags = summaries.stream().anyMatch(file -> file.verdicts().flagsFails());
    followsBinOne = summaries.stream().allMatch(file -> file.verdicts().followsBinOne(trustFlags));
    layout =
        summaries.stream()
            .flatMap(file -> file.runs().stream())
            .flatMap(run -> run.layouts().stream())
            .reduce(WaferLayout::agreed)
            .orElse(WaferLayout.UNKNOWN);
    Set<List<String>> shared = sharedSublots(summaries);
    Map<Set<String>, Set<String>> alike = new HashMap<>();
    Map<StatedLimits, StatedLimits> sameLimits = new HashMap<>();
    files.forEach(
        (file, summary) -> {
          int[] own = places.get(rows.size());
          Map<DieColumn, int[]> logging = new HashMap<>();
          keyTests.forEach(
              (role, test) ->
                  logging.put(
                      role, IntStream.range(0, own.length).filter(i -> own[i] == test).toArray()));
          logging.values().removeIf(columns -> columns.length == 0);
          List<StdfFileSummary.Run> runs =
              summary.runs().stream()
                  .map(run -> shared.contains(sublot(run)) ? run.unnamed() : run)
                  .toList();
          if (runs.stream().anyMatch(run -> run.waferBy() == StdfFileSummary.WaferBy.SUBLOT)) {
            warnings.add(
                Warning.Kind.FILE_LAYOUT,
                "%s has no wafer record (WIR), so its sublot (SBLOT_ID) is taken as its wafer.",
                file.name());
          }
          if (files.size() > 1
              && !options.dies().namePattern().contains("{wafer}")
              && !options.columns().containsKey(DieColumn.WAFER)
              && runs.stream().anyMatch(run -> run.waferBy() == StdfFileSummary.WaferBy.FILE)) {
            warnings.add(
                Warning.Kind.DIE_KEY,
                "The wafer record of %s has no id, so it counts as a wafer of its own, even if it"
                    + " is a retest. To name the wafers, give --name-pattern.",
                file.name());
          }
          if (options.dies().passBins().isEmpty()) {
            summary.verdicts().warn(file.name(), trustFlags, warnings);
          }
          int[] columns = IntStream.of(own).map(test -> kept[test]).toArray();
          rows.put(
              file.name(),
              new PartRows(
                  file.name(),
                  runs.stream().map(run -> PartRows.Run.of(run, layout)).toList(),
                  summary.verdicts(),
                  trustFlags,
                  columns,
                  logging,
                  without));
          Set<String> names =
              IntStream.of(own)
                  .mapToObj(test -> Names.lower(all.tests().get(test).name()))
                  .collect(Collectors.toSet());
          origins.add(
              new RawDies.Origin(
                  file,
                  summary.fingerprint(),
                  alike.computeIfAbsent(names, unused -> names),
                  sameLimits.computeIfAbsent(limits(summary, own, all), limits -> limits)));
        });
  }

  /** Takes the lot's column for each of the file's. */
  private static StatedLimits limits(StdfFileSummary file, int[] columns, LotTests all) {
    StatedLimits limits = new StatedLimits(new HashMap<>(), new HashMap<>());
    for (int i = 0; i < columns.length; i++) {
      StdfTestCatalog.Entry test = file.tests().get(i);
      String name = Names.lower(all.tests().get(columns[i]).name());
      limits.tests().put(name, test.spec());
      if (!test.changes().isEmpty()) {
        limits.changes().put(name, test.changes());
      }
    }
    return limits;
  }

  /** A retest's file often lacks the bin records that the others of its lot and step have. */
  private static void shareBinRecords(List<StdfFileSummary> files) {
    files.stream()
        .filter(file -> !file.runs().isEmpty())
        .collect(
            Collectors.groupingBy(
                file -> List.of(file.runs().get(0).lot(), file.runs().get(0).step()),
                Collectors.mapping(StdfFileSummary::verdicts, Collectors.toList())))
        .values()
        .forEach(PartVerdicts::share);
  }

  private static List<String> sublot(StdfFileSummary.Run run) {
    return run.waferBy() == StdfFileSummary.WaferBy.SUBLOT
        ? List.of(run.lot(), run.wafer(), run.step())
        : List.of();
  }

  /** A sublot that several large runs share, and not as retests, is no single wafer. */
  private static Set<List<String>> sharedSublots(List<StdfFileSummary> files) {
    Map<List<String>, List<Long>> sizes = new HashMap<>();
    files.stream()
        .flatMap(file -> file.runs().stream())
        .filter(run -> !sublot(run).isEmpty() && !run.retest())
        .forEach(
            run ->
                sizes.computeIfAbsent(sublot(run), unused -> new ArrayList<>()).add(run.parts()));
    sizes
        .values()
        .removeIf(
            parts -> parts.stream().filter(some -> 2 * some > Collections.max(parts)).count() < 2);
    return sizes.keySet();
  }

  StructType schema(List<TestDefinition> wanted) {
    List<StructField> fields = new ArrayList<>();
    for (DieColumn role : PartRows.LEADING) {
      Metadata metadata =
          ColumnMetadata.metadata(role == DieColumn.X ? layout : WaferLayout.UNKNOWN);
      fields.add(
          new StructField(
              role.column(),
              PartRows.isText(role) ? DataTypes.StringType : DataTypes.IntegerType,
              true,
              metadata));
    }
    wanted.forEach(test -> fields.add(ColumnMetadata.of(test, DataTypes.FloatType)));
    for (StructField field : PartRows.TRAILING.fields()) {
      boolean derived = followsBinOne && field.name().equals(DieColumn.TESTER_VERDICT.column());
      fields.add(
          derived
              ? new StructField(field.name(), field.dataType(), true, Verdicts.DERIVED)
              : field);
    }
    return DataTypes.createStructType(fields);
  }
}
