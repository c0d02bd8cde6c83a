package dev.waferscreen.internal.command;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.format.ExportedModel;
import dev.waferscreen.internal.model.format.SqlExport;
import dev.waferscreen.internal.prepare.TestSelection;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.LotCounter;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.die.StepJoin;
import dev.waferscreen.internal.read.die.VerdictDoubts;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.report.data.InputFindings;
import dev.waferscreen.internal.report.data.InputSummary;
import dev.waferscreen.internal.report.file.InputJson;
import dev.waferscreen.internal.report.text.CicText;
import dev.waferscreen.internal.report.text.InputText;
import dev.waferscreen.internal.store.SavedModels;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** The {@code inspect} command: shows how files are read, or (without Spark) a saved model. */
public final class InspectCommand {
  /** How to print. Only a model has an SQL form. */
  public enum Format {
    TEXT,
    JSON,
    SQL
  }

  /** What a model's SQL expression gives. */
  public enum Value {
    PREDICTION,
    SCORE
  }

  /** The dialect and the value matter only for SQL, and the read options only for data. */
  public record Request(
      List<String> paths,
      Format format,
      SqlExport.Dialect dialect,
      Value value,
      ReadOptions read) {}

  private InspectCommand() {}

  /** Whether the request is about a model, or about a result that holds one. */
  public static boolean isModel(Request request, Configuration hadoop) throws IOException {
    return request.paths.size() == 1
        && (request.format == Format.SQL || SavedModels.isAt(request.paths.get(0), hadoop));
  }

  public static String model(Request request, Configuration hadoop) throws IOException {
    FittedModel model = SavedModels.read(SavedModels.folder(request.paths.get(0), hadoop), hadoop);
    return switch (request.format) {
      case TEXT -> CicText.inspected(model);
      case JSON -> ExportedModel.toJson(model);
      case SQL ->
          request.value == Value.SCORE
              ? SqlExport.sqlScore(model, request.dialect)
              : SqlExport.sqlPrediction(model, request.dialect);
    };
  }

  /** Reads the files as every other command does, and learns nothing. */
  public static String data(Job job, Request request) throws IOException {
    if (request.format == Format.SQL) {
      throw Refusal.of("Cannot use --format sql: only one model has an SQL form.");
    }
    ReadOptions options = request.read;
    List<InputFile> sources = job.sources(request.paths);
    job.reading(sources);
    RawDies rows = LotReader.rows(job.spark(), sources, options, job.warnings());
    new VerdictDoubts(rows, options, Set.of()).warn(job.warnings());
    ResolvedDies steps = LotReader.bySteps(LotReader.parts(rows, options), options, job.warnings());
    RawDies lot = StepJoin.of(steps, options, job.warnings());
    LotReader.requireNamedColumns(options, List.of(lot));
    options.filter().check(lot.names());
    LotOverview overview = LotCounter.of(steps.withRows(lot), false, job.warnings());
    if (!steps.steps().isEmpty()) {
      // A joined die has only one bin, so the bins are counted before the steps are joined.
      overview = overview.withBins(LotCounter.of(steps, true, new Warnings()).bins());
    }
    List<String> tests = lot.tests(options);
    List<String> key = lot.key().identity().stream().map(DieColumn::column).toList();
    Map<String, String> leftOut = TestSelection.leftOut(lot, options, tests);
    InputSummary input =
        new InputSummary(
            sources.size(), InputFiles.countTables(sources), leftOut, null, null, key, overview);
    List<TestDefinition> definitions =
        TestColumns.fields(lot.table().schema(), tests).stream().map(ColumnMetadata::test).toList();
    Map<String, ColumnRole> roles = TestSelection.roles(lot, options, tests);
    InputFindings found = new InputFindings(input, definitions, roles, job.warnings().all());
    return request.format == Format.JSON ? InputJson.inspected(found) : InputText.inspected(found);
  }
}
