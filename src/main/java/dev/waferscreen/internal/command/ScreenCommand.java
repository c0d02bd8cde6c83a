package dev.waferscreen.internal.command;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.check.ScreenDoubts;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.outlier.OutlierLimits;
import dev.waferscreen.internal.outlier.Outliers;
import dev.waferscreen.internal.outlier.ReferenceLots;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.summary.AppliedLimits;
import dev.waferscreen.internal.outlier.summary.DifferingWafers;
import dev.waferscreen.internal.outlier.summary.FlagCounts;
import dev.waferscreen.internal.outlier.summary.KnownDefects;
import dev.waferscreen.internal.outlier.summary.TestSummaries;
import dev.waferscreen.internal.outlier.summary.TestSummary;
import dev.waferscreen.internal.outlier.summary.YieldExcursions;
import dev.waferscreen.internal.pattern.WaferPattern;
import dev.waferscreen.internal.pattern.WaferPatterns;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.prepare.InputRequest;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.OriginIndex;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.report.data.ScreenFindings;
import dev.waferscreen.internal.report.data.WaferPriority;
import dev.waferscreen.internal.report.picture.FlaggedDies;
import dev.waferscreen.internal.report.picture.ScreenPictures;
import dev.waferscreen.internal.result.OutputRequest;
import dev.waferscreen.internal.result.PredictionTable;
import dev.waferscreen.internal.result.ResultWriter;
import dev.waferscreen.internal.result.TestPlots;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/** The {@code screen} command: outlier screens that need no labels. */
public final class ScreenCommand {
  /** If a lot has at most this many values, the page also draws the tests that flag nothing. */
  private static final long FEW_VALUES = 20_000_000;

  /**
   * What to screen.
   *
   * @param passed an SQL condition for the passing dies; empty where the files have the verdicts
   * @param reference earlier lots, for static limits and usual yields; may be empty
   * @param heldPatterns the wafer patterns for which a wafer is held
   */
  public record Request(
      InputRequest input,
      String passed,
      List<String> reference,
      OutlierSettings settings,
      List<WaferPattern> heldPatterns,
      OutputRequest output) {}

  /** The text for the terminal, and whether a wafer or a site stands apart. */
  public record Result(String text, boolean holds) {}

  private ScreenCommand() {}

  public static Result run(Job job, Request request) throws IOException {
    InputLoader loader = new InputLoader(job, request.input);
    Labelling none = new Labelling("", List.of(), List.of(), List.of());
    InputLoader earlier =
        request.reference.isEmpty()
            ? null
            : new InputLoader(
                job, new InputRequest(request.reference, request.input.read(), none, "", ""));
    List<Path> files = new ArrayList<>(loader.files());
    files.addAll(earlier == null ? List.of() : earlier.files());
    try (OutputFolder out = request.output.open(files, job.hadoop())) {
      PreparedInput prepared = loader.toScreen(request.passed, out.scratch());
      TestColumns tests = prepared.dies().tests();
      ReferenceLots reference = ReferenceLots.NONE;
      if (earlier != null) {
        Path scratch = new Path(out.scratch(), "reference");
        DieTable dies = earlier.toCompare(tests.definitions(), request.passed, scratch);
        reference = ReferenceLots.of(dies, tests.names(), job.warnings());
      }
      ResultWriter writer = new ResultWriter(job, prepared, request.output, out);
      if (request.output.ink() == null) {
        prepared.verdictDoubts().warn(job.warnings());
      }
      return screen(job, request, prepared, reference, writer);
    }
  }

  private static Result screen(
      Job job,
      Request request,
      PreparedInput prepared,
      ReferenceLots reference,
      ResultWriter writer)
      throws IOException {
    int count = prepared.dies().tests().names().size();
    job.progress("Screening " + (count == 0 ? "the bin maps" : Numbers.of(count, "test")));
    DieTable dies = prepared.dies().with(Outliers.ID, OriginIndex.rowNumbers(prepared.kept()));
    Outliers outliers = Outliers.of(dies, reference, request.settings);
    PassData<BudgetedGroup> groups = outliers.source();
    FlagCounts counts = FlagCounts.of(groups, request.settings.policies());
    TestSummaries tests = groups.aggregate(TestSummaries::new);
    ScreenDoubts.check(outliers, counts, tests, job.warnings());
    WaferPatterns patterns = outliers.verdicts().patterns();
    ScreenDoubts.checkPatterns(patterns, !request.heldPatterns.isEmpty(), job.warnings());
    YieldExcursions holds =
        YieldExcursions.of(outliers.yields(), reference.yields())
            .with(patterns.byWafer(), request.heldPatterns);
    writer.write("limits", OutlierLimits.of(outliers));
    DieTable scored = outliers.scored();
    // A die that no rule has scored must not be inked as good.
    Column subset =
        when(col(DieTable.SCORE).isNull(), Subset.NOT_MEASURED.code())
            .otherwise(col(DieTable.SUBSET));
    ScreenPictures pictures =
        writer.writePredictions(
            scored.with(DieTable.SUBSET, subset),
            () -> PredictionTable.ofScreened(scored),
            () -> pictures(outliers, counts, holds, patterns));
    KnownDefects known = prepared.labelling() == null ? null : KnownDefects.of(groups);
    List<Long> named = new ArrayList<>(pictures.flagged().unplaced().toList());
    if (known != null) {
      known.listed().forEach(defect -> named.add(defect.die().id()));
    }
    List<TestSummary> summaries = DifferingWafers.summaries(tests, groups, job.warnings());
    ScreenFindings findings =
        new ScreenFindings(
            writer.runInfo(),
            outliers.settings(),
            outliers.skipped(),
            outliers.tests(),
            counts,
            groups.aggregate(AppliedLimits::new),
            summaries,
            holds,
            patterns,
            known,
            dieNames(outliers.dies(), named));
    return new Result(writer.finish(findings, pictures), findings.hasHolds());
  }

  private static ScreenPictures pictures(
      Outliers outliers, FlagCounts counts, YieldExcursions holds, WaferPatterns patterns) {
    List<String> drawn = WaferPriority.drawn(WaferPriority.of(counts, holds, patterns));
    boolean allTests = counts.all().dies() * outliers.tests().size() <= FEW_VALUES;
    Set<String> wafers = Set.copyOf(drawn);
    FlaggedDies flagged = outliers.source().aggregate(() -> new FlaggedDies(wafers, allTests));
    return new ScreenPictures(flagged, TestPlots.of(outliers, flagged.requests(drawn)));
  }

  /** By id, how the input names some dies: by their part id, or else by their row. */
  private static Map<Long, String> dieNames(DieTable dies, List<Long> ids) {
    if (ids.isEmpty()) {
      return Map.of();
    }
    List<String> order = dies.key().order();
    String part = DieColumn.PART_ID.column();
    Column file = functions.substring_index(col(RawDies.FILE), "/", -1);
    Column row = functions.concat(lit("row "), col(RawDies.ROW), lit(" of "), file);
    Column byRow = order.contains(RawDies.ROW) ? row : lit("");
    Column name =
        order.contains(part) ? coalesce(functions.concat(lit("part "), col(part)), byRow) : byRow;
    return dies
        .table()
        .where(col(Outliers.ID).isInCollection(ids))
        .select(col(Outliers.ID), coalesce(name, lit("")))
        .collectAsList()
        .stream()
        .collect(Collectors.toMap(die -> die.getLong(0), die -> die.getString(1)));
  }
}
