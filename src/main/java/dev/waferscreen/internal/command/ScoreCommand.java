package dev.waferscreen.internal.command;

import dev.waferscreen.internal.check.LotChanges;
import dev.waferscreen.internal.check.MethodResult;
import dev.waferscreen.internal.check.ModelDoubts;
import dev.waferscreen.internal.check.TesterLimitLeaks;
import dev.waferscreen.internal.cutoff.BatchCutoffGain;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.learn.method.CutoffTuning;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.metrics.Evaluation;
import dev.waferscreen.internal.metrics.TunedOn;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.TrainingLot;
import dev.waferscreen.internal.prepare.InputLoader;
import dev.waferscreen.internal.prepare.InputRequest;
import dev.waferscreen.internal.prepare.PreparedInput;
import dev.waferscreen.internal.prepare.TrainingFiles;
import dev.waferscreen.internal.prepare.UnscoredDies;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.options.TestFilter;
import dev.waferscreen.internal.report.data.ModelFindings;
import dev.waferscreen.internal.report.picture.ModelPictures;
import dev.waferscreen.internal.result.OutputRequest;
import dev.waferscreen.internal.result.ResultWriter;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.score.ScoreAggregation;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Sampling;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.store.OutputFolder;
import dev.waferscreen.internal.store.SavedModels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The {@code score} command: a saved model on a new lot, with or without new cutoffs. */
public final class ScoreCommand {

  /** Without {@code retune}, {@code tune} says only how to group the dies in the figures. */
  public record Request(
      InputRequest input, String model, boolean retune, TuneRequest tune, OutputRequest output) {}

  private final Job job;
  private final Request request;
  private final PreparedInput prepared;
  private final BackgroundTask<ResultWriter> writer;
  private final BackgroundTask<List<Warning>> changes;

  private ScoreCommand(
      Job job,
      Request request,
      PreparedInput prepared,
      BackgroundTask<ResultWriter> writer,
      BackgroundTask<List<Warning>> changes) {
    this.job = job;
    this.request = request;
    this.prepared = prepared;
    this.writer = writer;
    this.changes = changes;
  }

  public static String run(Job job, Request request) throws IOException {
    Path folder = SavedModels.folder(request.model, job.hadoop());
    FittedModel model = SavedModels.read(folder, job.hadoop());
    InputLoader loader =
        new InputLoader(job, request.input.withModelPassBins(model.learned().lot().passBins()));
    List<Path> inputs =
        Stream.concat(loader.files().stream(), Stream.of(new Path(folder, "data"))).toList();
    try (OutputFolder out = request.output.open(inputs, job.hadoop())) {
      List<String> notTests = new ArrayList<>(request.tune.columns());
      notTests.addAll(model.cutoffs().settings().batching().columns());
      PreparedInput prepared = loader.toScore(model, notTests, out.scratch());
      // The writer checks that ink maps can be written, which takes as long as the scoring.
      try (BackgroundTask<ResultWriter> writer =
              new BackgroundTask<>(() -> new ResultWriter(job, prepared, request.output, out));
          BackgroundTask<List<Warning>> changes =
              new BackgroundTask<>(() -> LotChanges.of(prepared.dies(), model))) {
        ScoreCommand command = new ScoreCommand(job, request, prepared, writer, changes);
        return request.retune ? command.retune(model) : command.score(model);
      }
    }
  }

  private String retune(FittedModel old) throws IOException {
    if (prepared.labelling() == null) {
      throw Refusal.of(
          "Cannot retune: the lot has no labels of the kind that the model was fitted to. Give"
              + " --label or --labels.");
    }
    TuneSettings settings = request.tune.settings(prepared, old.cutoffs().settings());

    job.progress("Tuning the cutoffs");
    Split split;
    try (Splitter splitter =
        request.tune.splitter(prepared.kept(), batched(settings.batching()), Holdout.NONE)) {
      split =
          splitter
              .split((defective, good) -> new Sampling.Sizes(0, 0, 0))
              .withTests(prepared.dies().tests());
    }
    UnscoredDies.find(prepared.kept(), split.dies(), old, job.warnings()).refuse("retune");
    TunedModel fitted = CutoffTuning.retune(old, split, settings);
    TrainingLot lot = old.learned().lot().withPassBins(request.input.read().dies().passBins());
    String files = TrainingFiles.of(prepared.kept(), old);
    Map<String, String> provenance =
        Map.of("retuned", job.invocation().commandLine(), TrainingFiles.KEY, files);
    FittedModel model = fitted.model().withTrainingLot(lot).withProvenance(provenance);
    model.warnings().forEach(job.warnings()::add);
    writer.get().saveModel("model", model);
    MethodResult result = MethodResult.tuned(fitted.model(), fitted.evaluate());
    BatchCutoffGain gain = fitted.tuning().gain(result.evaluation()).orElse(null);
    return finish(model, fitted.split(), settings.batching(), result, gain);
  }

  private String score(FittedModel saved) throws IOException {
    TuneSettings tuned = saved.cutoffs().settings();
    Batching possible = Scoring.batching(prepared.dies(), saved);
    Batching usual = possible.isNone() ? TuneRequest.usualBatching(prepared.dies()) : possible;
    Batching batching = request.tune.settings(prepared, tuned.withBatching(usual)).batching();
    FittedModel model =
        batching.equals(tuned.batching())
            ? saved
            : saved.withCutoffs(saved.cutoffs().withoutBatches());
    ModelDoubts.checkBatching(saved, batching, job.warnings());
    saved.warnings().forEach(job.warnings()::add);
    job.progress("Scoring");
    Split raw =
        Splitter.allIn(Subset.HOLDOUT, batched(batching)).withTests(prepared.dies().tests());

    Split split =
        raw.withDies(Scoring.prepared(raw.dies(), model)).onDriverIfSmall(model.scorer().tests());
    UnscoredDies.find(prepared.kept(), split.dies(), model, job.warnings()).refuse("score");
    Evaluation evaluation =
        ScoreAggregation.of(split.dies(), model.scorer())
            .evaluate(
                Scoring.ownCutoffs(split.dies(), model), model.cutoffs().overall(), TunedOn.TUNE);
    boolean sharesFiles = TrainingFiles.overlap(prepared.kept(), saved);
    ModelDoubts.checkUnseen(saved, sharesFiles, evaluation, job.warnings());
    Optional<BatchCutoffGain> gain =
        BatchCutoffGain.ofHoldout(BatchCutoffGain.Basis.SCORED, tuned.objective(), evaluation);
    MethodResult result = MethodResult.applied(model, evaluation);
    return finish(model, split, batching, result, sharesFiles ? null : gain.orElse(null));
  }

  private DieTable batched(Batching batching) {
    return BatchKeys.assign(prepared.dies().withTests(allTests()), batching);
  }

  /**
   * All tests of the lot, since a die without a value for any Cic may still have been measured. The
   * Cics' tests come first, so that for most dies no other has to be read.
   */
  private TestColumns allTests() {
    Labelling labelling = prepared.labelling();
    List<String> label = labelling == null ? List.of() : List.of(labelling.column());
    List<String> tests =
        prepared.kept().tests(request.input.read().withTests(TestFilter.ALL, label));
    StructType schema = prepared.dies().table().schema();
    Set<String> all = new LinkedHashSet<>();
    TestColumns.fields(schema, prepared.dies().tests().names())
        .forEach(test -> all.add(test.name()));
    all.addAll(tests);
    return TestColumns.inColumns(schema, all.stream().limit(SizeLimits.TESTS).toList());
  }

  private String finish(
      FittedModel model,
      Split split,
      Batching batching,
      MethodResult result,
      @Nullable BatchCutoffGain gain)
      throws IOException {
    List<MethodResult> methods = new ArrayList<>(List.of(result));
    writer.get().baseline(split.withTests(allTests()), result, false).get().ifPresent(methods::add);
    PlaceColumns.warn(split.dies(), model.scorer().derived().places(), job.warnings());
    changes.get().forEach(job.warnings()::add);
    ModelDoubts.checkScaling(model.inputs().drift(), prepared::cuts, job.warnings());
    ModelDoubts.checkFlaggedShare(model, result.evaluation(), job.warnings());
    // This lot's labels may be the tester's verdicts, even if the training lot's were not.
    TesterLimitLeaks.check(split.dies(), Set.of(Subset.values()), model, job.warnings());
    ModelPictures pictures =
        writer.get().writePredictions(split, model, batching, result.evaluation());
    ModelDoubts.checkFigures(methods, job.warnings());
    ModelFindings findings =
        ModelFindings.of(writer.get().runInfo(), model, batching, methods, gain, null);
    return writer.get().finish(findings, pictures);
  }
}
